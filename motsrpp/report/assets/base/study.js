// One instance and its plans, as data.py and routes.py wrote them. Times count from the day's start.

const EXCEPTION = ["stop", "arrival", "start", "departure", "latency", "lateness", "breakStart"];

async function unpacked({ type, data }) {
  const text = atob(data);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const Typed = { uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array, float64: Float64Array }[type];
  return new Typed(await new Response(reader).arrayBuffer());
}

async function unpackedColumns(columns) {
  const pairs = Object.entries(columns).map(async ([name, column]) => [name, await unpacked(column)]);
  return Object.fromEntries(await Promise.all(pairs));
}

async function loadStudy(number) {
  const study = JSON.parse(byId(`study-${number}`).textContent);
  study.routes = await unpackedColumns(study.routes);
  if (study.roads) study.roads = await loadRoads(study.roads);
  study.workday = study.minutes;
  study.words = wordingOf(study);
  study.frontOf = study.fronts.flatMap(({ count }, front) => Array(count).fill(front));
  study.plans = range(0, study.frontOf.length);
  study.team.forEach((member, who) => (member.who = who));
  study.roster = [...study.team].sort((a, b) => a.date - b.date);
  return study;
}

/** The day of each technician who works, by date, with its visits and the way back. */
function schedulesOf(study, plan) {
  const { firstRoute, planRoutes, technician, begin } = study.routes;
  const driven = [...planRoutes.subarray(firstRoute[plan], firstRoute[plan + 1])];
  const routeOf = new Map(driven.map((route) => [technician[route], route]));
  const changed = new Set(study.calls[plan]?.map(([site]) => site));
  return study.roster
    .filter(({ who }) => routeOf.has(who))
    .map((member) => {
      const route = routeOf.get(member.who);
      const day = { ...member, route, begin: begin?.[route] ?? member.begin };
      day.visits = visitsOf(study, day);
      for (const visit of day.visits) visit.changed = changed.has(visit.node);
      return day;
    });
}

// No rule of the working day is known here. Legs and services are added up, and wherever
// the model gave other times, they are read from `exceptions`.
function visitsOf(study, { route, depot, begin }) {
  const { routes, sites, size, states } = study;
  let [from, clock, row] = [depot, begin, routes.firstException?.[route]];
  const visits = range(routes.firstExit[route], routes.firstExit[route + 1]).map((exit, stop) => {
    const leg = routes.firstLeg[from] + routes.exits[exit];
    const node = routes.legTarget[leg];
    const isJob = node >= 1 && node <= size;
    const travelTime = routes.exitTime?.[exit] ?? routes.legTime[leg];
    const arrival = clock + travelTime;
    const visit = {
      from,
      node,
      isJob,
      number: stop + 1,
      state: states[node],
      isOver: ["done", "failed"].includes(states[node]),
      distance: routes.exitDistance?.[exit] ?? routes.legDistance[leg],
      travelTime,
      variance: routes.legVariance[leg],
      left: clock,
      arrival,
      start: arrival,
      departure: arrival + sites.service[node],
      latency: isJob ? arrival : 0,
      lateness: 0,
      breakStart: null,
    };
    const first = EXCEPTION.length * row;
    if (row < routes.firstException?.[route + 1] && routes.exceptions[first] === stop) {
      EXCEPTION.forEach((name, column) => (visit[name] = routes.exceptions[first + column]));
      if (Number.isNaN(visit.breakStart)) visit.breakStart = null;
      row++;
    }
    [from, clock] = [node, visit.departure];
    return visit;
  });
  if (study.deviations) addRanges(study, route, visits);
  return visits;
}

/** The two ends of each arrival's range. They are the model's, but for routes on which nobody can wait. */
function addRanges({ routes, deviations }, route, visits) {
  let [variance, driven] = [0, 0];
  visits.forEach((visit, stop) => {
    [variance, driven] = [variance + visit.variance, driven + visit.travelTime];
    const [first, reach] = [2 * (routes.firstExit[route] + stop), deviations * Math.sqrt(variance)];
    visit.range = routes.ranges
      ? [...routes.ranges.subarray(first, first + 2)]
      : [visit.arrival - Math.min(reach, driven), visit.arrival + reach];
    if (Number.isNaN(visit.range[0])) delete visit.range; // it is past
  });
}

/** The variance of a route's latency. A leg that r customers wait for adds r² times its own. */
function latencyVariance({ visits }) {
  const jobs = visits.filter(({ isJob }) => isJob);
  return sumOf(jobs, ({ variance }, stop) => (jobs.length - stop) ** 2 * variance);
}

const allVisits = (schedules) => schedules.flatMap(({ visits }) => visits);

/** The customers that no route visits. */
function unservedOf(study, schedules) {
  const served = new Uint8Array(study.sites.id.length);
  for (const { visits } of schedules) for (const { node } of visits) served[node] = 1;
  return range(1, study.size + 1).filter((node) => !served[node]);
}

/** The figures that a plan's line claims and its routes do not bear out. A re-plan's were computed afresh. */
function falseClaims({ sites, routes, figures, gamma, issued, replanned }, plan, days) {
  if (replanned) return [];
  const visits = allVisits(days);
  const found = {
    cost: sumOf(visits, (visit) => visit.distance),
    latency: sumOf(visits, (visit) => visit.latency),
    profit: sumOf(visits, (visit) => sites.profit[visit.node]),
    duration: Math.max(0, ...days.map((day) => day.visits.at(-1).departure - day.begin)),
    served: sumOf(visits, (visit) => visit.isJob),
  };
  if (figures.risk) found.risk = found.latency + gamma * Math.sqrt(sumOf(days, latencyVariance));
  if (figures.net) found.net = found.profit - sumOf(days, ({ route }) => routes.expense[route]);
  if (figures.changes) found.changes = issued - sumOf(days, ({ route }) => routes.asIssued[route]);
  const scale = (name) => Math.abs(found[name]) + (name === "net" ? found.profit : 0);
  const differs = ([name, value]) => Math.abs(figures[name].values[plan] - value) > 1e-8 * scale(name) + 1e-9;
  return Object.entries(found).filter(differs);
}

// One instance and its plans, as data.py and routes.py wrote them.

async function unpacked({ type, data }) {
  const text = atob(data);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const Typed = { uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array, float64: Float64Array }[type];
  return new Typed(await new Response(reader).arrayBuffer());
}

async function loadStudy(number) {
  const study = JSON.parse(byId(`study-${number}`).textContent);
  const columns = Object.entries(study.routes).map(async ([name, column]) => [name, await unpacked(column)]);
  study.routes = Object.fromEntries(await Promise.all(columns));
  study.words = wordingOf(study);
  study.frontOf = study.fronts.flatMap(({ count }, front) => Array(count).fill(front));
  study.plans = range(0, study.frontOf.length);
  return study;
}

/** Each working technician, with a colour and visits, the way back included. Times count from the day's start. */
function schedulesOf(study, plan) {
  const { firstRoute } = study.routes;
  return range(firstRoute[plan], firstRoute[plan + 1]).map((route) => {
    const who = study.routes.technician[route];
    return {
      ...study.team[who],
      who,
      colour: study.colours[who],
      visits: visitsOf(study, route, study.team[who]),
    };
  });
}

// No rule of the working day is known here. Legs and services are added up, and wherever a window
// or the break has a say, the times that model/schedule.py gave are read from `exceptions`.
function visitsOf({ routes, sites, size }, route, { depot, begin }) {
  const visits = [];
  let [node, clock, row] = [depot, begin, routes.firstException[route]];
  for (const exit of routes.exits.subarray(routes.firstExit[route], routes.firstExit[route + 1])) {
    const leg = routes.firstLeg[node] + exit;
    node = routes.legTarget[leg];
    const isJob = node >= 1 && node <= size;
    let arrival = clock + routes.legTime[leg];
    let [start, latency, lateness, breakStart] = [arrival, isJob ? arrival : 0, 0, NaN];
    if (row < routes.firstException[route + 1] && routes.exceptions[6 * row] === visits.length) {
      [arrival, start, latency, lateness, breakStart] = routes.exceptions.subarray(6 * row + 1, 6 * row + 6);
      row++;
    }
    clock = start + sites.service[node];
    const [distance, travelTime] = [routes.legDistance[leg], routes.legTime[leg]];
    visits.push({
      node,
      isJob,
      distance,
      travelTime,
      variance: routes.legVariance[leg],
      arrival,
      start,
      departure: clock,
      latency,
      lateness,
      breakStart,
    });
  }
  return visits;
}

/** The two ends of each arrival's range: the twin of analysis/arrivals.py, which explains it. */
function arrivalRanges({ sites, start, deviations, breakEarliest, breakLength }, { begin, visits }) {
  const sums = [{ mean: begin, variance: 0 }];
  let soonest = begin;
  const pause = (until, length) => {
    if (until !== null) {
      sums.push({ mean: until - start, variance: 0 });
      soonest = Math.max(soonest, until - start);
    }
    for (const sum of sums) sum.mean += length;
    soonest += length;
  };
  const end = (side) => (latest, sum) => Math.max(latest, sum.mean + side * Math.sqrt(sum.variance));
  const ends = () => [-deviations, deviations].map((side) => sums.reduce(end(side), soonest));
  return visits.map((visit) => {
    for (const sum of sums) {
      sum.mean += visit.travelTime;
      sum.variance += visit.variance;
    }
    const unbroken = ends();
    if (!Number.isNaN(visit.breakStart)) pause(breakEarliest, breakLength);
    const arrival = visit.breakStart < visit.arrival ? ends() : unbroken;
    pause(sites.earliest[visit.node], sites.service[visit.node]);
    return arrival;
  });
}

/** The variance of a route's latency. A leg that r customers wait for adds r² times its own. */
function latencyVariance({ visits }) {
  const jobs = visits.filter(({ isJob }) => isJob);
  return jobs.reduce((total, { variance }, stop) => total + (jobs.length - stop) ** 2 * variance, 0);
}

const allVisits = (schedules) => schedules.flatMap(({ visits }) => visits);

/** The customers that no route visits. */
function unservedOf(study, schedules) {
  const served = new Uint8Array(study.sites.id.length);
  for (const { visits } of schedules) for (const { node } of visits) served[node] = 1;
  return range(1, study.size + 1).filter((node) => !served[node]);
}

/** The figures that a plan's line claims and its routes do not bear out. */
function falseClaims(study, plan, schedules) {
  const visits = allVisits(schedules);
  const sum = (part) => visits.reduce((total, visit) => total + part(visit), 0);
  const found = {
    cost: sum((visit) => visit.distance),
    latency: sum((visit) => visit.latency),
    profit: sum((visit) => study.sites.profit[visit.node]),
    duration: Math.max(...schedules.map((day) => day.visits.at(-1).departure - day.begin)),
    served: sum((visit) => visit.isJob),
  };
  if (study.figures.risk) {
    const variance = schedules.reduce((total, day) => total + latencyVariance(day), 0);
    found.risk = found.latency + study.gamma * Math.sqrt(variance);
  }
  const differs = ([name, value]) => Math.abs(study.figures[name].values[plan] - value) > 1e-8 * value + 1e-9;
  return Object.entries(found).filter(differs);
}

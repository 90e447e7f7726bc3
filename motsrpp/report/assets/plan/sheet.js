// The chosen plan in words: its totals, its itinerary and the jobs that it leaves out.

const IDLE_NAMED = 12;

function showTotals(study, plan) {
  const total = ([name, { short, values }]) => {
    const all = { served: study.size + study.asideReasons.length, vehicles: study.team.length }[name];
    const outOf = all && html("small", {}, ` of ${numberText(all)}`);
    const value = plan === null ? "–" : study.words.figure(name, values[plan]);
    return html("div", { id: `total-${name}` }, html("dt", {}, short), html("dd", {}, value, outOf));
  };
  setChildren(byId("totals"), Object.entries(study.figures).map(total));
}

function showWarning(study, plan, schedules) {
  const wrong = plan === null ? [] : falseClaims(study, plan, schedules);
  const found = wrong.map(([name, value]) => `${name} ${numberText(value, 6)}`).join(", ");
  setText(
    "warning",
    found && `The figures above are the stream's, but this plan's route gives ${found}. Run tsrpp-check.`,
  );
}

function showItineraries(study, schedules) {
  const hasWindows = allVisits(schedules).some(({ node }) => windowText(study, node));
  const parts = schedules.map((day) => [
    study.named && html("h3", {}, swatch(circle, { fill: day.colour }), " ", isolated(day.name)),
    (study.named || study.capacity !== null || study.maxJobs !== null) &&
      html("p", { class: "load quiet" }, loadText(study, day)),
    itinerary(study, day, hasWindows),
  ]);
  setChildren(byId("itineraries"), parts.flat(), idleLine(study, schedules));
}

function loadText({ sites, words, capacity, maxJobs }, { visits, begin, shift }) {
  const sum = (part) => visits.reduce((total, visit) => total + part(visit), 0);
  const of = (limit, text) => (limit === null ? "" : ` of ${text(limit)}`);
  const demand = sum(({ node }) => sites.demand[node]);
  const jobs = sum(({ isJob }) => isJob);
  const parts = [
    counted(jobs, "job") + of(maxJobs, (most) => `at most ${most}`),
    (demand || capacity !== null) && `demand ${numberText(demand)}${of(capacity, numberText)}`,
    `day ${words.length(visits.at(-1).departure - begin)}${of(shift, words.length)}`,
    `travel ${words.distance(sum(({ distance }) => distance))}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

function idleLine({ team }, schedules) {
  const working = new Set(schedules.map(({ who }) => who));
  const idle = team.filter((_, who) => !working.has(who));
  const names = idle.slice(0, IDLE_NAMED).flatMap(({ name }, index) => [index && ", ", isolated(name)]);
  const more = idle.length > IDLE_NAMED && ` and ${numberText(idle.length - IDLE_NAMED)} more`;
  return idle.length && html("p", { id: "idle" }, "Idle: ", names, more, ".");
}

function itinerary(study, { depot, begin, visits, colour }, hasWindows) {
  const { words, sites } = study;
  const ranges = study.deviations && arrivalRanges(study, { begin, visits });
  const columns = {
    stop: "Stop",
    job: "Job",
    arrival: study.dwells ? "Arrive" : "Time",
    ...(ranges && { range: "Range" }),
    ...(study.dwells && { start: "Start", departure: "Leave" }),
    ...(hasWindows && { window: "Window" }),
    leg: "Drive",
    ...(study.dwells && { latency: study.minutes ? "Customer waits" : "Latency" }),
    profit: "Profit",
    tick: "Done",
  };
  const base = (site, text) => ({
    stop: swatch(study.ends.includes(site) ? diamond : square, { class: "base" }),
    job: siteCell(study, site, html("span", { class: "tag" }, text)),
  });
  const depart = () =>
    tableRow(
      columns,
      { "data-site": depot },
      { ...base(depot, "start"), [study.dwells ? "departure" : "arrival"]: words.moment(begin) },
    );
  const rest = (start) =>
    tableRow(
      columns,
      { class: "rest" },
      { job: "Break", start: words.moment(start), departure: words.moment(start + study.breakLength) },
    );
  const arrive = (visit, index) => {
    const { node, distance, travelTime } = visit;
    const leg =
      words.distance(distance) +
      (study.minutes || travelTime !== distance ? ` · ${words.length(travelTime)}` : "");
    const reached = { arrival: words.moment(visit.arrival), leg };
    if (ranges) reached.range = ranges[index].map(words.moment).join("–");
    if (!visit.isJob) {
      return tableRow(columns, { class: "last", "data-site": node }, { ...base(node, "finish"), ...reached });
    }
    const late =
      visit.lateness && html("span", { class: "tag late" }, `late by ${words.length(visit.lateness)}`);
    return tableRow(
      columns,
      { class: "visit", "data-site": node },
      {
        ...reached,
        stop: stopBadge(study, index + 1, colour),
        job: siteCell(study, node, late),
        start: words.moment(visit.start),
        departure: words.moment(visit.departure),
        window: windowText(study, node),
        latency: words.length(visit.latency),
        profit: numberText(sites.profit[node]),
      },
    );
  };
  const rowsOf = (visit, index) => [
    !index && depart(),
    !Number.isNaN(visit.breakStart) && rest(visit.breakStart),
    arrive(visit, index),
  ];
  return longTable(columns, visits, rowsOf, "stop");
}

function stopBadge(study, number, colour) {
  const attributes = study.map ? { type: "button", "aria-label": `Show stop ${number} on the map` } : {};
  const badge = html(study.map ? "button" : "b", attributes, String(number));
  badge.style.background = colour;
  return badge;
}

function showLeftOut(study, plan, unserved) {
  const { sites, firstAside, asideReasons } = study;
  const jobs = [...unserved, ...range(firstAside, sites.id.length)];
  const forgone = jobs.reduce((total, site) => total + sites.profit[site], 0);
  byId("left-out").hidden = !jobs.length;
  setText(
    "left-out-title",
    `${plan === null ? "To plan" : "Left out"}: ${counted(jobs.length, "job")}, worth ${numberText(forgone)}`,
  );
  if (!byId("left-out").open) return;
  const reasons = study.reasons[plan];
  const reasonOf = (site, index) =>
    site >= firstAside ? asideReasons[site - firstAside] : study.reasonTexts[reasons?.[index]];
  const rows = jobs.map((site, index) => ({ site, reason: reasonOf(site, index) }));
  rows.sort((a, b) => sites.profit[b.site] - sites.profit[a.site]);
  const columns = {
    job: "Job",
    profit: "Profit",
    ...(jobs.some((site) => windowText(study, site)) && { window: "Window" }),
    ...(rows.some(({ reason }) => reason) && { reason: "Why" }),
  };
  const rowOf = ({ site, reason }) =>
    tableRow(
      columns,
      { "data-site": site },
      {
        job: siteCell(study, site),
        profit: numberText(sites.profit[site]),
        window: windowText(study, site),
        reason,
      },
    );
  setChildren(byId("left-out-list"), longTable(columns, rows, rowOf, "job"));
  const unexplained = plan !== null && !reasons && unserved.length;
  setText("left-out-note", unexplained ? "For the reasons, run the command below on a terminal." : "");
}

// The itinerary: a table for each technician and day. On paper, each is a sheet of its own.

const IDLE_NAMED = 12;
const FIRST_DAYS = 12;
const SHEET_WIDTH = 760;
const sheetMapHeight = ({ visits }) => clamp(820 - 62 * visits.length, 200, 400); // what the rows leave of a page

/** `members` are the technicians' days in focus, and `schedules` those of them with visits. */
function showItineraries(study, members, schedules) {
  const hasWindows = allVisits(schedules).some(({ node }) => windowText(study, node));
  const sheet = (day) => {
    const date = study.dates[day.date]?.long;
    const title = () => [study.named && isolated(day.name), study.named && date && " · ", date];
    const later = study.routes.laterDeparture?.[day.route];
    const isTitled = study.named || study.dates.length > 1;
    return html(
      "article",
      { class: date ? "day" : "day undated" },
      isTitled && html("h3", {}, swatch(circle, { fill: day.colour }), " ", title()),
      (isTitled || study.workday || day.capacity !== null || day.maxJobs !== null) &&
        html("p", { class: "load quiet" }, loadText(study, day)),
      later &&
        html(
          "p",
          { class: "later" },
          `Leave at ${study.words.moment(later)} to avoid waiting at the first door.`,
        ),
      html("div", { class: "paper-map" }),
      itinerary(study, day, hasWindows, (isTitled || date) && title()),
    );
  };
  // Among many plans, a large team's tables would make every step slow.
  const first = study.plans.length > 1 ? FIRST_DAYS : Infinity;
  const button = html("button", { type: "button" }, "Show all");
  const count = html(
    "span",
    { class: "quiet" },
    `The first ${first} of ${counted(schedules.length, "route")}.`,
  );
  const more =
    schedules.length > first && html("p", { id: "more-days", class: "more controls" }, count, button);
  button.onclick = () => more.replaceWith(...schedules.slice(first).map(sheet));
  setChildren(
    byId("itineraries"),
    schedules.slice(0, first).map(sheet),
    more,
    idleLine(study, members, schedules),
  );
}

/** Give each printed sheet its own map. With none of `schedules`, take them away again. */
function showSheetMaps(study, schedules) {
  document.querySelectorAll(".paper-map").forEach((frame, index) => {
    const day = schedules[index];
    setChildren(frame, day && stillMap(study, day, SHEET_WIDTH, sheetMapHeight(day)));
  });
}

function loadText({ sites, words }, { visits, begin, shift, capacity, maxJobs }) {
  const of = (limit, text) => (limit === null ? "" : ` of ${text(limit)}`);
  const demand = sumOf(visits, ({ node }) => sites.demand[node]);
  const jobs = sumOf(visits, ({ isJob }) => isJob);
  const parts = [
    counted(jobs, "job") + of(maxJobs, (most) => `at most ${most}`),
    (demand || capacity !== null) && `demand ${numberText(demand)}${of(capacity, numberText)}`,
    `day ${words.length(visits.at(-1).departure - begin)}${of(shift, words.length)}`,
    `travel ${words.distance(sumOf(visits, ({ distance }) => distance))}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

function idleLine({ dates, named }, members, schedules) {
  const working = new Set(schedules.map(({ who }) => who));
  const idle = members.filter(({ who, absent }) => !working.has(who) && !absent);
  if (!named && dates.length < 2) return idle.length && html("p", { id: "idle" }, "This plan has no visits.");
  const when = (date) => dates.length > 1 && ` on ${dates[date].short}`;
  const names = idle
    .slice(0, IDLE_NAMED)
    .flatMap(({ name, date }, index) => [index && ", ", isolated(name), when(date)]);
  const more = idle.length > IDLE_NAMED && ` and ${numberText(idle.length - IDLE_NAMED)} more`;
  return idle.length && html("p", { id: "idle" }, "No jobs for ", names, more, ".");
}

function itinerary(study, day, hasWindows, caption) {
  const { words, sites, dwells } = study;
  const columns = {
    stop: "Stop",
    job: "Job",
    arrival: dwells ? "Arrive" : "Time",
    ...(study.deviations && { range: "Range" }),
    ...(dwells && { start: "Start", departure: "Leave" }),
    ...(hasWindows && { window: "Window" }),
    leg: "Drive",
    ...(dwells && !study.workday && { latency: "Latency" }),
    profit: "Profit",
    tick: "Done",
  };
  const base = (site, verb, preposition) => ({
    stop: swatch(study.ends.includes(site) ? diamond : square, { class: "base" }),
    job: [verb, study.baseNames[site] && [` ${preposition} `, isolated(study.baseNames[site])]].flat(),
  });
  const depart = () =>
    tableRow(
      columns,
      { "data-site": day.depot },
      { ...base(day.depot, "Set out", "from"), [dwells ? "departure" : "arrival"]: words.moment(day.begin) },
    );
  const rest = (start) =>
    tableRow(
      columns,
      { class: "rest" },
      { job: "Break", start: words.moment(start), departure: words.moment(start + day.breakLength) },
    );
  const arrive = (visit) => {
    const { node, distance, travelTime, state } = visit;
    const leg =
      words.distance(distance) +
      (study.minutes || travelTime !== distance ? ` · ${words.length(travelTime)}` : "");
    const reached = {
      arrival: words.moment(visit.arrival),
      leg,
      range: visit.range?.map(words.moment).join("–"),
    };
    if (!visit.isJob) {
      const ending = base(node, node === day.depot ? "Back" : "Finish", "at");
      return tableRow(columns, { class: "last", "data-site": node }, { ...ending, ...reached });
    }
    const tags = [
      state && tag(state === "failed" ? "late" : "state", state),
      visit.changed && tag("changed", "changed"),
      visit.lateness && tag("late", `late by ${words.length(visit.lateness)}`),
    ];
    return tableRow(
      columns,
      { class: visit.isOver ? "visit made" : "visit", "data-site": node },
      {
        ...reached,
        stop: stopBadge(study, visit.number, day.colour),
        job: siteCell(study, node, ...tags),
        start: words.moment(visit.start),
        departure: words.moment(visit.departure),
        window: windowText(study, node),
        latency: !state && words.length(visit.latency),
        profit: numberText(sites.profit[node]),
      },
    );
  };
  const rowsOf = (visit, index) => [
    !index && depart(),
    visit.breakStart !== null && rest(visit.breakStart),
    arrive(visit),
  ];
  return longTable(columns, day.visits, rowsOf, "stop", caption);
}

function stopBadge(study, number, colour) {
  const attributes = study.map ? { type: "button", "aria-label": `Show stop ${number} on the map` } : {};
  return styled(html(study.map ? "button" : "b", attributes, String(number)), { background: colour });
}

// A row for each technician and day: driving, work, waiting, the break, and each promised window.

const MOST_TIMELINE_STOPS = 4000;
const MOST_IDLE_ROWS = 12;
const MOST_ROOMY_ROWS = 4;
const MOST_LANES = 12; // of windows under a row; past this they share lanes
const HOUR_STEPS = [15, 30, 60, 120, 180, 360, 720, 1440];

/** `members` are the technicians' days in focus, and `schedules` those of them with visits. */
function showTimeline(study, members, schedules) {
  const visits = allVisits(schedules);
  byId("timeline").hidden = !study.timeline || !visits.length || visits.length > MOST_TIMELINE_STOPS;
  if (byId("timeline").hidden) return setChildren(byId("timeline-rows"));
  const dayOf = new Map(schedules.map((day) => [day.who, day]));
  const showsIdle = study.workday && members.length - schedules.length <= MOST_IDLE_ROWS;
  const rows = showsIdle ? members.map((member) => dayOf.get(member.who) ?? member) : schedules;
  byId("timeline").classList.toggle("roomy", rows.length <= MOST_ROOMY_ROWS);
  const axis = timeAxis(study, rows);
  const blocks = [...grouped(rows, ({ date }) => date)].map(([date, days]) =>
    html(
      "div",
      { class: "date" },
      ruler(study, axis, date),
      days.map((day) => timelineRow(study, axis, day)),
    ),
  );
  setChildren(byId("timeline-rows"), blocks);
  const kinds = {
    drive: "Driving",
    work: "Work",
    idle: "Waiting",
    rest: "Break",
    promise: "Promised window",
  };
  const entries = Object.entries({ ...kinds, made: "Done", late: "Failed or late", changed: "Changed" })
    .filter(([kind]) => byId("timeline-rows").querySelector(`.${kind}`))
    .map(([kind, text]) => html("span", {}, html("i", { class: `key ${kind}` }), text));
  setChildren(byId("timeline-legend"), entries);
}

/** Round ticks that take in everyone's hours, and `span`, which places an element between two times. */
function timeAxis({ start, minutes, words }, rows) {
  const worked = rows.flatMap(({ visits, begin }) => (visits ? [begin, visits.at(-1).departure] : []));
  const [first, last] = extent(worked, worked.keys());
  // Hours that run on long after the work, as in a shift of 24h, would squeeze it.
  const hours = rows.flatMap(({ hours }) => hours).filter((time) => time !== null && time < 2 * last - first);
  const [low, high] = [Math.min(first, ...hours), Math.max(last, first + 1, ...hours)];
  const rough = (high - low) / (innerWidth < 600 ? 6 : 12);
  const step = (minutes && HOUR_STEPS.find((size) => size >= rough)) || roundStep(2.5 * rough);
  const offset = start ?? 0;
  const ticks = range(Math.ceil((low + offset) / step), Math.floor((high + offset) / step) + 1);
  const percent = (time) => (100 * (clamp(time, low, high) - low)) / (high - low);
  const span = (element, from, to = from) =>
    styled(element, { left: `${percent(from)}%`, width: `${percent(to) - percent(from)}%` });
  const label = (time) => words.moment(time).replace(/\+\d+d$/, "");
  return { low, high, span, label, ticks: ticks.map((count) => count * step - offset) };
}

function ruler({ dates, replanned }, { ticks, span, label }, date) {
  const labels = ticks.map((time) => span(html("span", {}, html("span", {}, label(time))), time));
  const lines = ticks.map((time) => span(html("i"), time));
  if (replanned?.date === date) lines.push(span(html("i", { class: "now" }), replanned.now));
  return [
    html(
      "div",
      { class: "ruler" },
      html("h3", {}, dates.length > 1 && dates[date].short),
      html("div", {}, labels),
    ),
    html("div", { class: "hour-lines" }, lines),
  ];
}

function timelineRow(study, axis, day) {
  const { visits = [], hours, colour } = day;
  const jobs = visits.filter(({ isJob }) => isJob);
  const distance = study.words.distance(sumOf(visits, (visit) => visit.distance));
  const name = html(
    "button",
    { type: "button", class: "who", "data-who": day.who },
    html("strong", {}, isolated(study.named ? day.name : "The day")),
    html(
      "small",
      {},
      visits.length ? `${counted(jobs.length, "job")} · ${distance}` : !day.absent && "No jobs",
    ),
    day.absent && html("small", { class: "absent" }, "Absent"),
  );
  const promises = promisesOf(study, axis, jobs);
  const track = html(
    "div",
    { class: "track" },
    axis.span(html("i", { class: "hours" }), hours[0], hours[1] ?? axis.high),
    visits.flatMap((visit) => barsOf(study, axis, day, visit)),
    promises.marks,
  );
  return styled(html("div", { class: "row" }, name, track), { "--own": colour, "--lanes": promises.lanes });
}

/** The break is drawn last, over the drive or the wait that it interrupts. */
function barsOf({ sites, words }, { span }, { breakLength }, visit) {
  const { node, left, travelTime, arrival, start, departure, breakStart, state, changed } = visit;
  const bar = (kind, from, to) => {
    const title = `${words.moment(from)}–${words.moment(to)}`;
    return to - from > 1e-6 && span(html("i", { class: kind, title }), from, to);
  };
  const marks = [
    visit.isOver && "made",
    (visit.lateness || state === "failed") && "late",
    changed && "changed",
  ];
  const work = html(
    "button",
    {
      type: "button",
      class: ["work", ...marks].filter(Boolean).join(" "),
      "data-site": node,
      "aria-label": `Stop ${visit.number}, ${sites.id[node]}, ${words.moment(start)} to ${words.moment(departure)}`,
    },
    html("b", {}, String(visit.number)),
    html("small", {}, isolated(sites.id[node])),
  );
  const restsAtTheDoor = breakStart !== null && breakStart >= arrival;
  // After a re-plan, a technician may have stood still before setting off.
  const restsOnTheWay =
    breakStart !== null && !restsAtTheDoor && breakStart + breakLength + travelTime > arrival - 1e-6;
  const setsOff = Math.max(left, arrival - travelTime - (restsOnTheWay ? breakLength : 0));
  return [
    bar("idle", left, setsOff),
    bar("drive", setsOff, arrival),
    bar("idle", arrival, restsAtTheDoor ? breakStart : start),
    restsAtTheDoor && bar("idle", breakStart + breakLength, start),
    breakStart !== null && bar("rest", breakStart, breakStart + breakLength),
    visit.isJob && span(work, start, departure),
  ];
}

/** Under a row, a bracket for each window and a numbered dot where the work starts. Brackets never overlap. */
function promisesOf({ sites }, { span, low, high }, jobs) {
  const ends = []; // of what each lane holds so far
  const promised = jobs
    .filter(({ node }) => sites.spans[node])
    .map((visit) => {
      const spans = sites.spans[visit.node].map(([opens, closes]) => [opens ?? low, closes ?? high]);
      return { ...visit, spans, from: spans[0][0], to: Math.max(spans.at(-1)[1], visit.start) };
    });
  const marks = promised
    .sort((a, b) => a.from - b.from || a.start - b.start)
    .flatMap(({ node, number, start, spans, from, to }) => {
      let lane = ends.findIndex((end) => end + (high - low) / 50 < from);
      if (lane < 0) lane = ends.length < MOST_LANES ? ends.length : ends.indexOf(Math.min(...ends));
      ends[lane] = to;
      const brackets = spans
        .filter(([opens, closes]) => opens <= high && closes >= low)
        .map(([opens, closes]) => {
          const isUnused = spans.length > 1 && (start < opens - 1e-6 || start > closes + 1e-6);
          return span(
            html("i", { class: isUnused ? "promise unused" : "promise", "data-site": node }),
            opens,
            closes,
          );
        });
      const dot = span(html("i", { class: "kept", "data-site": node }, html("b", {}, String(number))), start);
      return [...brackets, dot].map((mark) => styled(mark, { "--lane": lane }));
    });
  return { marks, lanes: ends.length };
}

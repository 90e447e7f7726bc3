// What the itinerary and the lists of jobs share.

const FIRST_ROWS = 40;
const MORE_ROWS = 1000;

/** A table of `items` that shows its first rows and offers the rest. `columns` maps class to heading.
    A `caption` is for paper, where it is repeated on every page of the table. */
function longTable(columns, items, rowsOf, noun, caption) {
  const heads = Object.entries(columns).map(([name, text]) =>
    html("th", { class: name, scope: "col" }, text),
  );
  const body = html("tbody");
  const count = html("span", { class: "quiet" });
  const button = html("button", { type: "button" }, "Show more");
  const more = html("p", { class: "more controls" }, count, button);
  let shown = 0;
  const extend = (rows) => {
    const stop = Math.min(items.length, shown + rows);
    body.append(
      ...range(shown, stop)
        .flatMap((index) => rowsOf(items[index], index))
        .filter(Boolean),
    );
    shown = stop;
    count.textContent = `The first ${numberText(shown)} of ${counted(items.length, noun)}.`;
    more.hidden = shown === items.length;
  };
  button.onclick = () => extend(MORE_ROWS);
  extend(FIRST_ROWS);
  const running = caption && html("tr", { class: "running" }, html("th", { colspan: heads.length }, caption));
  return html("div", {}, html("table", {}, html("thead", {}, running, html("tr", {}, heads)), body), more);
}

/** A row with `cells` by column. On a phone the headings are gone, so each cell carries its own. */
function tableRow(columns, attributes, cells) {
  const cell = ([name, label]) =>
    html(
      "td",
      { class: name, ...(name !== "job" && name !== "stop" && { "data-label": label }) },
      cells[name],
    );
  return html("tr", attributes, Object.entries(columns).map(cell));
}

const tag = (kind, text) => html("span", { class: `tag ${kind}` }, isolated(text));
const link = (href, text) => (href ? html("a", { href, rel: "noreferrer" }, isolated(text)) : isolated(text));

function siteTitle({ sites }, site) {
  const name = sites.card[site]?.name;
  return html("strong", {}, isolated(sites.id[site]), name && [" ", isolated(name)]);
}

/** A site's id and name, its tags, its address and phone, and the user's other columns. cards.py chose them. */
function siteCell(study, site, ...tags) {
  const { address, navigate, phone, ring, tags: own = [], extra = [] } = study.sites.card[site] ?? {};
  const notes = [
    address && link(navigate, address),
    phone && link(ring, phone),
    ...extra.map(([column, text]) => [`\u2068${column}\u2069 `, isolated(text)]),
  ].filter(Boolean);
  return [
    siteTitle(study, site),
    ...tags,
    ...own.map((pair) => tag(...pair)),
    notes.length &&
      html(
        "div",
        { class: "extras" },
        notes.flatMap((note) => [html("span", {}, note), " "]),
      ),
  ];
}

const windowText = ({ sites }, site) => sites.card[site]?.window;

/** The lines of the tip that the map and the timeline show for a site. */
function describeSite(study, schedules, site) {
  const { sites, words, asideReasons, depots, ends, dates } = study;
  const { address, window, extra = [] } = sites.card[site] ?? {};
  const title = siteTitle(study, site);
  if (depots.includes(site) || ends.includes(site)) return [title, ends.includes(site) ? "End" : "Start"];
  const day = schedules.find(({ visits }) => visits.some(({ node }) => node === site));
  const visit = day?.visits.find(({ node }) => node === site);
  const times = visit && [...new Set([visit.start, visit.departure].map(words.moment))].join("–");
  const status = visit
    ? `Stop ${visit.number}, ${times}${visit.state ? ` (${visit.state})` : ""}`
    : asideReasons[site]
      ? `Set aside: ${asideReasons[site]}`
      : study.plans.length && "Not served";
  return [
    title,
    ...(address ? [address] : extra.slice(0, 2).map(([, text]) => text)).map(isolated),
    `Profit ${numberText(sites.profit[site])}`,
    window && `Window ${window}`,
    day && [study.named && isolated(day.name), dates.length > 1 && ` · ${dates[day.date].short}`],
    status,
  ];
}

// What the itinerary and the list of jobs left out share.

const FIRST_ROWS = 40;
const MORE_ROWS = 1000;

/** A table of `items` that shows its first rows and offers the rest. `columns` maps class to heading. */
function longTable(columns, items, rowsOf, noun) {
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
  return html("div", {}, html("table", {}, html("thead", {}, html("tr", {}, heads)), body), more);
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

const PHONE_COLUMN = /phone|mobile|^tel\b|^tel[eé]f/i;
const PHONE_NUMBER = /^\+?[\d .-]{5,20}$/;

/** A site's id, its tags and the user's own columns. */
function siteCell({ sites }, site, ...tags) {
  const extra = ([column, text]) => {
    const callable = PHONE_COLUMN.test(column) && PHONE_NUMBER.test(text);
    const value = callable ? html("a", { href: `tel:${text.replace(/[^+\d]/g, "")}` }, text) : isolated(text);
    return [html("span", {}, `\u2068${column}\u2069 `, value), " "];
  };
  return [
    html("strong", {}, isolated(sites.id[site])),
    sites.required[site] && html("span", { class: "tag" }, "required"),
    sites.demand[site] && html("span", { class: "tag" }, `demand ${numberText(sites.demand[site])}`),
    sites.skills[site] && html("span", { class: "tag skills" }, isolated(sites.skills[site])),
    ...tags,
    sites.extra[site] && html("div", { class: "extras" }, sites.extra[site].flatMap(extra)),
  ];
}

function windowText({ sites, words }, site) {
  const [earliest, latest] = [sites.earliest[site], sites.latest[site]];
  if (earliest === null) return latest === null ? "" : `by ${words.clock(latest)}`;
  return latest === null
    ? `from ${words.clock(earliest)}`
    : `${words.clock(earliest)}–${words.clock(latest)}`;
}

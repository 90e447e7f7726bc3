// The top of the page: the chosen plan's figures, whom to ring, and the jobs that need attention.

const JOBS_NAMED = 8;

function showTotals(study, plan) {
  const { words, outOf } = study;
  const total = ([name, { short, note, values }]) => {
    const value = plan === null ? "–" : words.figure(name, values[plan]);
    return html(
      "div",
      { id: `total-${name}` },
      html("dt", {}, short),
      html("dd", {}, value, name in outOf && html("small", {}, ` of ${numberText(outOf[name])}`)),
      note && html("div", { class: "beside" }, note),
    );
  };
  setChildren(
    byId("totals"),
    Object.entries(study.figures)
      .filter(([, figure]) => figure.total)
      .map(total),
  );
}

function showWarning(study, plan, schedules) {
  const wrong = plan === null ? [] : falseClaims(study, plan, schedules);
  const found = wrong.map(([name, value]) => `${name} ${numberText(value, 6)}`).join(", ");
  setText(
    "warning",
    found && `The figures above are the stream's, but this plan's route gives ${found}. Run tsrpp-check.`,
  );
}

function showCalls(study, plan) {
  byId("calls").hidden = plan === null || !study.figures.changes;
  if (byId("calls").hidden) return;
  const calls = study.calls[plan];
  const title = calls?.length ? `Ring ${counted(calls.length, "customer")}` : "Nobody needs a call";
  setText("calls-title", calls ? title : "To see whom to ring, run the command at the end of this page");
  byId("calls").classList.toggle("pending", calls?.length !== 0);
  const columns = { job: "Job", phone: "Phone", reason: "What to tell them", tick: "Rung" };
  if (!calls?.some(([site]) => study.sites.card[site]?.phone)) delete columns.phone;
  const rowOf = ([site, text]) => {
    const { phone, ring } = study.sites.card[site] ?? {};
    const cells = {
      job: siteTitle(study, site),
      phone: phone && link(ring, phone),
      reason: study.texts[text],
    };
    return tableRow(columns, { "data-site": site }, cells);
  };
  setChildren(byId("calls-list"), calls?.length && longTable(columns, calls, rowOf, "call"));
}

/** A line for each of the study's `alerts` that holds a job in this plan. See reasons.py. */
function showAlerts(study, plan, unserved) {
  const isLeftOut = new Set([...unserved, ...study.aside]);
  const reasons = reasonsOf(study, plan, unserved);
  const line = ({ title, served, mild, explained, sites }) => {
    const jobs = sites.filter((site) => isLeftOut.has(site) !== served);
    const entry = (site) => {
      const reason = explained && reasons.get(site)?.text;
      const id = html("button", { type: "button", "data-site": site }, siteTitle(study, site));
      return html(explained ? "div" : "span", {}, id, reason && [" ", isolated(reason)]);
    };
    const [named, others] = [jobs.slice(0, JOBS_NAMED).map(entry), jobs.slice(JOBS_NAMED)];
    const more = others.length && html("button", { type: "button" }, `and ${numberText(others.length)} more`);
    if (more) more.onclick = () => more.replaceWith(...others.map(entry));
    const heading = html("strong", {}, `${title} (${numberText(jobs.length)})`);
    return jobs.length && html("li", { class: mild ? "notice" : "notice alarm" }, heading, named, more);
  };
  setChildren(byId("alerts"), plan === null ? [] : study.alerts.map(line));
}

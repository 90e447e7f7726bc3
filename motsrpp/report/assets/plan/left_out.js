// The jobs that the chosen plan does not serve.

/** By site, the `group` and the `text` of each reason that was worked out. */
function reasonsOf({ reasons, texts, aside, asideReasons }, plan, unserved) {
  const known = reasons[plan] ? unserved : [];
  const worked = (index) => ({
    group: texts[reasons[plan][2 * index]],
    text: texts[reasons[plan][2 * index + 1]],
  });
  return new Map([
    ...known.map((site, index) => [site, worked(index)]),
    ...aside.map((site) => [site, { group: "Set aside", text: asideReasons[site] }]),
  ]);
}

function showLeftOut(study, plan, unserved) {
  const { sites } = study;
  const jobs = [...unserved, ...study.aside];
  const worth = (some) =>
    `${counted(some.length, "job")}, worth ${numberText(sumOf(some, (site) => sites.profit[site]))}`;
  byId("left-out").hidden = !jobs.length;
  setText("left-out-title", `${plan === null ? "To plan" : "Left out"}: ${worth(jobs)}`);
  if (!byId("left-out").open) return;
  const reasons = reasonsOf(study, plan, unserved);
  const pressing = new Set(study.alerts.flatMap((alert) => alert.sites));
  jobs.sort((a, b) => pressing.has(b) - pressing.has(a) || sites.profit[b] - sites.profit[a]);
  const columns = {
    job: "Job",
    profit: "Profit",
    ...(jobs.some((site) => windowText(study, site)) && { window: "Window" }),
    ...(reasons.size && { reason: "Why" }),
  };
  const rowOf = (site) =>
    tableRow(
      columns,
      { "data-site": site },
      {
        job: siteCell(study, site),
        profit: numberText(sites.profit[site]),
        window: windowText(study, site),
        reason: reasons.get(site)?.text,
      },
    );
  const groups = [...grouped(jobs, (site) => reasons.get(site)?.group)];
  setChildren(
    byId("left-out-list"),
    groups.flatMap(([group, some]) => [
      group && html("h3", {}, `${group}: ${worth(some)}`),
      longTable(columns, some, rowOf, "job"),
    ]),
  );
  const unexplained = plan !== null && !study.reasons[plan] && unserved.length;
  setText("left-out-note", unexplained ? "For the reasons, run the command below on a terminal." : "");
}

// The page as a whole: which instance is open, and what shows the chosen plan.

const { names, tiles } = JSON.parse(byId("contents").textContent);
const routeMap = new RouteMap(tiles, markSite);
const chooser = new Chooser(showPlan);
const now = { number: 0, study: null, plan: undefined, unserved: [] };

async function openStudy(number, plan) {
  now.number = number;
  const study = await loadStudy(number);
  if (now.number !== number) return; // another was asked for meanwhile
  const count = study.plans.length;
  Object.assign(now, { study, plan: undefined });
  document.title = study.name;
  byId("instance").value = number;
  setText("name", study.name);
  setText("about", study.about);
  setText("notice", study.notice);
  setText("footnote", study.footnote);
  byId("summary").hidden = !count;
  byId("summary").classList.toggle("choosing", count > 1);
  byId("stepper").hidden = count < 2;
  byId("stepper").classList.toggle("labelled", study.fronts.length > 1);
  byId("choice").hidden = count < (study.map ? 2 : 1);
  byId("route").hidden = !study.map;
  byId("views").hidden = !count && !study.map;
  byId("left-out").open = !count;
  byId("fallback").hidden = true;
  byId("actions").hidden = document.querySelector("main").hidden = false;
  chooser.open(study, plan >= 0 && plan < count ? plan : study.opening);
}

function showPlan(plan) {
  if (plan === now.plan) return;
  const { study } = now;
  const schedules = plan === null ? [] : schedulesOf(study, plan);
  Object.assign(now, { plan, unserved: unservedOf(study, schedules) });
  document.querySelector("main").classList.toggle("planned", plan !== null);
  byId("sheet").hidden = plan === null;
  showTotals(study, plan);
  showWarning(study, plan, schedules);
  showItineraries(study, schedules);
  showLeftOut(study, plan, now.unserved);
  showCommand(study, plan);
  routeMap.show(study, schedules, now.unserved);
  rememberSoon();
}

/** Ring a site on the map and shade its rows. */
function markSite(site) {
  routeMap.mark(site);
  for (const row of document.querySelectorAll("tr[data-site]")) {
    row.classList.toggle("marked", row.dataset.site === String(site));
  }
}

// The address ends in #INSTANCE-PLAN, so that a reload or a link shows the same plan.
// Browsers limit how often it may change.
function rememberSoon() {
  clearTimeout(rememberSoon.timer);
  const address = `#${now.number + 1}${now.plan === null ? "" : `-${now.plan + 1}`}`;
  rememberSoon.timer = setTimeout(() => {
    try {
      history.replaceState(null, "", address);
    } catch {
      // a mail program's preview has no address of its own
    }
  }, 300);
}

function openAddress() {
  clearTimeout(rememberSoon.timer);
  const [number, plan] = location.hash
    .slice(1)
    .split("-")
    .map((part) => parseInt(part, 10) - 1);
  return number >= 0 && number < names.length ? openStudy(number, plan) : openStudy(0);
}

byId("instances").hidden = names.length < 2;
setChildren(
  byId("instance"),
  names.map((name, value) => html("option", { value }, name)),
);
byId("instance").onchange = (event) => openStudy(Number(event.target.value));
byId("left-out").ontoggle = () => showLeftOut(now.study, now.plan, now.unserved);
byId("print").onclick = () => print();
document.querySelector("main").addEventListener("click", ({ target }) => {
  const row = target.closest("tr[data-site]");
  if (!row || !now.study.map) return;
  markSite(Number(row.dataset.site));
  if (target.closest("button")) byId("route").scrollIntoView({ block: "nearest" });
});
// Paper has no buttons, so each long table gets its next rows first.
addEventListener("beforeprint", () =>
  document.querySelectorAll(".more button").forEach((button) => button.click()),
);
addEventListener("hashchange", openAddress);
openAddress();

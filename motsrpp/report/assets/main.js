// The page as a whole: which instance is open, and what shows the chosen plan.

const { names, tiles } = JSON.parse(byId("contents").textContent);
const routeMap = new RouteMap(tiles, markSite);
const chooser = new Chooser(showPlan);
const focus = new Focus(() => showFocus(true));
const page = document.querySelector("main");
const now = {
  number: 0,
  study: null,
  plan: undefined,
  schedules: [],
  shown: [],
  unserved: [],
  touched: null,
};

async function openStudy(number, plan) {
  now.number = number;
  const study = await loadStudy(number);
  if (now.number !== number) return; // another was asked for meanwhile
  const count = study.plans.length;
  Object.assign(now, { study, plan: undefined });
  document.title = study.name;
  byId("instance").value = number;
  setText("name", study.name);
  setText("when", study.when);
  setText("about", study.about);
  setText("notice", study.notice);
  setText("footnote", study.footnote);
  arrange(study, count);
  focus.open(study);
  chooser.open(study, plan >= 0 && plan < count ? plan : study.opening);
}

/** Show the parts that suit a study of `count` plans, in their order. */
function arrange(study, count) {
  byId("summary").hidden = !count;
  byId("summary").classList.toggle("choosing", count > 1);
  byId("sheet").classList.toggle("dwells", study.dwells);
  byId("stepper").hidden = count < 2;
  byId("stepper").classList.toggle("labelled", study.fronts.length > 1);
  byId("choice").hidden = count < (study.map ? 2 : 1);
  byId("route").hidden = !study.map;
  byId("views").hidden = !count && !study.map;
  // On a working day the plan comes first. For a benchmark, the trade-off does.
  const order = study.workday ? ["timeline", "route", "choice"] : ["choice", "route", "choices", "timeline"];
  byId("choice-parts").prepend(byId("choices"));
  byId("views").prepend(...order.map(byId));
  page.classList.toggle("workday", study.workday);
  page.classList.toggle("beside", byId("choice").hidden || study.team.length === 1);
  byId("left-out").open = !count;
  byId("fallback").hidden = true;
  byId("actions").hidden = page.hidden = false;
}

function showPlan(plan) {
  if (plan === now.plan) return;
  const { study } = now;
  const schedules = plan === null ? [] : schedulesOf(study, plan);
  const unserved = unservedOf(study, schedules);
  Object.assign(now, { plan, schedules, unserved });
  // The parts above the plot change their height, and must not move it from under the pointer.
  keepingStill(byId("choice").contains(now.touched) ? byId("choice") : page, () => {
    page.classList.toggle("planned", plan !== null);
    byId("sheet").hidden = plan === null;
    showTotals(study, plan);
    showWarning(study, plan, schedules);
    showCalls(study, plan);
    showAlerts(study, plan, unserved);
    showLeftOut(study, plan, unserved);
    showCommand(study, plan);
    showFocus(false);
  });
  rememberSoon();
}

function showFocus(reframe) {
  const { study, schedules, unserved } = now;
  const [members, shown] = [study.roster, schedules].map((days) => days.filter((day) => focus.holds(day)));
  const alone = focus.person !== null;
  now.shown = shown;
  page.classList.toggle("sheets", study.workday && shown.length > 1);
  page.classList.toggle("alone", alone);
  showTimeline(study, members, shown);
  const isPaired = !byId("route").hidden && !byId(study.workday ? "timeline" : "choice").hidden;
  page.classList.toggle("paired", isPaired && !page.classList.contains("large-map"));
  showItineraries(study, members, shown);
  routeMap.show({ study, schedules: shown, unserved: alone ? [] : unserved, alone }, reframe);
}

/** Ring a site on the map, and mark it in the timeline and the tables. */
function markSite(site) {
  routeMap.mark(site);
  for (const part of page.querySelectorAll("[data-site]")) {
    part.classList.toggle("marked", part.dataset.site === String(site));
  }
}

/** Say what a part of the timeline is: on the map if there is one, and otherwise in a tip of its own. */
function pointInTimeline(event) {
  const part = event.type === "pointerleave" ? null : event.target.closest("[data-site]");
  const site = part && Number(part.dataset.site);
  for (const each of byId("timeline").querySelectorAll("[data-site]")) {
    each.classList.toggle("pointed", each.dataset.site === String(site));
  }
  routeMap.stress(event.target.closest(".row")?.querySelector("[data-who]").dataset.who);
  routeMap.point(site ?? routeMap.marked);
  byId("timeline-tip").hidden = true;
  if (!part || now.study.map) return;
  showTip(
    byId("timeline-tip"),
    pointerAt(event, byId("timeline-frame")),
    describeSite(now.study, now.shown, site),
  );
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
byId("enlarge").onclick = () => {
  byId("enlarge").setAttribute("aria-pressed", page.classList.toggle("large-map"));
  showFocus(false);
  byId("route").scrollIntoView({ block: "nearest" });
};
for (const type of ["pointerdown", "keydown"])
  addEventListener(type, ({ target }) => (now.touched = target), true);
byId("compare").onclick = () => byId("choice").scrollIntoView();
byId("print").onclick = () => print();
byId("timeline-rows").onpointerover = byId("timeline-rows").onpointerleave = pointInTimeline;
page.addEventListener("click", ({ target }) => {
  const who = target.closest("[data-who]")?.dataset.who;
  if (who && focus.hasChoice) {
    focus.toggle(now.study.team[who]);
    page.querySelector(`[data-who="${who}"]`)?.focus(); // the row has been made anew
  }
  const part = !target.closest("svg, a") && target.closest("[data-site]");
  if (!part) return;
  markSite(Number(part.dataset.site));
  if (target.closest("button") && routeMap.marked !== null)
    byId("route").scrollIntoView({ block: "nearest" });
});
addEventListener("beforeprint", () => {
  // Paper has no buttons, so every route gets its table first, and each long table its next rows.
  document.querySelector("#more-days button")?.click();
  document.querySelectorAll(".more button").forEach((button) => button.click());
  if (page.classList.contains("sheets") && now.study.map) showSheetMaps(now.study, now.shown);
});
addEventListener("afterprint", () => showSheetMaps(now.study, []));
addEventListener("hashchange", openAddress);
openAddress();

// Everything that changes the chosen plan: the plot, its menus, the legend, the sliders and the keys.

const AXES = ["x", "y", "colour"];

class Chooser {
  /** `chosen` is called with the new plan, or null when none fits. */
  constructor(chosen) {
    this.chosen = chosen;
    this.plot = new Plot((plan) => this.choose(plan));
    for (const axis of AXES)
      byId(`axis-${axis}`).onchange = (event) => this.setAxis(axis, event.target.value);
    byId("previous").onclick = () => this.step("x", -1);
    byId("next").onclick = () => this.step("x", 1);
    byId("closer").onchange = () => this.narrow();
    byId("reset").onclick = () => {
      this.limits.clear();
      this.narrow();
      byId("limit-duration").focus({ preventScroll: true }); // the button itself has gone
    };
    const leap = () => Math.ceil(this.fitting.length / 10);
    onKeys(byId("plot"), {
      ArrowLeft: () => this.step("x", -1),
      ArrowRight: () => this.step("x", 1),
      ArrowDown: () => this.step("y", -1),
      ArrowUp: () => this.step("y", 1),
      PageUp: () => this.step("x", leap()),
      PageDown: () => this.step("x", -leap()),
      Home: () => this.step("x", -Infinity),
      End: () => this.step("x", Infinity),
    });
  }

  open(study, plan) {
    Object.assign(this, { study, plan, axes: { ...study.axes }, hiddenFronts: new Set() });
    const figures = Object.entries(study.figures).map(([name, { short }]) => [name, short]);
    for (const axis of AXES) {
      const options =
        axis === "colour" && study.fronts.length > 1 ? [["front", "Front"], ...figures] : figures;
      setChildren(
        byId(`axis-${axis}`),
        options.map(([value, text]) => html("option", { value }, text)),
      );
    }
    setChildren(
      byId("fronts"),
      study.fronts.length > 1 ? study.fronts.map((front, index) => this.legendEntry(front, index)) : [],
    );
    showChoices(study, (plan) => this.chooseNamed(plan));
    if (!study.plans.length) return this.chosen(null);
    this.limits = new Limits(study, () => this.narrow({ again: true }));
    this.narrow();
  }

  legendEntry({ label, count }, front) {
    const box = html("input", { type: "checkbox", checked: "" });
    box.onchange = () => {
      this.hiddenFronts[box.checked ? "delete" : "add"](front);
      this.narrow();
    };
    const marker = swatch(frontShape(front), {});
    return html(
      "label",
      {},
      box,
      marker,
      isolated(label),
      html("span", { class: "quiet" }, numberText(count)),
    );
  }

  /** A figure that another axis has changes places with this one. */
  setAxis(axis, name) {
    const other = AXES.find((each) => this.axes[each] === name);
    const freed = this.axes[axis];
    this.axes[axis] = name;
    if (other && freed !== "front") this.axes[other] = freed;
    this.narrow();
  }

  /** Apply the legend and the limits. The plan stays if it still fits, unless asked to choose `again`. */
  narrow({ again = false } = {}) {
    const { study, axes, limits } = this;
    const shown = study.plans.filter((plan) => !this.hiddenFronts.has(study.frontOf[plan]));
    this.fitting = shown.filter((plan) => limits.allows(plan));
    this.orders = {};
    for (const axis of AXES) byId(`axis-${axis}`).value = axes[axis];
    byId("fronts")
      .querySelectorAll("svg")
      .forEach((marker, front) => {
        marker.setAttribute("fill", axes.colour === "front" ? study.colours[front] : "#586373");
      });
    this.showCount(shown);
    this.plot.draw({ study, axes, shown, fitting: this.fitting, closer: byId("closer").checked });
    this.choose(!again && this.fitting.includes(this.plan) ? this.plan : limits.preferred(this.fitting));
  }

  showCount(shown) {
    const { length } = this.fitting;
    let text = this.limits.active
      ? `${numberText(length)} of ${counted(shown.length, "plan")} fit`
      : counted(length, "plan");
    if (!length) text = shown.length ? "No plan fits. Loosen a limit." : "No plans. Tick a front.";
    setText("fitting", text);
    byId("fitting").classList.toggle("none", !length);
    byId("limit-actions").hidden = !this.limits.active;
  }

  /** The plans that fit, sorted along an axis. */
  along(axis) {
    const [main, other] = [axis, axis === "x" ? "y" : "x"].map(
      (each) => this.study.figures[this.axes[each]].values,
    );
    return (this.orders[axis] ??= [...this.fitting].sort((a, b) => main[a] - main[b] || other[a] - other[b]));
  }

  step(axis, by) {
    const order = this.along(axis);
    if (order.length) this.choose(order[clamp(order.indexOf(this.plan) + by, 0, order.length - 1)]);
  }

  /** A named choice lifts the limits that would hide it. */
  chooseNamed(plan) {
    if (this.fitting.includes(plan)) return this.choose(plan);
    this.limits.clear();
    this.hiddenFronts.clear();
    for (const box of byId("fronts").querySelectorAll("input")) box.checked = true;
    this.plan = plan;
    this.narrow();
  }

  choose(plan) {
    const { fronts, frontOf } = this.study;
    const place = this.along("x").indexOf(plan) + 1;
    const label = plan !== null && fronts.length > 1 && [" · ", isolated(fronts[frontOf[plan]].label)];
    this.plan = plan;
    setChildren(
      byId("position"),
      place ? `Plan ${numberText(place)} of ${numberText(this.fitting.length)}` : "No plan",
      label,
    );
    byId("previous").setAttribute("aria-disabled", place <= 1);
    byId("next").setAttribute("aria-disabled", place === this.fitting.length);
    this.plot.mark(plan);
    markChoice(plan);
    this.chosen(plan);
  }
}

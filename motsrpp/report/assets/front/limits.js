// The sliders that narrow the choice.

const SLIDERS = ["duration", "cost", "wait", "latency", "risk", "vehicles", "changes"];
const ROUND_MINUTES = [1, 5, 15, 30, 60];

class Limits {
  /** `changed` is called whenever a slider moves. */
  constructor(study, changed) {
    this.study = study;
    this.sliders = SLIDERS.filter((name) => study.figures[name]?.total).map((name) =>
      this.slider(name, changed),
    );
    setChildren(
      byId("sliders"),
      this.sliders.map(({ row }) => row),
    );
    this.clear();
  }

  // A slider counts round steps, so that it can stop at 6h or 40 km. Its last one is "no limit".
  slider(name, changed) {
    const [low, high] = extent(this.study.figures[name].values, this.study.plans);
    const span = high - low || high || 1;
    const inMinutes = this.study.minutes && name !== "cost";
    const tenths = this.study.geographic ? 0.1 : 0.01; // the finest that is written out
    const step =
      (this.study.figures[name].whole && 1) ||
      (inMinutes && ROUND_MINUTES.find((size) => size >= span / 150)) ||
      Math.max(roundStep(span / 60), tenths);
    const [min, max] = [Math.ceil(low / step), Math.ceil(high / step)];
    const input = html("input", {
      type: "range",
      id: `limit-${name}`,
      min,
      max: Math.max(max, min + 1),
      step: 1,
    });
    const readout = html("span", { "aria-hidden": true });
    input.addEventListener("input", () => {
      this.read();
      changed();
    });
    return {
      name,
      step,
      input,
      readout,
      row: html("label", {}, html("span", {}, this.study.figures[name].short), input, readout),
    };
  }

  read() {
    for (const slider of this.sliders) {
      const { name, step, input, readout } = slider;
      slider.limit = input.value === input.max ? Infinity : Number((input.value * step).toPrecision(12));
      readout.textContent =
        slider.limit === Infinity ? "no limit" : `≤ ${this.study.words.figure(name, slider.limit)}`;
      input.setAttribute("aria-valuetext", readout.textContent);
    }
  }

  clear() {
    for (const { input } of this.sliders) input.value = input.max;
    this.read();
  }

  get active() {
    return this.sliders.some(({ limit }) => limit < Infinity);
  }

  allows(plan) {
    return this.sliders.every(({ name, limit }) => this.study.figures[name].values[plan] <= limit);
  }

  /** Of `plans`, the one that tsrpp-pick takes under these limits. See Request.preference in choice.py. */
  preferred(plans) {
    const { figures, ranking, objectives, fixedProfit } = this.study;
    const limited = this.sliders
      .filter(({ limit }) => limit < Infinity)
      .map(({ name }) => (name === "wait" ? "latency" : name));
    const isFree = (name) => objectives.includes(name) && name !== "profit" && !limited.includes(name);
    const names = Object.keys(ranking);
    const keys = [(fixedProfit && names.find(isFree)) || this.study.richest, ...names];
    const isBetter = (a, b) => {
      const name = keys.find((key) => figures[key].values[a] !== figures[key].values[b]);
      return name && ranking[name] * (figures[name].values[a] - figures[name].values[b]) < 0;
    };
    return plans.length ? plans.reduce((best, plan) => (isBetter(plan, best) ? plan : best)) : null;
  }
}

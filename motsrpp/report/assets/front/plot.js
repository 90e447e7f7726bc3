// The fronts as a scatter plot.

const MARGIN = { top: 18, right: 14, bottom: 42 };

/** Round ticks for a figure over some plans, and `share`, which places a value from 0 to 1. */
function axisOf(figure, plans, mostTicks) {
  let [low, high] = extent(figure.values, plans).map((value) => value / figure.per);
  const pad = (high - low) * 0.04 || Math.abs(low) * 0.1 || 1;
  [low, high] = [low - pad, high + pad];
  const step = Math.max(roundStep((2.5 * (high - low)) / mostTicks), figure.whole ? 1 : 0);
  const ticks = range(Math.ceil(low / step), Math.floor(high / step) + 1).map((count) => ({
    share: (count * step - low) / (high - low),
    text: tickText(count * step, step),
  }));
  return { ticks, share: (plan) => (figure.values[plan] / figure.per - low) / (high - low) };
}

function tickText(value, step) {
  const [size, letter] = [
    [1e9, "G"],
    [1e6, "M"],
    [1e3, "k"],
  ].find(([size]) => step >= (size > 1e3 ? size / 10 : 1e4)) ?? [1, ""];
  return numberText(value / size, decimalsFor(step / size)) + (value ? letter : "");
}

class Plot {
  /** `choose` is called with the plan that the user points at. */
  constructor(choose) {
    this.element = byId("plot");
    this.tip = byId("plot-tip");
    this.element.addEventListener("click", (event) => {
      const plan = this.planAt(event, 40);
      if (plan !== null) choose(plan);
    });
    this.element.addEventListener(
      "pointermove",
      (event) => event.pointerType === "mouse" && this.hover(event),
    );
    this.element.addEventListener("pointerleave", () => this.hover(null));
    whenResized(byId("plot-frame"), () => this.view && this.draw(this.view));
  }

  /** `view` holds the study, the axes, the plans `shown`, and those of them that are `fitting`. */
  draw(view) {
    this.view = view;
    const { study, axes, shown, fitting, closer } = view;
    const { clientWidth: width, clientHeight: height } = byId("plot-frame");
    if (!width || !study.plans.length) return;
    const framed = [closer ? fitting : [], shown, study.plans].find((plans) => plans.length);
    const y = axisOf(study.figures[axes.y], framed, height / 38);
    const left = 32 + 7 * Math.max(1, ...y.ticks.map(({ text }) => text.length));
    const box = { left, top: MARGIN.top, right: width - MARGIN.right, bottom: height - MARGIN.bottom };
    const x = axisOf(study.figures[axes.x], framed, (box.right - left) / (width < 420 ? 50 : 70));
    const across = (share) => px(left + share * (box.right - left));
    const up = (share) => px(box.bottom - share * (box.bottom - box.top));
    this.box = box;
    this.place = (plan) => [across(x.share(plan)), up(y.share(plan))];
    this.overlay = svg("g");
    this.element.setAttribute("viewBox", `0 0 ${width} ${height}`);
    setChildren(
      this.element,
      x.ticks
        .map(({ share, text }) => [
          svg("path", { class: "grid", d: `M${across(share)} ${box.top}V${box.bottom}` }),
          svg("text", { x: across(share), y: box.bottom + 16, "text-anchor": "middle" }, text),
        ])
        .flat(),
      y.ticks
        .map(({ share, text }) => [
          svg("path", { class: "grid", d: `M${left} ${up(share)}H${box.right}` }),
          svg("text", { x: left - 6, y: up(share) + 4, "text-anchor": "end" }, text),
        ])
        .flat(),
      this.title(axes.x, `translate(${across(0.5)} ${height - 5})`),
      this.title(axes.y, `translate(13 ${up(0.5)}) rotate(-90)`),
      this.points(framed),
      this.letters(),
      this.overlay,
    );
    this.mark(this.chosen ?? null);
  }

  title(name, transform) {
    return svg(
      "text",
      { class: "title", transform, "text-anchor": "middle" },
      this.view.study.figures[name].axis,
    );
  }

  points(framed) {
    const { study, shown, fitting } = this.view;
    const radius = framed.length > 1500 ? 2 : framed.length > 200 ? 3 : 4.5;
    const marker = (plan) => frontShape(study.frontOf[plan])(...this.place(plan), radius);
    const fits = new Set(fitting);
    const excluded = shown.filter((plan) => !fits.has(plan) && this.holds(plan));
    const [colours, colourOf] = this.colouring(framed);
    const paths = colours.map(() => []);
    for (const plan of fitting) paths[colourOf(plan)].push(marker(plan));
    return [
      svg("path", { class: "excluded", d: excluded.map(marker).join("") }),
      ...paths.map(
        (path, index) =>
          path.length && svg("path", { class: "plans", fill: colours[index], d: path.join("") }),
      ),
    ];
  }

  /** The named choices carry their letters. */
  letters() {
    const { choices } = this.view.study;
    const taken = [];
    return choices.map(({ plan }, index) => {
      if (!this.view.shown.includes(plan) || !this.holds(plan)) return null;
      const place = this.place(plan);
      const isFree = (spot) => spot[1] > BADGE && nearest(taken, (other) => other, spot, BADGE_GAP) === null;
      const spot = spotsAround(place).find(isFree);
      taken.push(spot);
      return svg(
        "g",
        { class: "letter" },
        svg("path", { d: lineThrough([place, spot]) + circle(...spot, 8) }),
        svg("text", { class: "number", x: px(spot[0]), y: px(spot[1] + 4) }, choiceLetter(index)),
      );
    });
  }

  /** The colours in use and a plan's place among them. Also draws their key. */
  colouring(framed) {
    const { study, axes } = this.view;
    if (axes.colour === "front") {
      setChildren(byId("ramp"));
      return [study.colours, (plan) => study.frontOf[plan]];
    }
    const { values, title } = study.figures[axes.colour];
    const [low, high] = extent(values, framed);
    const bar = html("i");
    bar.style.background = `linear-gradient(to right, ${study.ramp})`;
    const end = (value) => html("span", {}, study.words.figure(axes.colour, value));
    setChildren(byId("ramp"), html("span", {}, `${title}:`), html("span", {}, end(low), bar, end(high)));
    return [
      study.ramp,
      (plan) => Math.round(((values[plan] - low) / (high - low || 1)) * (study.ramp.length - 1)),
    ];
  }

  holds(plan) {
    const [x, y] = this.place(plan);
    return x >= this.box.left && x <= this.box.right && y >= this.box.top && y <= this.box.bottom;
  }

  /** Ring the chosen plan, with a guide to each axis. */
  mark(plan) {
    this.chosen = plan;
    if (!this.overlay) return;
    this.ring = svg("path", { class: "ring" });
    setChildren(this.overlay, this.ring);
    if (plan === null || !this.holds(plan)) return;
    const [x, y] = this.place(plan);
    this.overlay.append(
      svg("path", { class: "guides", d: `M${this.box.left} ${y}H${x}V${this.box.bottom}` }),
      svg("circle", { class: "chosen", cx: x, cy: y, r: 8 }),
    );
  }

  planAt(event, reach) {
    return nearest(this.view.fitting, this.place, pointerAt(event, this.element), reach);
  }

  hover(event) {
    const plan = event && this.planAt(event, 40);
    this.element.classList.toggle("pointing", plan !== null);
    this.ring?.setAttribute("d", plan === null ? "" : circle(...this.place(plan), 6));
    this.tip.hidden = true;
    if (plan === null) return;
    const { figures, fronts, frontOf, words } = this.view.study;
    const lines = Object.entries(figures)
      .filter(([name, { total }]) => total || Object.values(this.view.axes).includes(name))
      .map(([name, { title, values }]) => `${title}: ${words.figure(name, values[plan])}`);
    showTip(this.tip, this.place(plan), [
      fronts.length > 1 && isolated(fronts[frontOf[plan]].label),
      ...lines,
    ]);
  }
}

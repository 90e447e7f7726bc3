// The chosen plan's routes among all the jobs.

const MOST_NUMBERED = 60; // stops in sight; past this they are plain dots
const BADGE = 9.5;
const PRINTED_MAP = [760, 290];

class RouteMap {
  /** `picked` is called with the site that the user clicks, or null. */
  constructor(tiles, picked) {
    this.tiles = tiles;
    this.element = byId("map");
    this.tip = byId("map-tip");
    this.camera = new Camera(this.element, () => this.drawSoon());
    this.element.addEventListener(
      "click",
      (event) => this.camera.travelled < CLICK_SLACK && picked(this.siteAt(event)),
    );
    this.element.addEventListener("pointermove", (event) => {
      if (event.pointerType === "mouse" && !event.buttons) this.point(this.siteAt(event) ?? this.marked);
    });
    this.element.addEventListener("pointerleave", () => this.point(this.marked));
    byId("zoom-in").onclick = () => this.camera.zoom(2);
    byId("zoom-out").onclick = () => this.camera.zoom(0.5);
    byId("zoom-all").onclick = () => this.camera.showAll();
    byId("zoom-fit").onclick = () => this.camera.frame(this.routeBounds);
    // Paper is wider than a phone. Tiles for a new view would not arrive in time.
    addEventListener("beforeprint", () => this.tiled || this.draw(...PRINTED_MAP));
    addEventListener("afterprint", () => this.draw());
    whenResized(byId("map-frame"), () => this.draw());
  }

  bounds(sites) {
    return [...extent(this.study.map.x, sites), ...extent(this.study.map.y, sites)];
  }

  show(study, schedules, unserved) {
    const isNew = study !== this.study;
    Object.assign(this, { study, schedules, unserved, marked: null });
    if (!study.map) return;
    // A job that is set aside may lie far off, and must not shrink the rest.
    if (isNew) this.camera.reset(this.bounds(range(0, study.firstAside)));
    // A day's route is followed from plan to plan. A benchmark's is seen against the whole instance.
    const follows = isNew ? study.geographic : this.camera.framed === this.routeBounds;
    const visited = [...schedules.map(({ depot }) => depot), ...allVisits(schedules).map(({ node }) => node)];
    this.routeBounds = visited.length ? this.bounds(visited) : [...this.camera.world];
    if (follows) this.camera.framed = this.routeBounds;
    this.aside = range(study.firstAside, study.sites.id.length);
    byId("zoom-fit").hidden = !schedules.length;
    setText("map-note", [study.map.note, this.tiled && this.tiles.attribution].filter(Boolean).join(" "));
    this.drawLegend();
    this.draw();
  }

  get tiled() {
    return this.tiles && this.study?.geographic;
  }

  drawLegend() {
    const { study, schedules } = this;
    const entry = (shape, attributes, text) => html("span", {}, swatch(shape, attributes), text);
    setChildren(
      byId("map-legend"),
      entry(square, { class: "base" }, "Depot"),
      study.ends.length && entry(diamond, { class: "base" }, "End"),
      schedules.map(({ colour, name }) => entry(circle, { fill: colour }, isolated(name))),
      this.unserved.length && entry(circle, { class: "unserved" }, schedules.length ? "Not served" : "Job"),
      this.aside.length && entry(cross, { class: "aside" }, "Set aside"),
    );
  }

  drawSoon() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  draw(width = byId("map-frame").clientWidth, height = byId("map-frame").clientHeight) {
    const { study, camera } = this;
    if (!study?.map || !width) return;
    camera.resize(width, height);
    const { toScreen } = camera;
    this.places = study.map.x.map((x, site) => toScreen(x, study.map.y[site]));
    this.element.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.element.classList.toggle("zoomed", !camera.framed);
    byId("zoom-fit").setAttribute("aria-pressed", camera.framed === this.routeBounds);
    byId("zoom-all").setAttribute("aria-pressed", camera.framed === camera.world);
    if (this.tiled) drawTiles(byId("map-tiles"), this.tiles.template, camera, study.map.earthRadius);
    else setChildren(byId("map-tiles"));
    const crowd = this.places.filter((place) => camera.sees(place)).length;
    const radius = px(clamp(Math.sqrt((width * height) / (crowd || 1)) / 9, 0.8, 3.5));
    this.ring = svg("path", { class: "ring" });
    setChildren(
      byId("map-marks"),
      this.markers(this.unserved, circle, radius, { class: radius < 2 ? "unserved crowded" : "unserved" }),
      this.markers(this.aside, cross, 4, { class: "aside" }),
      this.schedules.map((day) => this.route(day, radius)),
      this.markers(study.depots, square, 8, { class: "base" }),
      this.markers(study.ends, diamond, 8, { class: "base" }),
      this.badges([...study.depots, ...study.ends]),
      this.scaleBar(),
      this.ring,
    );
    this.point(this.marked);
  }

  markers(sites, shape, radius, attributes) {
    const seen = sites.map((site) => this.places[site]).filter((place) => this.camera.sees(place));
    return svg("path", { ...attributes, d: seen.map((place) => shape(...place, radius)).join("") });
  }

  route({ depot, visits, colour }, radius) {
    const points = [depot, ...visits.map(({ node }) => node)].map((site) => this.places[site]);
    const isLong = ([x, y], leg) => Math.hypot(x - points[leg][0], y - points[leg][1]) > 45;
    const arrows = points
      .slice(1)
      .map((point, leg) => (isLong(point, leg) ? arrowhead(points[leg], point) : ""));
    const d = `M${points.map(([x, y]) => `${px(x)} ${px(y)}`).join("L")}`;
    const jobs = visits.filter(({ isJob }) => isJob).map(({ node }) => node);
    return svg(
      "g",
      { class: "route", fill: colour },
      svg("path", { class: "line", stroke: colour, "stroke-width": px(radius * 0.65), d }),
      svg("path", { d: arrows.join("") }),
      radius > 1 && this.markers(jobs, circle, radius, {}),
    );
  }

  /** The stops' numbers, where they hide neither each other nor a base. Zooming in shows more. */
  badges(bases) {
    const stops = this.schedules.flatMap(({ visits, colour }) =>
      visits.flatMap(({ node, isJob }, stop) =>
        isJob && this.camera.sees(this.places[node]) ? { node, stop, colour } : [],
      ),
    );
    if (stops.length > MOST_NUMBERED) return [];
    const taken = [...bases];
    return stops.map(({ node, stop, colour }) => {
      const [x, y] = this.places[node];
      if (nearest(taken, (site) => this.places[site], [x, y], 1.5 * BADGE) !== null) return null;
      taken.push(node);
      return svg(
        "g",
        { transform: `translate(${px(x)} ${px(y)})` },
        svg("circle", { class: "badge", r: stop < 99 ? BADGE : BADGE + 3, fill: colour }),
        svg("text", { class: "number", y: 4 }, String(stop + 1)),
      );
    });
  }

  scaleBar() {
    const { camera } = this;
    const { earthRadius } = this.study.map;
    // Mercator stretches lengths by the secant of the latitude.
    const perPixel = 1 / camera.scale / (earthRadius ? Math.cosh(camera.centre[1] / earthRadius) : 1);
    const length = roundStep(120 * perPixel);
    const [value, unit] = !earthRadius
      ? [length, length === 1 ? "unit" : "units"]
      : length < 1
        ? [1000 * length, "m"]
        : [length, "km"];
    const y = camera.height - 9;
    return [
      svg("path", { class: "scale", d: `M10 ${y - 5}v5h${px(length / perPixel)}v-5` }),
      svg("text", { class: "halo", x: 16, y: y - 5 }, `${numberText(value, decimalsFor(value))} ${unit}`),
    ];
  }

  siteAt(event) {
    return nearest(this.places.keys(), (site) => this.places[site], pointerAt(event, this.element), 20);
  }

  /** Keep a site ringed, and bring it into sight. */
  mark(site) {
    this.marked = site;
    if (!this.study.map) return;
    const isHidden = site !== null && !this.camera.sees(this.places[site], -20);
    if (isHidden) this.camera.moveTo([this.study.map.x[site], this.study.map.y[site]]);
    else this.point(site);
  }

  point(site) {
    const isSeen = site !== null && this.camera.sees(this.places[site]);
    this.element.classList.toggle("pointing", isSeen && site !== this.marked);
    this.ring.setAttribute("d", isSeen ? circle(...this.places[site], 12) : "");
    this.tip.hidden = true;
    if (isSeen) showTip(this.tip, this.places[site], this.describe(site));
  }

  describe(site) {
    const { sites, words, firstAside, asideReasons, size, ends } = this.study;
    const name = html("strong", {}, isolated(sites.id[site]));
    if (site === 0 || (site > size && site < firstAside))
      return [name, ends.includes(site) ? "End" : "Depot"];
    const day = this.schedules.find(({ visits }) => visits.some(({ node }) => node === site));
    const visits = day?.visits;
    const stop = visits?.findIndex(({ node }) => node === site);
    const status = visits
      ? `Stop ${stop + 1}, starts at ${words.moment(visits[stop].start)}`
      : site >= firstAside
        ? `Set aside: ${asideReasons[site - firstAside]}`
        : this.schedules.length && "Not served";
    const extras = (sites.extra[site] ?? []).slice(0, 2).map(([, text]) => isolated(text));
    return [name, ...extras, `Profit ${numberText(sites.profit[site])}`, this.study.named && day && isolated(day.name), status];
  }
}

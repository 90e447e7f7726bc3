// The map on the screen: it follows the chosen plan, and answers the pointer.

const PRINTED_MAP = [760, 290];
const PRINTED_TEAM_MAP = [760, 440];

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
    addEventListener("beforeprint", () => {
      if (!this.tiled) this.draw(...(this.scene?.schedules.length > 1 ? PRINTED_TEAM_MAP : PRINTED_MAP));
    });
    addEventListener("afterprint", () => this.draw());
    whenResized(byId("map-frame"), () => this.draw());
  }

  /** `scene` is a Drawing's. With `reframe`, the map goes to its routes wherever the user left it. */
  show(scene, reframe) {
    const { study, schedules } = scene;
    const isNew = study !== this.study;
    Object.assign(this, { study, scene, marked: null });
    if (!study.map) return;
    if (isNew) {
      // A job that is set aside may lie far off, and must not shrink the rest.
      this.camera.reset(boundsOf(study, range(0, study.nodes), schedules));
      defineStreets(study.roads);
    }
    // A day's route is followed from plan to plan. A benchmark's is seen against the whole instance.
    const follows = isNew ? study.geographic : reframe || this.camera.framed === this.routeBounds;
    this.routeBounds = schedules.length ? routeBoundsOf(study, schedules) : [...this.camera.world];
    if (follows) this.camera.framed = this.routeBounds;
    byId("zoom-fit").hidden = !schedules.length;
    this.drawLegend();
    this.draw();
  }

  get tiled() {
    return this.tiles && this.study?.geographic;
  }

  drawLegend() {
    const { study, schedules, unserved, alone } = this.scene;
    const entry = (shape, attributes, text) => html("span", {}, swatch(shape, attributes), text);
    const people = new Map(schedules.map(({ name, colour }) => [name, colour]));
    setChildren(
      byId("map-legend"),
      entry(square, { class: "base" }, study.workday && study.depots.length > 1 ? "Start" : "Depot"),
      study.ends.length && entry(diamond, { class: "base" }, "End"),
      [...people].map(([name, colour]) => entry(circle, { fill: colour }, isolated(name))),
      unserved.length && entry(circle, { class: "unserved" }, study.plans.length ? "Not served" : "Job"),
      !alone &&
        study.aside.some((site) => isPlaced(study, site)) &&
        entry(cross, { class: "aside" }, "Set aside"),
    );
  }

  drawSoon() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  draw(width = byId("map-frame").clientWidth, height = byId("map-frame").clientHeight) {
    const { study, camera } = this;
    if (!study?.map || !width) return;
    camera.resize(width, height - SCALE_STRIP);
    this.element.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.element.classList.toggle("zoomed", !camera.framed);
    byId("zoom-fit").setAttribute("aria-pressed", camera.framed === this.routeBounds);
    byId("zoom-all").setAttribute("aria-pressed", camera.framed === camera.world);
    if (this.tiled) drawTiles(byId("map-tiles"), this.tiles.template, camera, study.map.earthRadius);
    else setChildren(byId("map-tiles"));
    this.drawing = new Drawing(camera, this.scene);
    this.ring = svg("path", { class: "ring" });
    setChildren(byId("map-marks"), this.drawing.marks, this.ring);
    const notes = [
      study.map.note,
      this.element.querySelector(".direct") && "A dashed line stands for a way that is not drawn.",
      this.tiled && this.tiles.attribution,
    ];
    const cure = study.workday && this.drawing.cure;
    const hint = cure && html("span", {}, ` ${cure} to see the stops' numbers.`); // not for paper
    setChildren(byId("map-note"), notes.filter(Boolean).join(" "), hint);
    this.point(this.marked);
  }

  /** Where a site is shown: at its number, if it has one. */
  spotOf(site) {
    return this.drawing.spotOf.get(site) ?? this.drawing.places[site];
  }

  siteAt(event) {
    const { study, schedules, unserved, alone } = this.scene;
    const [at, { places, spotOf, bases }] = [pointerAt(event, this.element), this.drawing];
    const visited = allVisits(schedules).map(({ node }) => node);
    const shown = [...bases.depots, ...bases.ends, ...visited, ...unserved, ...(alone ? [] : study.aside)];
    return (
      nearest(spotOf.keys(), (site) => spotOf.get(site), at, BADGE + 1) ??
      nearest(shown, (site) => places[site], at, 20)
    );
  }

  /** Keep a site ringed, and bring it into sight. */
  mark(site) {
    if (!this.study.map) return;
    this.marked = site !== null && isPlaced(this.study, site) ? site : null;
    const isHidden = this.marked !== null && !this.camera.sees(this.drawing.places[site], -20);
    if (isHidden) this.camera.moveTo([this.study.map.x[site], this.study.map.y[site]]);
    else this.point(this.marked);
  }

  /** Fade every route but that of `who`, or none. */
  stress(who) {
    for (const route of this.element.querySelectorAll(".route")) {
      route.classList.toggle("faint", Boolean(who) && route.dataset.route !== who);
    }
  }

  /** Ring a site for now, and say what it is. */
  point(site) {
    if (!this.study.map) return;
    const isSeen = site !== null && this.camera.sees(this.spotOf(site), 0);
    this.element.classList.toggle("pointing", isSeen && site !== this.marked);
    this.ring.setAttribute("d", isSeen ? circle(...this.spotOf(site), 12) : "");
    this.tip.hidden = true;
    if (isSeen) showTip(this.tip, this.spotOf(site), describeSite(this.study, this.scene.schedules, site));
  }
}

const isPlaced = ({ map }, site) => Boolean(map) && map.x[site] !== null;

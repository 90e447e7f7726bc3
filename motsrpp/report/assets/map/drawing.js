// What a map shows: routes among the jobs, and a scale. The screen's map and each printed sheet's are one each.

const MOST_NUMBERED = 60; // stops in sight; past this they are plain dots
const MOST_NUMBERED_AT_WORK = 130;
const SCALE_STRIP = 24; // pixels below the map, so that nothing covers the scale

class Drawing {
  /** `view` is a View, and `scene` holds the study, the `schedules` shown and the `unserved` jobs. */
  constructor(view, scene) {
    Object.assign(this, scene, { view });
    const { map, aside, roads } = this.study;
    const { toScreen } = view;
    this.places = map.x.map((x, site) => (x === null ? [NaN, NaN] : toScreen(x, map.y[site])));
    const crowd = this.places.filter((place) => view.sees(place)).length;
    const radius = px(clamp(Math.sqrt((view.width * view.height) / (crowd || 1)) / 9, 0.8, 3.5));
    const { marks, spotOf } = this.badges();
    this.spotOf = spotOf;
    this.marks = [
      roads && streetsIn(view, roads),
      this.markers(this.unserved, circle, radius, { class: radius < 2 ? "unserved crowded" : "unserved" }),
      this.markers(this.alone ? [] : aside, cross, 4, { class: "aside" }),
      ...this.schedules.map((day) => this.route(day, radius)),
      this.markers(this.bases.depots, square, 8, { class: "base" }),
      this.markers(this.bases.ends, diamond, 8, { class: "base" }),
      ...marks,
      ...this.scaleStrip(),
    ];
  }

  get bases() {
    const { depots, ends } = this.study;
    const used = new Set(this.schedules.flatMap(({ depot, visits }) => [depot, visits.at(-1).node]));
    const shown = (sites) => sites.filter((site) => !this.alone || used.has(site));
    return { depots: shown(depots), ends: shown(ends) };
  }

  markers(sites, shape, radius, attributes) {
    const seen = sites.map((site) => this.places[site]).filter((place) => this.view.sees(place));
    return svg("path", { ...attributes, d: seen.map((place) => shape(...place, radius)).join("") });
  }

  route({ who, visits, colour }, radius) {
    const { roads } = this.study;
    const { toScreen } = this.view;
    const legs = visits.map(({ from, node, isOver }) => {
      const way = roads && wayOf(roads, from, node);
      const points = [this.places[from], ...(way ?? []).map((at) => toScreen(...at)), this.places[node]];
      return { points, kind: `line${isOver ? " made" : ""}${roads && !way ? " direct" : ""}` };
    });
    const width = px(radius * (roads ? 0.85 : 0.65));
    const lines = [...grouped(legs, ({ kind }) => kind)].map(([kind, some]) => {
      const isJoined = (index) => index && some[index - 1].points.at(-1) === some[index].points[0];
      const parts = some.map(({ points }, index) =>
        isJoined(index) ? `L${lineThrough(points.slice(1)).slice(1)}` : lineThrough(points),
      );
      return svg("path", { class: kind, stroke: colour, "stroke-width": width, d: parts.join("") });
    });
    const jobs = visits.filter(({ isJob }) => isJob).map(({ node }) => node);
    return svg(
      "g",
      { class: "route", "data-route": who, fill: colour },
      lines,
      svg("path", { d: legs.map(({ points }) => arrowhead(points)).join("") }),
      radius > 1 && this.markers(jobs, circle, radius, {}),
    );
  }

  /** The stops' numbers, unless too many are in sight. Several days' numbers would repeat in one colour. */
  badges() {
    const { view, places, schedules } = this;
    const stops = schedules.flatMap(({ visits, colour }) =>
      visits
        .filter(({ node, isJob }) => isJob && view.sees(places[node], 0))
        .map((visit) => ({ ...visit, colour, place: places[visit.node] })),
    );
    const room = (view.width * view.height) / (3 * BADGE_GAP ** 2);
    const most = this.study.workday ? clamp(room, MOST_NUMBERED, MOST_NUMBERED_AT_WORK) : MOST_NUMBERED;
    const bases = Object.values(this.bases).flatMap((sites) => sites.map((site) => places[site]));
    const isWeek = new Set(schedules.map(({ date }) => date)).size > 1;
    this.cure = (isWeek && "Choose a day") || (stops.length > most && "Zoom in or choose a technician");
    return badgesOf(this.cure ? [] : stops, bases, (spot) => view.sees(spot, -BADGE));
  }

  scaleStrip() {
    const { width, height, scale, centre } = this.view;
    const { map, roads } = this.study;
    // Mercator stretches lengths by the secant of the latitude.
    const perPixel = 1 / scale / (map.earthRadius ? Math.cosh(centre[1] / map.earthRadius) : 1);
    const length = roundStep(Math.min(120, width / 4) * perPixel);
    const [value, unit] = !map.earthRadius
      ? [length, length === 1 ? "unit" : "units"]
      : length < 1
        ? [1000 * length, "m"]
        : [length, "km"];
    const [bar, y] = [px(length / perPixel), height + SCALE_STRIP - 7];
    const text = `${numberText(value, decimalsFor(value))} ${unit}`;
    return [
      svg("rect", { class: "strip", y: height, width, height: SCALE_STRIP }),
      svg("path", { class: "scale", d: `M4 ${y - 6}v6h${bar}v-6` }),
      svg("text", { class: "scale-length", x: bar + 10, y }, text),
      roads && svg("text", { class: "credit", x: width - 4, y }, roads.credit),
    ];
  }
}

/** [west, east, south, north] round some sites, and round the roads that `schedules` take. */
function boundsOf({ map, roads }, sites, schedules = []) {
  const ways = roads ? allVisits(schedules).flatMap(({ from, node }) => wayOf(roads, from, node) ?? []) : [];
  const points = [...sites.map((site) => [map.x[site], map.y[site]]), ...ways];
  const along = (axis) => points.map((point) => point[axis]);
  return [0, 1].flatMap((axis) => extent(along(axis), points.keys()));
}

const routeBoundsOf = (study, schedules) =>
  boundsOf(
    study,
    allVisits(schedules).flatMap(({ from, node }) => [from, node]),
    schedules,
  );

/** A map of one technician's day that does not move. */
function stillMap(study, day, width, height) {
  const view = new View();
  view.reset(routeBoundsOf(study, [day]));
  view.resize(width, height - SCALE_STRIP);
  const { marks } = new Drawing(view, { study, schedules: [day], unserved: [], alone: true });
  return svg("svg", { class: "sheet-map", viewBox: `0 0 ${width} ${height}` }, marks);
}

// Room for every stop's number. pictures/badges.py does the same for still pictures.

const BADGE = 9.5;
const BADGE_GAP = 2 * BADGE + 1;
const MOST_RINGS = 12;

/** For each of `places`, the nearest spot that `isInside` and is clear of `taken` and of the others. */
function badgeSpots(places, taken, isInside) {
  const spots = [...taken];
  const isFree = (spot) => isInside(spot) && nearest(spots, (other) => other, spot, BADGE_GAP) === null;
  const claim = (spot) => (spots.push(spot), spot);
  // Those that can stay do so first, or a moved one would push them off their places.
  const staying = places.map((place) => isFree(place) && claim(place));
  return places.map((place, index) => staying[index] || claim(spotsAround(place).find(isFree) ?? place));
}

function spotsAround([x, y]) {
  return range(2, MOST_RINGS).flatMap((ring) =>
    range(0, 6 * ring).map((step) => {
      const [angle, reach] = [(Math.PI * step) / (3 * ring), (ring * BADGE_GAP) / 2 + 1];
      return [x + reach * Math.sin(angle), y - reach * Math.cos(angle)];
    }),
  );
}

/** The numbers of `stops`. One that had to move is tied to its place by a thin line. */
function badgesOf(stops, taken, isInside) {
  const places = stops.map(({ place }) => place);
  const spots = badgeSpots(places, taken, isInside);
  const leaders = stops.map(
    ({ place, colour }, index) =>
      place !== spots[index] &&
      svg("path", { class: "leader", stroke: colour, d: lineThrough([place, spots[index]]) }),
  );
  const badges = stops.map(({ node, number, colour, isOver }, index) =>
    svg(
      "g",
      {
        class: isOver ? "made" : "",
        color: colour,
        "data-site": node,
        transform: `translate(${spots[index].map(px)})`,
      },
      svg("circle", { class: "badge", r: number < 100 ? BADGE : BADGE + 3, fill: colour }),
      svg("text", { class: "number", y: 4 }, String(number)),
    ),
  );
  const spotOf = new Map(stops.map(({ node }, index) => [node, spots[index]]));
  return { marks: [...leaders, ...badges], spotOf };
}

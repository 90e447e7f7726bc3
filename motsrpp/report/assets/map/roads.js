// Streets, water and the way that each leg takes, as roads.py wrote them for tsrpp-report --osm.

async function loadRoads({ columns, ...roads }) {
  const { origin, target, firstPoint, steps, ...layers } = await unpackedColumns(columns);
  const shapesIn = (bytes) => new TextDecoder().decode(bytes).split("\n");
  const paths = Object.entries(layers).flatMap(([name, bytes]) => shapesIn(bytes).map((d) => [name, d]));
  const legOf = new Map([...origin].map((from, leg) => [`${from} ${target[leg]}`, leg]));
  return { ...roads, paths, legOf, firstPoint, steps };
}

/** The points of the map that a leg passes between two sites; null if its way is not known. */
function wayOf({ corner, unit, legOf, firstPoint, steps }, from, to) {
  const leg = legOf.get(`${from} ${to}`);
  if (leg === undefined) return null;
  const signed = (step) => (step % 2 ? -(step + 1) / 2 : step / 2);
  let [x, y] = [0, 0];
  return range(firstPoint[leg], firstPoint[leg + 1]).map((point) => {
    [x, y] = [x + signed(steps[2 * point]), y + signed(steps[2 * point + 1])];
    return [corner[0] + x * unit, corner[1] - y * unit];
  });
}

/** Define the streets once. Each drawing of the map then only places them. */
function defineStreets(roads) {
  setChildren(
    byId("streets"),
    (roads?.paths ?? []).map(([name, d]) => svg("path", { class: name, d })),
  );
}

function streetsIn(camera, { corner, unit }) {
  const transform = `translate(${camera.toScreen(...corner)}) scale(${camera.scale * unit})`;
  const use = svg("use", { href: "#streets", transform });
  use.style.setProperty("--street", clamp(camera.scale / 150, 0.6, 4)); // wider when closer
  return use;
}

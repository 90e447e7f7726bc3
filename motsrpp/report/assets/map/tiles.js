// The background map, drawn only when tsrpp-report was given --tiles.

const TILE_PIXELS = 256;
const DEEPEST_TILES = 19;

/** Make `layer` hold the Web Mercator tiles in sight. Those already there are not fetched again. */
function drawTiles(layer, template, camera, earthRadius) {
  const world = 2 * Math.PI * earthRadius;
  const z = clamp(Math.round(Math.log2((world * camera.scale) / TILE_PIXELS)), 0, DEEPEST_TILES);
  const count = 2 ** z;
  const size = (world * camera.scale) / count;
  const [left, top] = camera.toScreen(-world / 2, world / 2);
  const inSight = (from, length) => range(Math.floor(-from / size), Math.ceil((length - from) / size));
  const stale = new Map([...layer.children].map((image) => [image.dataset.tile, image]));
  for (const y of inSight(top, camera.height).filter((row) => row >= 0 && row < count)) {
    for (const column of inSight(left, camera.width)) {
      const key = `${z}/${column}/${y}`;
      const x = ((column % count) + count) % count; // the world repeats past 180°
      const href = template.replaceAll("{z}", z).replaceAll("{x}", x).replaceAll("{y}", y);
      const image = stale.get(key) ?? layer.appendChild(tileImage(key, href));
      filled(
        image,
        { x: left + column * size, y: top + y * size, width: size + 0.5, height: size + 0.5 },
        [],
      );
      stale.delete(key);
    }
  }
  for (const image of stale.values()) image.remove();
}

function tileImage(key, href) {
  const image = svg("image", { "data-tile": key, href });
  image.addEventListener("error", () => image.setAttribute("visibility", "hidden")); // offline: a plain map
  return image;
}

// Markers as path data. Thousands of them share one <path>, which keeps large fronts quick.

const px = (value) => Math.round(value * 10) / 10;

function polygon(corners) {
  return (x, y, r) => `M${corners.map(([dx, dy]) => `${px(x + dx * r)} ${px(y + dy * r)}`).join("L")}Z`;
}

const circle = (x, y, r) => `M${px(x - r)} ${px(y)}a${r} ${r} 0 1 1 ${2 * r} 0a${r} ${r} 0 1 1 ${-2 * r} 0`;
const cross = (x, y, r) => `M${px(x - r)} ${px(y - r)}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`;
const square = polygon([
  [-0.9, -0.9],
  [0.9, -0.9],
  [0.9, 0.9],
  [-0.9, 0.9],
]);
const diamond = polygon([
  [0, -1.25],
  [1.25, 0],
  [0, 1.25],
  [-1.25, 0],
]);
const triangle = polygon([
  [0, -1.25],
  [1.2, 0.9],
  [-1.2, 0.9],
]);
const wedge = polygon([
  [0, 1.25],
  [-1.2, -0.9],
  [1.2, -0.9],
]);

const FRONT_SHAPES = [circle, triangle, square, diamond, wedge];
const frontShape = (front) => FRONT_SHAPES[front % FRONT_SHAPES.length];

const lineThrough = (points) => `M${points.map(([x, y]) => `${px(x)} ${px(y)}`).join("L")}`;

/** An arrowhead halfway along a line through `points`, if that is long enough for one. */
function arrowhead(points) {
  const lengths = points.slice(1).map(([x, y], part) => Math.hypot(x - points[part][0], y - points[part][1]));
  let [part, ahead] = [0, sumOf(lengths, (length) => length) / 2];
  if (ahead < 22) return "";
  while (ahead > lengths[part]) ahead -= lengths[part++];
  const [[x0, y0], [x1, y1]] = points.slice(part, part + 2);
  const [dx, dy] = [(x1 - x0) / lengths[part], (y1 - y0) / lengths[part]];
  const corners = [
    [dx, dy],
    [-dx - 0.8 * dy, -dy + 0.8 * dx],
    [-dx + 0.8 * dy, -dy - 0.8 * dx],
  ];
  return polygon(corners)(x0 + dx * ahead, y0 + dy * ahead, 5);
}

/** A marker for a legend. */
const swatch = (shape, attributes) =>
  svg(
    "svg",
    { class: "swatch", viewBox: "0 0 14 14", "aria-hidden": true },
    svg("path", { d: shape(7, 7, 5), ...attributes }),
  );

/** Of `items`, the one whose `place` is nearest to a point and within `reach` of it, or null. */
function nearest(items, place, [x, y], reach) {
  let found = null;
  for (const item of items) {
    const [itemX, itemY] = place(item);
    const gap = Math.hypot(itemX - x, itemY - y);
    if (gap < reach) [found, reach] = [item, gap];
  }
  return found;
}

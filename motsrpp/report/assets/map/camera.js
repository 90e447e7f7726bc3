// Which part of the map is in sight, and the gestures and keys that change it.

const MAP_PADDING = 30;
const CLICK_SLACK = 6; // pixels that a click may travel
const MOST_ZOOM = 1e5;
const MOST_FRAMED_ZOOM = 30; // a short route keeps some surroundings

/** One `scale` serves both axes, so the aspect is true. */
class View {
  /** Start again over `world`, which is [west, east, south, north]. */
  reset(world) {
    this.world = this.framed = world;
  }

  resize(width, height) {
    [this.width, this.height] = [width, height];
    if (!this.framed) return;
    this.centre = middleOf(this.framed);
    // A route may follow a road beyond the outermost jobs.
    this.factor = Math.min(this.scaleFor(this.framed) / this.scaleFor(this.world), MOST_FRAMED_ZOOM);
  }

  scaleFor([west, east, south, north]) {
    const scale = Math.min(
      (this.width - 2 * MAP_PADDING) / (east - west),
      (this.height - 2 * MAP_PADDING) / (north - south),
    );
    return Number.isFinite(scale) ? scale : 100; // all in one spot
  }

  /** Pixels to a unit of the map. */
  get scale() {
    return this.scaleFor(this.world) * this.factor;
  }

  /** A function from a point of the map to one of the screen. */
  get toScreen() {
    const { scale, width, height, centre } = this;
    return (x, y) => [width / 2 + (x - centre[0]) * scale, height / 2 - (y - centre[1]) * scale];
  }

  sees([x, y], margin = 12) {
    return x > -margin && y > -margin && x < this.width + margin && y < this.height + margin;
  }
}

class Camera extends View {
  /** `moved` is called after each change. */
  constructor(element, moved) {
    super();
    this.element = element;
    this.moved = moved;
    this.pointers = new Map();
    element.addEventListener("pointerdown", (event) => this.press(event));
    element.addEventListener("pointermove", (event) => this.drag(event));
    for (const type of ["pointerup", "pointercancel"]) {
      element.addEventListener(type, (event) => this.pointers.delete(event.pointerId));
    }
    element.addEventListener("dblclick", (event) => this.zoom(2, pointerAt(event, element)));
    element.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    onKeys(element, {
      ArrowLeft: () => this.pan(60, 0),
      ArrowRight: () => this.pan(-60, 0),
      ArrowUp: () => this.pan(0, 60),
      ArrowDown: () => this.pan(0, -60),
      "+": () => this.zoom(2),
      "=": () => this.zoom(2),
      "-": () => this.zoom(0.5),
      0: () => this.showAll(),
    });
  }

  moveTo([x, y], factor = this.factor) {
    const [west, east, south, north] = this.world;
    this.factor = clamp(factor, 1, MOST_ZOOM);
    this.centre = [clamp(x, west, east), clamp(y, south, north)];
    this.frame(this.factor === 1 ? this.world : null);
  }

  showAll() {
    this.frame(this.world);
  }

  /** Keep `bounds` in sight at any size, until the user moves the map and they become null. */
  frame(bounds) {
    this.framed = bounds;
    this.moved();
  }

  pan(right, down) {
    this.moveTo([this.centre[0] - right / this.scale, this.centre[1] + down / this.scale]);
  }

  /** Zoom, keeping one point of the screen where it is. */
  zoom(times, [x, y] = [this.width / 2, this.height / 2]) {
    const factor = clamp(this.factor * times, 1, MOST_ZOOM);
    const shift = (1 - this.factor / factor) / this.scale;
    this.moveTo(
      [this.centre[0] + (x - this.width / 2) * shift, this.centre[1] - (y - this.height / 2) * shift],
      factor,
    );
  }

  // A plain wheel scrolls the page. A trackpad's pinch arrives with the Ctrl key set.
  wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoom(2 ** clamp(-event.deltaY / 100, -1, 1), pointerAt(event, this.element));
  }

  press(event) {
    if (event.button) return;
    this.element.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, pointerAt(event, this.element));
    this.travelled = 0;
  }

  drag(event) {
    const before = this.pointers.get(event.pointerId);
    if (!before) return;
    const now = pointerAt(event, this.element);
    const other = [...this.pointers.values()].find((point) => point !== before);
    const gap = ([x0, y0], [x1, y1]) => Math.hypot(x1 - x0, y1 - y0);
    this.pointers.set(event.pointerId, now);
    this.travelled += gap(before, now);
    const scrollsPage = this.framed && event.pointerType !== "mouse";
    if (other) this.zoom((gap(now, other) || 1) / (gap(before, other) || 1), other);
    else if (this.travelled >= CLICK_SLACK && !scrollsPage) this.pan(now[0] - before[0], now[1] - before[1]);
  }
}

const middleOf = ([west, east, south, north]) => [(west + east) / 2, (south + north) / 2];

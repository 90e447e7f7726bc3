// Arithmetic for axes and sliders, and numbers as people read them.

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const range = (start, stop) => Array.from({ length: stop - start }, (_, offset) => start + offset);
const sumOf = (items, part) => items.reduce((total, item, index) => total + part(item, index), 0);

/** A Map from each key to the items that have it. */
function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** The least and greatest of `values` at `indices`. */
function extent(values, indices) {
  let [low, high] = [Infinity, -Infinity];
  for (const index of indices) {
    low = Math.min(low, values[index]);
    high = Math.max(high, values[index]);
  }
  return [low, high];
}

/** The greatest of 1, 2, 5, 10, 20 ... (or 0.5, 0.2 ...) that is at most `most`. */
function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
}

const formats = new Map();

function numberText(value, decimals = 2) {
  if (!formats.has(decimals)) {
    formats.set(decimals, new Intl.NumberFormat("en", { maximumFractionDigits: decimals }));
  }
  return formats.get(decimals).format(value || 0); // never "-0"
}

/** Enough decimals to tell apart numbers that are `step` apart. */
const decimalsFor = (step) => clamp(Math.ceil(-Math.log10(step) - 1e-9), 0, 12);

const counted = (count, noun) => `${numberText(count)} ${noun}${count === 1 ? "" : "s"}`;
const twoDigits = (value) => String(value).padStart(2, "0");

// The next two write what formats/times.py writes.

function clockText(minutes) {
  const whole = Math.floor(minutes + 0.5);
  const days = Math.floor(whole / 1440);
  return `${twoDigits(Math.floor(whole / 60) % 24)}:${twoDigits(whole % 60)}${days ? `+${days}d` : ""}`;
}

function durationText(minutes) {
  const whole = Math.floor(minutes + 0.5);
  const [hours, rest] = [Math.floor(whole / 60), whole % 60];
  if (!hours) return `${rest}m`;
  return rest ? `${hours}h${twoDigits(rest)}` : `${hours}h`;
}

/** How one instance writes its lengths of time, moments, distances and figures. */
function wordingOf({ start, minutes, geographic }) {
  const length = (value) => (minutes ? durationText(value) : numberText(value));
  const distance = (value) => (geographic ? `${numberText(value, 1)} km` : numberText(value));
  const wait = (value) => (value < 1440 ? length(value) : counted(Number((value / 1440).toFixed(1)), "day"));
  const money = (value) => numberText(value, Math.abs(value) < 100 ? 2 : 0);
  const byFigure = { cost: distance, latency: length, duration: length, risk: length, wait, net: money };
  return {
    length,
    distance,
    moment: (sinceStart) => (start === null ? length(sinceStart) : clockText(start + sinceStart)),
    figure: (name, value) => (byFigure[name] ?? numberText)(value),
  };
}

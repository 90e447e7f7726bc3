// Making elements. Users' text only ever becomes a text node, never markup.

const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat().filter(Boolean));
  return element;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** The page's policy forbids style attributes, but not this. */
function styled(element, properties) {
  for (const [name, value] of Object.entries(properties)) element.style.setProperty(name, value);
  return element;
}

/** Users' text, kept from reordering its neighbours when it runs right to left. */
const isolated = (text) => html("bdi", {}, text);

function setChildren(element, ...children) {
  element.replaceChildren(...children.flat().filter(Boolean));
}

/** Show `text` in an element, or hide the element when there is none. */
function setText(id, text) {
  byId(id).textContent = text;
  byId(id).hidden = !text;
}

/** Where a pointer event happened, in pixels from the corner of `element`. */
function pointerAt(event, element) {
  const box = element.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** Show `lines` beside a point of the tip's frame, inside that frame. */
function showTip(tip, [x, y], lines) {
  setChildren(
    tip,
    lines.filter(Boolean).map((line) => html("div", {}, line)),
  );
  tip.hidden = false;
  const room = tip.parentElement.clientWidth - tip.offsetWidth;
  const above = y - tip.offsetHeight - 14;
  tip.style.left = `${clamp(x - tip.offsetWidth / 2, 0, room)}px`;
  tip.style.top = `${above < 0 ? y + 14 : above}px`;
}

/** Run `change`, and scroll so that `element` stays where it is on the screen. */
function keepingStill(element, change) {
  const { top } = element.getBoundingClientRect();
  change();
  scrollBy(0, element.getBoundingClientRect().top - top);
}

/** Call `redraw` when the width or height of `frame` changes on screen. */
function whenResized(frame, redraw) {
  new ResizeObserver(() => frame.clientWidth && !matchMedia("print").matches && redraw()).observe(frame);
}

/** Run `actions[key]` for a key pressed on `element`, leaving the browser's own shortcuts alone. */
function onKeys(element, actions) {
  element.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  });
}

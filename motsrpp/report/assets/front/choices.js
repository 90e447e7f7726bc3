// The named choices beside the plot, each with what it gains and gives up. choices.py finds them.

// How to say that a figure is lower, and that it is higher.
const EVERYDAY_CHANGES = {
  profit: ["less profit", "more profit"],
  net: ["less after costs", "more after costs"],
  served: ["fewer job", "more job"],
  changes: ["fewer change", "more change"],
  cost: ["less driving", "more driving"],
  wait: ["less mean wait", "more mean wait"],
  duration: ["shorter day", "longer day"],
  vehicles: ["fewer route", "more route"],
};

/** What `plan` gains over `base` and what it gives up, as two lists of phrases. */
function differences({ figures, words, workday }, plan, base) {
  const [gains, losses] = [[], []];
  for (const [name, { values, sign, total, whole, short }] of Object.entries(figures)) {
    const change = values[plan] - values[base];
    const size = words.figure(name, Math.abs(change));
    if (!total || size === words.figure(name, 0)) continue;
    const plain = ["less", "more"].map((word) => `${word} ${short.toLowerCase()}`);
    const everyday = (workday || whole) && EVERYDAY_CHANGES[name];
    const phrase = (everyday || plain)[Number(change > 0)] + (whole && size !== "1" ? "s" : "");
    (sign * change < 0 ? gains : losses).push(`${size} ${phrase}`);
  }
  return [gains, losses];
}

/** The first choice states its figures, and the others are compared with it. */
function showChoices(study, choose) {
  const { choices, figures, words } = study;
  const entry = ({ plan, title, terms }, index) => {
    const [gains, losses] = differences(study, plan, choices[0].plan);
    const line = (kind, label, phrases) =>
      phrases.length && html("span", { class: kind }, html("b", {}, label), " ", phrases.join(", "));
    const own = Object.entries(figures)
      .filter(([, { total }]) => total)
      .map(([name, { short, values }]) =>
        `${short} ${words.figure(name, values[plan])}`.replaceAll(" ", "\u00a0"),
      );
    const button = html(
      "button",
      { type: "button", "data-plan": plan },
      html(
        "span",
        {},
        html("i", {}, choiceLetter(index)),
        html("strong", {}, title),
        " ",
        html("small", {}, terms),
      ),
      index
        ? [line("gains", "Better than A:", gains), line("losses", "Worse than A:", losses)]
        : html("span", {}, own.join(" · ")),
    );
    button.onclick = () => choose(plan);
    return html("li", {}, button, html("code", {}, commandParts(pickCommand(study, plan))));
  };
  setChildren(byId("choices"), choices.map(entry));
  byId("choices").hidden = !choices.length;
}

const choiceLetter = (index) => String.fromCharCode(65 + index);

function markChoice(plan) {
  for (const button of byId("choices").querySelectorAll("button")) {
    button.setAttribute("aria-pressed", button.dataset.plan === String(plan));
  }
}

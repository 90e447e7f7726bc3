// The command that selects the chosen plan. picking.py decides which form is exact.

const [BY_FIGURES, WITH_SHIFT] = [0, 1];
const FILTERS = { duration: "--shift", profit: "--min-profit" }; // the others are --max-FIGURE

function pickCommand(study, plan) {
  const { source, lines, first, ways } = study.fronts[study.frontOf[plan]];
  const way = Number(ways[plan - first]);
  const flags = study.choices.find((choice) => choice.plan === plan)?.flags;
  if (flags) return ["tsrpp-pick", source.argument, flags].filter(Boolean).join(" ");
  if (way !== BY_FIGURES && way !== WITH_SHIFT) {
    const wanted = [lines.instance, lines.first + plan - first, lines.front].map((line) => `${line}p`);
    return `${source.lines} | sed -n '${wanted.join(";")}' | tsrpp-pick`;
  }
  const [best, ...limited] = study.stated;
  const value = (name) => (study.toCome[name] ?? study.figures[name].values)[plan];
  const filter = (name) => `${FILTERS[name] ?? `--max-${name}`} ${value(name)}`;
  return [
    "tsrpp-pick",
    source.argument,
    way === WITH_SHIFT && filter("duration"),
    ...limited.map(filter),
    `--best ${best}`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** A line breaks before a flag, not inside it. */
const commandParts = (command) => command.split(/(?= --)/).map((part) => html("span", {}, part));

function showCommand(study, plan) {
  byId("picking").hidden = plan === null;
  if (plan === null) return;
  const isPiped = !study.fronts[study.frontOf[plan]].source.argument;
  byId("copy").textContent = "Copy";
  setChildren(byId("command"), commandParts(pickCommand(study, plan)));
  setText(
    "command-note",
    isPiped ? "Pipe into it the stream that this report was made from." : "Run it where the report was made.",
  );
}

byId("copy").onclick = async () => {
  getSelection().selectAllChildren(byId("command"));
  try {
    await navigator.clipboard.writeText(byId("command").textContent);
    byId("copy").textContent = "Copied";
  } catch {
    byId("copy").textContent = "Selected"; // no clipboard on plain http, or no permission
  }
};

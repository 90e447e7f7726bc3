"""What the man pages say of all commands."""

SUMMARY = "plan a repair technician's day when there are more jobs than hours"
DESCRIPTION = """\
The tsrpp commands choose whom to visit and in what order. They return the whole trade-off between
travel cost, customers' waiting and profit, and you pick a plan from it.

An instance is the problem of a day or a week: places, jobs, technicians, rules, and one to three
objectives. A plan, or solution, is a route for each working technician and day. A front is a set of
plans of which none beats another in every objective. A pipeline makes an instance, builds a front,
improves it, and uses it:

  tsrpp-gen | tsrpp-construct | tsrpp-vnd | tsrpp-pick | tsrpp-export

With an OpenStreetMap file, tsrpp-geocode finds the places of street addresses, and tsrpp-roads the
driving times between them. Once a plan is picked, tsrpp-replan takes in the day's news, and
tsrpp-slots finds the times at which a new job could be booked.

The manual is the docs folder of the source. tsrpp-paths says where the examples are."""
FIGURES = {
    "cost": "Travel, with the way back unless the instance is open. In km where places are lat and lon.",
    "latency": "The sum of the served customers' waits until service starts. Times are then in minutes.",
    "profit": "The sum over served customers.",
    "net": "Profit less what the plan costs at the rates per km, hour and day.",
    "changes": "The issued visits that a new plan changes; see tsrpp-replan.",
    "revenue": "Profit less latency.",
    "duration": "The longest technician's day.",
    "risk": "Mean latency plus a multiple of its standard deviation.",
    "vehicles": "Routes in use.",
}
STREAMS = """\
Commands exchange UTF-8 text with one JSON object a line. An instance line opens a block, solution
lines follow, and a front line closes them. A stream holds all that later stages need. Streams can be
saved, joined with cat, and filtered with jq.

Each command reads the files named, else stdin, and works block by block. Data goes to stdout and all
else to stderr; there is no message on success. Empty or cut-off input is an error, so a failure
reaches the end of the pipeline."""
COMMON_OPTIONS = {
    "-o, --output FILE": "Write to FILE, which changes only if the command succeeds.",
    "--seed N": "The same input, flags and seed give the same plans, with any number of --threads.",
    "--time SECONDS": "Search each block for so long. Results then vary from run to run.",
    "--label TEXT": "Name a front, for tsrpp-metrics and tsrpp-report.",
    "--help, --version": "Every command has these.",
}
EXAMPLES = (
    (
        "today's route from a spreadsheet",
        "tsrpp-gen jobs.csv --depot 37.389,-5.984 --start 08:00 --shift 8h | tsrpp-construct | tsrpp-vnd"
        " | tsrpp-pick --best profit",
    ),
    ("measure a benchmark's front", "tsrpp-gen a280 --set 3 | tsrpp-construct | tsrpp-vnd | tsrpp-metrics"),
)
EXIT_STATUS = {
    "0": "Done.",
    "1": "The input is valid, but no plan meets the request, or a check failed.",
    "2": "Bad usage or bad input. One line on stderr names the place and the cure.",
    "3": "An outside service failed.",
}
ENVIRONMENT = {
    "TSRPP_DATA": "Folders, separated by colons, in which tsrpp-gen looks for a benchmark given by name.",
    "XDG_CACHE_HOME": "Its motsrpp folder holds compiled code, prepared maps and downloaded benchmarks "
    "(default: ~/.cache).",
    "NO_COLOR": "If set, nothing is shown in colour.",
}

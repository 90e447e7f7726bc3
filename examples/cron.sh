#!/bin/sh
# Plan today from a job list and the jobs left over, or re-plan it, and publish it whole or not at all.
#
#   cron.sh JOBS FOLDER [tsrpp-gen flags...]
#   cron.sh --replan FOLDER [tsrpp-replan flags...]
#
#   30 6 * * 1-5  /opt/motsrpp/examples/cron.sh /srv/jobs.csv /srv/plans --technicians /srv/team.csv --max-age 5d --best-effort
#
# The plan appears in FOLDER/YYYY-MM-DD, and FOLDER/latest points to it. Optional settings:
#   TSRPP_BIN          the folder of the commands, if they are not on PATH, in ~/.local/bin or beside this script
#   TSRPP_DATE         the day to plan, as YYYY-MM-DD (default: today)
#   TSRPP_EFFORT       how much to search (default: 1)
#   TSRPP_MAX_CHANGES  how many promises a re-plan may break for more profit (default: as few as it can)
#   TSRPP_OSM          an OpenStreetMap extract for road times (default: estimate the travel)
#   TSRPP_OSRM         the URL of a road server, in place of that
#   TZ                 the technicians' time zone (default: this computer's)
#
# It needs python3 for what the shell cannot do in the same way on Linux and macOS. See docs/automation.md.
set -eu

fail() {
    printf '%s: %s\n' "${0##*/}" "$2" >&2
    exit "$1"
}

# Run the Python statements $1, with the other arguments in sys.argv.
py() {
    code=$1
    shift
    python3 -I -S -c "import os, sys; $code" "$@"
}

# Run the Python statements $2 with `day` as the instance line of the stream $1.
ask() {
    py "import json, re, shlex; day = json.loads(open(sys.argv[1], 'rb').readline()); $2" "$1" "$today"
}

# Run a command with its messages in the log, which is shown only if it fails.
logged() {
    "$@" 2>"$draft/log" && return
    status=$?
    cat "$draft/log" >&2
    exit "$status"
}

# Let $1 be a link to $2. A rename replaces the old link in one step.
link() {
    ln -sfn "$2" "$folder/.link"
    py 'os.replace(*sys.argv[1:])' "$folder/.link" "$folder/$1"
}

# Remove the draft, and any run of the day in hand that is not the published one.
tidy() {
    rm -rf "$draft"
    for run in "$folder/.runs/$name".*; do
        [ "$run" = "$folder/$(readlink "$folder/$name")" ] || rm -rf "$run"
    done
}

# Set `carried` to a list of what the last plan left out, or held for today or later if it had several days.
gather_carried() {
    last=$folder/$before carried=$folder/$before/unserved.csv
    [ -f "$last/plan.ndjson" ] || return 0
    dawn=$(ask "$last/plan.ndjson" '
if day.get("dates", [""])[-1] >= sys.argv[2]: print("%d:%02d" % divmod(day["start"], 60))')
    [ -n "$dawn" ] || return 0
    tsrpp-replan "$last/plan.ndjson" --now "$today $dawn" -o "$draft/day.ndjson"
    carried=$draft/carried.csv
    tsrpp-export "$draft/day.ndjson" --format unserved -o "$carried"
}

# Write the day to day.ndjson, and any warnings to log. False when it has no jobs; bad input ends the run.
read_day() {
    if [ -n "$before" ]; then set -- --carry "$carried" "$@"; fi
    set -- --date "$today" "$@" -o "$draft/day.ndjson"
    # A team's own hours may begin before 08:00.
    case " $* " in *" --technicians"*)
        if tsrpp-gen "$jobs" "$@" 2>"$draft/log" && grep -q '"start":[0-9]' "$draft/day.ndjson"; then return; fi
        ;;
    esac
    tsrpp-gen "$jobs" --start 08:00 "$@" 2>"$draft/log" && return
    status=$?
    if [ "$status" = 1 ] && grep -q ': no jobs to plan' "$draft/log"; then return 1; fi
    cat "$draft/log" >&2
    exit "$status"
}

add_roads() {
    if [ -n "${TSRPP_OSM:-}" ]; then set -- --osm "$TSRPP_OSM"; fi
    if [ -n "${TSRPP_OSRM:-}" ]; then set -- "$@" --osrm "$TSRPP_OSRM"; fi
    if [ $# -gt 0 ]; then tsrpp-roads "$draft/day.ndjson" "$@" --skip-unreachable -o "$draft/day.ndjson"; fi
}

# Files, not pipes: sh would report only the last stage's exit code. `search logged` keeps warnings back.
search() {
    logged tsrpp-construct "$draft/day.ndjson" -o "$front" # what it misses, the search may yet serve
    "$@" tsrpp-vnd "$front" --effort "${TSRPP_EFFORT:-1}" -o "$front"
}

# Write the calendar $1, which cancels what its earlier version holds and this one does not.
write_calendar() {
    file=$1
    shift
    if [ -f "$folder/$name/$file" ]; then set -- --replaces "$folder/$name/$file" "$@"; fi
    tsrpp-export "$plan" "$@" -o "$draft/$file"
}

# Write the files called $1 for the technician $2.
write_own_files() {
    mkdir -p "$draft/technicians"
    tsrpp-pick "$plan" --format table --technician="$2" -o "$draft/technicians/$1.txt"
    write_calendar "technicians/$1.ics" --technician="$2"
}

write_files() {
    tsrpp-pick "$plan" --format table -o "$draft/itinerary.txt"
    tsrpp-report "$plan" -o "$draft/report.html"
    tsrpp-export "$plan" -o "$draft/plan.csv"
    tsrpp-export "$plan" --format unserved -o "$draft/unserved.csv"
    write_calendar plan.ics
    # A call for each name, with a file name that is safe and differs from the others in more than letter case.
    calls=$(ask "$plan" '
team, stems = day.get("technicians", 0), set()
for name in map(str, range(1, team + 1)) if type(team) is int else dict.fromkeys(one["name"] for one in team):
    stem = re.sub(r"\W+", "-", name)[:50].strip("-") or "technician"
    while stem.casefold() in stems: stem += "_"
    stems.add(stem.casefold())
    sys.stdout.buffer.write(shlex.join(["write_own_files", stem, name]).encode() + b"\n")')
    eval "$calls"
}

plan_day() {
    [ ! -f "$folder/$today/changes.csv" ] ||
        fail 2 "$today has been re-planned, and a new plan would forget that; use --replan, or remove $folder/$today"
    [ -z "$before" ] || gather_carried
    if read_day "$@"; then
        cat "$draft/log" >&2
        add_roads
        search
        riches=$(ask "$front" 'print("net" if "net" in day["objectives"] else "profit")')
        tsrpp-pick "$front" --best "$riches" -o "$plan"
        write_files
        return
    fi
    echo "No jobs to plan on $today." >"$draft/itinerary.txt"
    # Jobs for other days, or outside the area, must still be carried.
    if read_day "$@" --best-effort; then
        tsrpp-export "$draft/day.ndjson" --format unserved -o "$draft/unserved.csv"
    else
        echo id,lat,lon,profit,service,earliest,latest,required >"$draft/unserved.csv"
    fi
}

replan_day() {
    [ -f "$folder/$name/plan.ndjson" ] || fail 2 "$folder has no plan to change; run $0 JOBS FOLDER first"
    logged tsrpp-replan "$folder/$name/plan.ndjson" --date "$today" --now now "$@" -o "$draft/day.ndjson"
    grep -v 'run tsrpp-roads again' "$draft/log" >&2 || true
    if grep -q 'run tsrpp-roads again' "$draft/log"; then add_roads; fi
    search logged # it would name what the richest plan misses, and another is picked
    if [ -z "${TSRPP_MAX_CHANGES:-}" ]; then set -- --best changes; else set -- --max-changes "$TSRPP_MAX_CHANGES"; fi
    tsrpp-pick "$front" "$@" -o "$plan"
    write_files
    tsrpp-export "$plan" --format changes -o "$draft/changes.csv"
    sed -n "s/^\(Required, but not served: .*\) The reasons .*/\1 See itinerary.txt./p" "$draft/itinerary.txt" >&2
}

[ $# -ge 2 ] || fail 2 "usage: $0 JOBS FOLDER [tsrpp-gen flags...], or $0 --replan FOLDER [tsrpp-replan flags...]"
jobs=$1 folder=$2 draft=$2/.draft front=$2/.draft/front.ndjson plan=$2/.draft/plan.ndjson
shift 2
PATH=${TSRPP_BIN:+$TSRPP_BIN:}${PATH:-/usr/bin:/bin}:/usr/local/bin${HOME:+:$HOME/.local/bin}
PATH=$PATH:$(dirname "$0")/../bin:$(dirname "$0")/../../../bin # in a checkout, and as installed
export PATH
command -v tsrpp-gen >/dev/null || fail 2 "cannot find tsrpp-gen; set TSRPP_BIN to its folder"
command -v python3 >/dev/null || fail 2 "cannot find python3; add its folder to PATH"
if [ "$jobs" = --replan ]; then
    [ -d "$folder/latest" ] || fail 2 "$folder has no plan to change; run $0 JOBS FOLDER first"
else
    [ -f "$jobs" ] || fail 2 "$jobs is not a file; on a day without jobs, leave the list's header in it"
fi
today=${TSRPP_DATE:-$(date +%F)}
[ "$(py 'import datetime; print(datetime.date.fromisoformat(sys.argv[1]))' "$today" 2>/dev/null)" = "$today" ] ||
    fail 2 "write TSRPP_DATE as YYYY-MM-DD"

# The lock stays with this shell's descriptor, so the system frees it however the run ends.
mkdir -p "$folder/.runs"
exec 9>"$folder/.lock"
py 'import fcntl; fcntl.flock(9, fcntl.LOCK_EX | fcntl.LOCK_NB)' 2>/dev/null ||
    fail 75 "cannot lock $folder; wait for the other run to end"

# Carry from the last day planned before today: not from yesterday, which may have been skipped,
# and not from an earlier run of today, which would lose the jobs that it served.
before='' newest=''
for path in "$folder"/[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]; do
    [ -d "$path" ] || continue
    newest=${path##*/}
    [ "$newest" = "$today" ] || before=$newest
done
if [ "$(printf '%s\n' "$newest" "$today" | sort | tail -n 1)" != "$today" ]; then
    fail 2 "$newest is planned already, and would miss what $today leaves over; remove $folder/$newest first"
fi

# A re-plan replaces the plan in force, which after midnight may be yesterday's.
if [ "$jobs" = --replan ]; then name=$newest; else name=$today; fi
trap tidy EXIT
trap 'exit 129' HUP
trap 'exit 130' INT
trap 'exit 143' TERM
tidy
mkdir "$draft"
if [ "$jobs" = --replan ]; then replan_day "$@"; else plan_day "$@"; fi
rm -f "$draft/log" "$draft/day.ndjson" "$draft/carried.csv"

published=.runs/$name.$(date +%s).$$
mv "$draft" "$folder/$published"
link "$name" "$published"
link latest "$name"

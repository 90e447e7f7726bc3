"""Finding the fields that no name makes plain, by the words of a name and by the cells under it."""

import datetime
from collections.abc import Callable, Iterable
from contextlib import suppress

from motsrpp.errors import InputError, quoted
from motsrpp.formats.jobs.cells.dates import split_known_date
from motsrpp.formats.jobs.cells.values import parse_service, parse_urgency, state_in, unit_in, urgency_in
from motsrpp.formats.jobs.columns.header import Columns, plain_name, time_unit
from motsrpp.formats.jobs.columns.names import LOOSE, MEANINGS
from motsrpp.formats.jobs.columns.profile import Profile
from motsrpp.formats.jobs.options import DayOptions, flag
from motsrpp.formats.jobs.places import coordinates
from motsrpp.formats.jobs.setting import Setting
from motsrpp.formats.jobs.tables.table import text_of
from motsrpp.model.site import CLOSED_REASONS

FIRST_SEEN = "first seen"  # the column in which the unserved list dates a job
_LONGEST_JOB = 6 * 60  # a time such as 1:30 is a length below this, and else more likely on the clock


class Guesser:
    """Adds fields to `columns`. Those that are `settled` are left as they are."""

    def __init__(
        self,
        columns: Columns,
        profiles: list[Profile],
        settled: set[str],
        setting: Setting,
        options: DayOptions,
    ) -> None:
        self.columns, self.profiles, self.setting, self.options = columns, profiles, setting, options
        self._settled = settled
        self.doubts: dict[str, str] = {}  # by field, the warning that goes with an unsure guess

    def lacks(self, *fields: str) -> bool:
        """Whether all of `fields` are still to be found."""
        return not any(field in self.columns.fields or field in self._settled for field in fields)

    def free(self, test: Callable[[Profile], object]) -> list[Profile]:
        """The columns that are not yet accounted for, and that pass `test`."""
        return [
            one for one in self.profiles if one.column not in self.columns.why and one.cells and test(one)
        ]

    def take(self, field: str, profile: Profile, why: str, *, sure: bool = True) -> None:
        """Read a column as `field`."""
        self.columns.fields[field] = profile.column
        self.columns.why[profile.column] = "its name" if plain_name(profile.name) == field else why
        self.columns.guessed.add(field)
        if not sure:
            self.doubts[field] = (
                f"the column {quoted(profile.name)} is read as {field}, as {why}; add "
                f"{flag('column', f'{field}={profile.name}')} if that is right, "
                f"or {flag('ignore', profile.name)} if not"
            )

    def take_best(self, field: str, found: Iterable[Profile], why: str, *wanted: str) -> None:
        """Read the column whose name says the most of `wanted`, which are in order of weight."""

        def merit(one: Profile) -> list[bool]:
            return [plain_name(one.name) == field, *map(one.says, wanted)]

        if self.lacks(field) and (best := max(found, key=merit, default=None)):
            self.take(field, best, why)


def guess_place(guesser: Guesser) -> None:
    """Coordinates under a longer name, in one cell, or under a name in another language."""
    if not guesser.lacks("latlon", "x", "y") or not (guesser.lacks("lat") or guesser.lacks("lon")):
        return
    if guesser.lacks("lat", "lon"):
        guesser.take_best("latlon", guesser.free(lambda one: one.holds("point")), "its cells are places")
    for axis in ("lat", "lon") if guesser.lacks("latlon") else ():
        found = [one for one in guesser.free(lambda one: one.holds("number")) if one.says(axis)]
        if len(found) == 1 and (found[0].holds("degrees") or not guesser.options.distances):
            guesser.take_best(axis, found, "its name says so")
    has_matrix = guesser.options.distances or guesser.options.durations
    if guesser.lacks("lat", "lon", "latlon") and not has_matrix:
        found = guesser.free(lambda one: one.holds("degrees", share=0.8))
        for axis, one in (
            zip(_order_of(found, guesser.options), found, strict=True) if len(found) == 2 else ()
        ):
            guesser.take(axis, one, "its cells look like degrees", sure=guesser.options.depot is not None)
    fields = guesser.columns.fields
    for axis, other in (("lat", "lon"), ("lon", "lat")):
        if axis in guesser.columns.guessed and axis in fields and other not in fields:
            del guesser.columns.why[fields.pop(axis)]
    guesser.columns.guessed.difference_update(("lat", "lon", "latlon"))  # no job can do without a place


def _order_of(pair: list[Profile], options: DayOptions) -> tuple[str, str]:
    """Latitude comes first, unless the names or the depot say that it does not."""
    is_swapped = "x" in pair[0].words
    with suppress(InputError):
        lat, _ = coordinates(options.depot or "", ("lat", "lon"), {})
        is_swapped = abs(pair[1].numbers[0] - lat) < abs(pair[0].numbers[0] - lat)
    return ("lon", "lat") if is_swapped else ("lat", "lon")


def guess_id(guesser: Guesser) -> None:
    """A column of keys: one whose name speaks of a job's number, else the first column or the only number."""
    columns, options = guesser.columns, guesser.options
    keys = guesser.free(
        lambda one: (not one.column or one.says("number", "job")) and _could_be_id(one, options)
    )
    of_jobs = [one for one in keys if one.says("job") and one.says("number") and not one.says("party")]
    if of_jobs and "id" in columns.fields and _is_weak_id(guesser.profiles[columns.fields["id"]], columns):
        del columns.why[columns.fields.pop("id")]
    streets = {one.column + step for one in guesser.profiles if one.says("street") for step in (-1, 1)}
    numbers = [
        one
        for one in keys
        if one.says("number", "job") and not one.says("party") and one.column not in streets
    ]
    is_labelled = options.distances or options.durations  # a matrix may know the jobs by their rows
    first = [one for one in keys if one.column == 0 and (one.says("number", "job") or not is_labelled)]
    found = of_jobs or [one for one in first if not one.says("party")] or numbers or first
    guesser.take_best("id", found, "each job has its own number in it")


def _could_be_id(one: Profile, options: DayOptions) -> bool:
    if one.says(
        "address",
        "technician",
        "money",
        "length",
        "date",
        "time",
        "remark",
        "lat",
        "lon",
        "demand",
        "urgency",
    ):
        return False
    is_code = one.mostly(lambda cell: any(map(str.isdigit, str(cell))) and str(cell).count(" ") <= 1)
    is_plain = (
        not one.holds("date", "dated", "span", "clock", "money", "degrees", "point") and not one.holds_cents
    )
    skipped = {part.strip() for ids in options.skip for part in str(ids).split(",")}
    if not (is_code and is_plain and one.is_key):
        return False
    return not any(map(str.isdecimal, skipped.difference(text_of(row.cell(one.column)) for row in one.body)))


def _is_weak_id(own: Profile, columns: Columns) -> bool:
    """A customer's number, or a bare one, gives way to a job's."""
    if columns.why[own.column] == "--column" or MEANINGS[plain_name(own.name)][1] != LOOSE or own.says("job"):
        return False
    return own.says("party") or not own.is_key or plain_name(own.name) in ("number", "no", "nr")


def guess_service(guesser: Guesser) -> None:
    """Lengths of time, by their units or by the name above them."""

    def is_named(one: Profile) -> bool:
        if "(h)" in one.name.lower() and not one.says("opens", "begins", "closes", "due", "window", "cost"):
            return True
        if one.says("opens", "begins", "closes", "due", "window", "money", "cost", "number") or one.holds(
            "money"
        ):
            return (
                one.says("length") and one.says("window", "due") and not one.says("money", "cost", "number")
            )
        is_hour = one.holds("number") and all(6 <= number <= 20 for number in one.numbers)
        is_on_clock = one.says("visit") and is_hour and not (one.says("estimate") or time_unit(one.name))
        return one.says("length") or (one.says("time") and not is_on_clock and not holds_hours_of_day(one))

    def is_short(one: Profile) -> bool:
        return not one.holds("clock") or not holds_hours_of_day(one)

    if not guesser.lacks("service"):
        return
    found = guesser.free(
        lambda one: not one.is_record and one.holds("number", "length") and not one.holds("epoch")
    )
    guesser.take_best(
        "service", filter(is_named, found), "its name and cells are lengths of time", "estimate", "length"
    )
    if guesser.lacks("service"):
        timed = [one for one in found if one.holds("length") and is_short(one)]
        for one in [one for one in timed if not one.says("opens", "begins", "closes", "window", "address")][
            :1
        ]:
            guesser.take("service", one, "its cells are lengths of time", sure=not one.holds("clock"))


def holds_hours_of_day(profile: Profile) -> bool:
    """Whether cells such as 9:30 or 14h are too long to be a job's length."""
    return profile.holds("clock") and not profile.mostly(
        lambda cell: parse_service(cell, 1, ".") < _LONGEST_JOB
    )


def guess_unit(guesser: Guesser) -> None:
    """A column that gives each row's unit of time, beside the column of numbers that it belongs to."""
    fields = guesser.columns.fields
    for one in guesser.free(lambda one: one.column and one.mostly(unit_in, 1)):
        before = guesser.profiles[one.column - 1]
        is_plain = one.mostly(lambda cell: len(str(cell)) > 1 or str(cell) in "hH", 1)  # m may be metres
        if (
            is_plain
            and guesser.lacks("service")
            and before in guesser.free(lambda one: one.holds("number") and not one.is_record)
        ):
            guesser.take("service", before, "a column of units follows it")
        if is_plain and guesser.lacks("unit") and abs(fields.get("service", -2) - one.column) == 1:
            guesser.take("unit", one, "its cells are units of time")


def guess_bare_minutes(guesser: Guesser) -> None:
    """The last resort for a day on the clock: the only unexplained column of round numbers of minutes."""

    def holds_minutes(one: Profile) -> bool:
        if (
            not one.meanings <= {"estimate", "visit", "job"}
            or not one.holds("number", share=1)
            or one.holds("money")
        ):
            return False
        is_round = all(10 <= number <= _LONGEST_JOB and number % 5 == 0 for number in one.numbers)
        return is_round and 2 * sum(number % 15 == 0 for number in one.numbers) >= len(one.numbers)

    is_needed = (
        guesser.lacks("service") and guesser.options.start is not None and guesser.options.service is None
    )
    if (
        is_needed
        and len(found := guesser.free(holds_minutes)) == 1
        and (found[0].meanings or not guesser.lacks("profit"))
    ):
        guesser.take("service", found[0], "its cells look like minutes", sure=False)


def guess_profit(guesser: Guesser) -> None:
    """Sums of money that are neither costs nor payments. A price before tax wins."""

    def is_price(one: Profile) -> bool:
        is_other = one.says("date", "status", "length", "demand", "time", "number") and not one.holds("money")
        is_cost = one.says("cost", "due") and not one.says(
            "with"
        )  # "Price inc VAT" is a price, and "VAT amount" not
        return one.says("money") and one.holds("number", share=0.3) and not (is_other or is_cost)

    if not guesser.lacks("profit"):
        return
    found = guesser.free(is_price)
    found = [one for one in found if one.holds("money")] or found
    found = [one for one in found if one.says("net")] or found
    if found:
        why = "its name and cells are prices" if len(found) == 1 else "it is the first of several prices"
        guesser.take("profit", found[0], why, sure=len(found) == 1)
    elif found := guesser.free(lambda one: one.holds("money")):
        found = [one for one in found if not one.says("cost")] or found
        guesser.take(
            "profit",
            found[0],
            "its cells are sums of money",
            sure=len(found) == 1 and not found[0].says("cost"),
        )
    elif len(found := guesser.free(lambda one: one.holds_cents and one.meanings <= {"job", "estimate"})) == 1:
        guesser.take("profit", found[0], "its cells look like prices", sure=False)


def guess_states(guesser: Guesser) -> None:
    """Whether a job is still to be done: a column of states, or of yes and no under "Cancelled"."""

    def is_state(one: Profile) -> bool:
        if one.says("aside", "money", "cost", "party", "remark"):
            return False
        if one.holds("answer") and state_in(one.name) in ("cancelled", "finished"):
            return True
        if one.says("status"):  # but "State" is often a part of the address
            return one.holds("state", share=0) or ("state" not in one.words and not one.holds("number"))
        states = set(map(state_in, one.cells))
        return (
            one.holds("state")
            and "open" in states
            and not states.isdisjoint(CLOSED_REASONS)
            and not one.says("address")
        )

    found = sorted(
        guesser.free(is_state), key=lambda one: (not one.holds("state", "answer"), not one.says("status"))
    )
    fields = [field for field in ("status", "status2") if guesser.lacks(field)]
    for field, one in zip(fields, found, strict=False):
        if field == "status" or (one.holds("state", "answer") and "status" in guesser.columns.fields):
            guesser.take(field, one, "its cells say whether a job is open")


def guess_rules(guesser: Guesser) -> None:
    """Urgency, pins, skills, loads and required jobs."""
    setting = guesser.setting

    def is_urgency(one: Profile) -> bool:
        if plain_name(one.name) == "urgency":
            return True
        if one.says("urgency"):  # whether 1 comes before 3 is not for us to guess
            return not one.holds("number") and one.mostly(lambda cell: parse_urgency(cell, "."))
        return one.holds("urgency", share=0.9) and one.mostly(lambda cell: urgency_in(cell) == "urgent", 0)

    def is_pin(one: Profile) -> bool:
        if plain_name(one.name) in ("technician", "technicians"):
            return True
        if one.is_record or "by" in one.words or one.says("party", "address", "remark", "skills"):
            return False
        is_named = one.says("technician") and not one.says("demand")
        if is_named and one.holds("number") and len(setting.team) > 1:
            return not one.says("number") and one.mostly(
                lambda cell: str(cell).removesuffix(".0") in setting.team
            )
        return one.names(setting.team, 0 if is_named else 0.9)

    if not guesser.options.for_risk:
        guesser.take_best("urgency", guesser.free(is_urgency), "its cells say how urgent a job is", "urgency")
    if setting.team and guesser.lacks("technician") and (found := guesser.free(is_pin)):
        best = max(found, key=lambda one: (plain_name(one.name) == "technician", one.says("technician")))
        is_sure = best.says("technician") or any(" " in str(cell) for cell in best.cells) or not best.meanings
        guesser.take("technician", best, "its cells name the team", sure=is_sure)
    if setting.skilled:
        guesser.take_best("skills", guesser.free(lambda one: one.says("skills")), "its name says so")
    if setting.loaded:
        found = guesser.free(lambda one: one.says("demand") and one.holds("number"))
        guesser.take_best("demand", found, "its name says so")
    found = guesser.free(lambda one: one.says("must") and one.holds("answer") and len(one.words) <= 3)
    guesser.take_best("required", found, "its name says so")


def guess_dates(guesser: Guesser) -> None:
    """The day of a job, the last day for it, and the day on which it came in."""
    found = guesser.free(lambda one: one.holds_dates and one.name != FIRST_SEEN)
    guesser.take_best(
        "logged", (one for one in found if one.says("logged")), "its name says when a job came in"
    )
    found = [one for one in found if not one.is_record or is_deadline(one)]
    due = [
        one for one in found if is_deadline(one) or (one.says("closes") and not one.says("visit", "window"))
    ]
    guesser.take_best("due", due, "its name and cells are last days", "due")
    first_days = [one for one in found if one.says("opens") and not is_deadline(one)]
    guesser.take_best(
        "first_day", first_days if guesser.setting.dates else (), "its name and cells are first days"
    )
    days = [one for one in found if not one.says("due", "closes", "opens", "party", "money")]
    plain = [
        one
        for one in days
        if one.says("visit", "job", "window", "begins") or (one.meanings and len(one.words) == 1)
    ]
    guesser.take_best("date", plain, "its name and cells are the jobs' days", "visit", "job", "date")
    dates = guesser.setting.dates
    for one in [one for one in days if one.meanings <= {"date", "time"} and _has_a_day_of(one, dates)][:1]:
        if guesser.lacks("date") and one.column not in guesser.columns.why:
            guesser.take("date", one, "its cells are dates", sure=not dates and one.says("date"))


def _has_a_day_of(one: Profile, dates: tuple[datetime.date, ...]) -> bool:
    """Dates under an unknown name are the jobs' days only if some are the plan's."""
    days = {(date.day, date.month) for date in dates} | {(date.month, date.day) for date in dates}
    return not dates or one.mostly(lambda cell: (split_known_date(cell)[0] or ())[1:3] in days, 0)


def is_deadline(profile: Profile) -> bool:
    """Whether the name speaks of the last moment for the job, as "To be completed by" does."""
    return (profile.says("due") or profile.words[-1:] == ["by"]) and not profile.says("aside", "logged")

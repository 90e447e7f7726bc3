"""Finding a job's state, urgency, technician, needs and dates."""

import datetime

from motsrpp.formats.jobs.cells.dates import split_known_date
from motsrpp.formats.jobs.cells.values import closing_in, is_blank, parse_urgency, state_in, urgency_in
from motsrpp.formats.jobs.columns.guesser import FIRST_SEEN, Guesser
from motsrpp.formats.jobs.columns.header import plain_name
from motsrpp.formats.jobs.columns.profile import Profile
from motsrpp.model.site import CLOSED_REASONS

_PRESSING = ("urgent", "emergency")


def guess_states(guesser: Guesser) -> None:
    """Whether a job is still to be done: a column of states, or of yes and no under "Cancelled"."""

    def is_state(one: Profile) -> bool:
        if one.says("aside", "money", "cost", "party", "remark"):
            return False
        if one.holds("answer") and closing_in(one.name):
            return True
        if one.mostly(lambda cell: len(str(cell)) <= 2 and str(cell).isalpha(), 1) and one.words in (
            ["state"],
            ["estado"],
        ):
            return False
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
    if guesser.lacks("status") and (found := guesser.free(_dates_the_closing)):
        for field, one in zip(("status", "status2"), found, strict=False):
            if guesser.lacks(field):
                guesser.take(field, one, "a date in it shows that a job is closed", sure=False)


def _dates_the_closing(one: Profile) -> bool:
    """A column such as "Cancelled on", which is empty for the jobs that are open."""
    is_partly_filled = any(is_blank(row.cell(one.column)) for row in one.body)
    return bool(closing_in(one.name)) and not is_deadline(one) and one.holds_dates and is_partly_filled


def guess_rules(guesser: Guesser) -> None:
    """Urgency, pins, skills, loads and required jobs."""
    setting = guesser.setting

    def is_urgency(one: Profile) -> bool:
        if plain_name(one.name) == "urgency":
            return True
        if urgency_in(one.name) in _PRESSING and one.holds("answer"):
            return True
        if one.says("urgency"):  # whether 1 comes before 3 is not for us to guess
            return not one.holds("number") and one.mostly(lambda cell: parse_urgency(cell, "."), 0.5)
        return one.holds("urgency", share=0.9) and one.mostly(lambda cell: urgency_in(cell) in _PRESSING, 0)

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
        levels = guesser.free(lambda one: not one.meanings and one.holds("urgency", share=1))
        for one in levels[:1] if guesser.lacks("urgency") else ():
            if len(set(map(urgency_in, one.cells))) > 2:
                guesser.take("urgency", one, "its cells look like priorities", sure=False)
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
            guesser.take("date", one, "its cells are dates", sure=not dates)


def _has_a_day_of(one: Profile, dates: tuple[datetime.date, ...]) -> bool:
    """Dates under an unknown name are the jobs' days only if some are the plan's, or all are the same."""
    if not dates:
        return one.says("date") and len(set(one.cells)) == 1
    days = {(date.day, date.month) for date in dates} | {(date.month, date.day) for date in dates}
    return one.mostly(lambda cell: (split_known_date(cell)[0] or ())[1:3] in days, 0)


def is_deadline(profile: Profile) -> bool:
    """Whether the name speaks of the last moment for the job, as "To be completed by" does."""
    return (profile.says("due") or profile.words[-1:] == ["by"]) and not profile.says("aside", "logged")

"""Finding how long a job takes, and what it pays."""

from statistics import median

from motsrpp.formats.jobs.cells.values import unit_in
from motsrpp.formats.jobs.columns.guesser import Guesser
from motsrpp.formats.jobs.columns.header import time_unit
from motsrpp.formats.jobs.columns.profile import LONGEST_JOB, Profile
from motsrpp.formats.jobs.vocabulary import meanings_in

_LEAST_PRICE, _LEAST_CODE = 30, 1000  # below the one are counts and ages, and from the other postcodes


def guess_service(guesser: Guesser) -> None:
    """Lengths of time, by their units or by the name above them."""

    def is_named(one: Profile) -> bool:
        if "(h)" in one.name.lower() and not one.says("opens", "begins", "closes", "due", "window", "cost"):
            return True
        if is_arrival(one):
            return False
        if one.says("work_time") or _is_a_paid_length(one):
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
        timed = [one for one in found if one.holds("length") and is_short(one) and not one.holds("span")]
        unnamed = [one for one in timed if not one.says("opens", "begins", "closes", "window", "address")]
        with_units = [
            one for one in timed if not one.holds("clock") and one.says("length") and not one.is_width
        ]
        for one in (unnamed + with_units)[:1]:
            guesser.take("service", one, "its cells are lengths of time", sure=not one.holds("clock"))


def is_arrival(one: Profile) -> bool:
    """Whether times are on the clock although the name has a word of length, as "min arrival" has."""
    is_bound = one.says("due", "window") or (
        "min" in one.words and one.holds("clock") and not one.says("lasting")
    )
    return is_bound and holds_hours_of_day(one)


def _is_a_paid_length(one: Profile) -> bool:
    """A name such as "Quoted duration" is a length, though "Price per hr" is not."""
    is_rate = (
        one.names_a_currency
        or one.holds("money")
        or one.says("cost")
        or "/" in one.name
        or "per" in one.words
    )
    is_timed = one.says("opens", "begins", "closes", "due", "window", "number")
    last = one.words[-1:]
    is_length = one.says("lasting") or last == ["time"] or bool(last and time_unit(last[0]))
    return one.says("money") and is_length and not (is_rate or is_timed)


def holds_hours_of_day(profile: Profile) -> bool:
    """Whether cells such as 0930, 9:30 or 14h are on the clock."""
    return profile.holds_bare_times or profile.holds_late_clocks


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
        is_round = all(10 <= number <= LONGEST_JOB and number % 5 == 0 for number in one.numbers)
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
        is_other = one.says("date", "status", "length", "demand", "time") or (
            one.says("number")
            and "money" not in meanings_in("header", one.words[-1:])  # "COD amount" is a sum
        )
        is_charge = "charge" in meanings_in("header", one.words[-1:] + one.words[:1]) and not time_unit(
            one.name
        )
        is_charge = is_charge and not one.says(
            "date", "status", "demand", "number", "lasting"
        )  # "Labour charge"
        is_other = is_other and not (one.holds("money") or one.names_a_currency or is_charge)
        # "Price inc VAT" is a price, and "VAT amount" is not.
        is_cost = one.says("cost", "due") and not one.says("with", "takings")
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


def guess_bare_profit(guesser: Guesser) -> None:
    """The last resort for a list of places on the globe: the only unexplained column that could be prices."""

    def could_be_price(one: Profile) -> bool:
        if not one.holds("number", share=1) or min(one.numbers) < 0:
            return False
        if one.says("net", "outlay"):  # a sheet made by hand may call the price "Cost"
            return one.meanings <= {"job", "estimate", "net", "with", "cost", "outlay", "party"}
        if "money" in meanings_in("header", one.words[:1]) and "cost" in one.meanings:  # "Price paid"
            return not one.says("date", "time", "length", "number", "demand")
        is_sum = median(one.numbers) >= _LEAST_PRICE and min(one.numbers) < _LEAST_CODE
        is_sum = is_sum and 2 * sum(number % 5 == 0 or number % 1 > 0 for number in one.numbers) > len(
            one.numbers
        )
        is_count = max(one.numbers) - min(one.numbers) < len(set(one.numbers))  # 101, 102, 103
        return (
            is_sum and not is_count and one.meanings <= {"job", "estimate"} and not guesser.lacks("service")
        )

    is_needed = (
        guesser.lacks("profit") and guesser.options.profit is None and "x" not in guesser.columns.fields
    )
    if is_needed and len(found := guesser.free(could_be_price)) == 1:
        guesser.take("profit", found[0], "it is the only column that could be a price", sure=False)

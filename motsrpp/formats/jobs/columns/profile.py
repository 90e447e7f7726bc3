"""What a column's name says, and what its cells look like."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from motsrpp.errors import InputError
from motsrpp.formats.jobs.cells.dates import split_date, split_known_date
from motsrpp.formats.jobs.cells.mentions import mentions_a_time
from motsrpp.formats.jobs.cells.numbers import has_currency, is_number, parse_number, split_pair, split_point
from motsrpp.formats.jobs.cells.values import (
    answer_in,
    is_blank,
    parse_service,
    parse_technicians,
    state_in,
    urgency_in,
)
from motsrpp.formats.jobs.cells.windows import Habits, parse_windows, without_zone
from motsrpp.formats.jobs.tables.table import Cell, Row, text_of
from motsrpp.formats.jobs.vocabulary import folded, meanings_in, words
from motsrpp.formats.jobs.vocabulary.kin import meanings_of_name

SAMPLE = 120  # cells that are judged, spread over the column
MOST = 0.6
LONGEST_JOB = 6 * 60  # a time such as 1:30 is a length below this, and else more likely on the clock
_LONGEST = 80  # characters in a cell that is more than a remark
_BARE_RANGE = re.compile(r"\d\d? ?- ?\d\d?|\d\d[0134][05] ?- ?\d\d[0134][05]")
_MARKED = re.compile(r"[a-z<>]|\d[:.]\d\d|^\d\d?,[03]0 ?- ?\d\d?,[03]0$")
_ONE_TIME = re.compile(r"[\d:.]+ ?(?:[hu] ?\d*|[ap]\.? ?m?\.?|uhr|uur|hrs?)?(?:\+\dd)?|noon")
_CODE = re.compile(
    r"[a-z]+[-/.]?\d+|[a-z]{1,2} \d+"
)  # such as S1 and DO-12, whose letters are words somewhere
_FOUR_DIGITS = re.compile(r"(0[6-9]|1\d|2[0-2])[0-5][05]")
_DEGREES = re.compile(r"-?\d{1,3}[.,]\d{3,}")


@dataclass(eq=False)
class Profile:
    """`cells` are a sample of the column's cells that are not blank."""

    column: int
    name: str
    body: list[Row]

    @cached_property
    def cells(self) -> list[Cell]:
        at = self.column
        filled = [cells[at] for _, cells in self.body if at < len(cells) and cells[at] != ""]
        return [cell for cell in filled[:: len(filled) // SAMPLE + 1] if not is_blank(cell)]

    @cached_property
    def words(self) -> list[str]:
        return [
            part
            for word in words(re.sub("[$€£]", " price ", self.name.replace("#", " no ")))
            for part in re.findall(r"\d+|\D+", word)
        ]

    @cached_property
    def meanings(self) -> set[str]:
        """The meanings of the name's words."""
        return meanings_of_name("header", self.words)

    @cached_property
    def numbers(self) -> list[float]:
        """The cells that are numbers, roughly: a mark that has two readings is taken as decimal."""
        return [
            parse_number(cell, "," if "," in str(cell) else ".") for cell in self.cells if is_number(cell)
        ]

    @cached_property
    def _kinds(self) -> list[frozenset[str]]:
        return [kinds_of(cell) for cell in self.cells]

    def says(self, *meanings: str) -> bool:
        """Whether the name has a word with one of `meanings`."""
        return not self.meanings.isdisjoint(meanings)

    def holds(self, *kinds: str, share: float = MOST) -> bool:
        """Whether at least this share of the cells, and one at least, is of one of `kinds`."""
        return sum(not found.isdisjoint(kinds) for found in self._kinds) >= max(1, share * len(self.cells))

    def mostly(self, test: Callable[[Cell], object], share: float = MOST) -> bool:
        """Whether at least this share of the cells, and one at least, passes `test`."""
        passed = sum(count for cell, count in Counter(self.cells).items() if _passes(test, cell))
        return passed >= max(1, share * len(self.cells))

    def names(self, team: tuple[str, ...], share: float = MOST) -> bool:
        """Whether the cells name members of `team`. Numbers could be anything, and do not count."""
        return bool(team) and self.mostly(
            lambda cell: not is_number(cell) and parse_technicians(cell, team), share
        )

    @property
    def names_a_currency(self) -> bool:
        """Whether the name has a sign such as £, or a code such as EUR."""
        return bool(re.search("[$€£]", self.name)) or not {"eur", "euro", "gbp", "usd", "chf"}.isdisjoint(
            self.words
        )

    @property
    def holds_dates(self) -> bool:
        """Whether the cells are dates. Under a fitting name they need less to show it."""
        if self.holds("date", "dated"):
            return True
        return self.says("date", "due", "logged") and self.mostly(lambda cell: split_known_date(cell)[0])

    @property
    def holds_bare_times(self) -> bool:
        """Whether numbers are times of day: 0900, or under a fitting name 1430 or a spreadsheet's 0.375."""
        is_named = self.says("visit", "window") and not self.says("estimate", "length")
        if self.mostly(lambda cell: _FOUR_DIGITS.fullmatch(text_of(cell)), 1):
            has_zero = self.mostly(lambda cell: text_of(cell)[0] == "0", 0)
            if has_zero and self.says("opens", "begins", "closes"):
                return True
            return (is_named or has_zero) and not self.says("number", "party", "address", "money")
        is_fraction = self.holds("number", share=1) and all(0.25 <= number < 0.9 for number in self.numbers)
        return is_named and is_fraction and not self.says("time")

    @property
    def holds_bare_hours(self) -> bool:
        """Whether every cell could be an hour of the working day, such as 9 or 16.30."""
        return self.holds("number", share=1) and all(
            re.fullmatch(r"(0?[6-9]|1\d|2[0-2])([.,]([03]0|[14]5))?", text_of(cell)) for cell in self.cells
        )

    @property
    def holds_late_clocks(self) -> bool:
        """Whether cells such as 9:30 or 14h are too long to be a job's length."""
        return self.holds("clock") and not self.mostly(lambda cell: parse_service(cell, 1, ".") < LONGEST_JOB)

    @property
    def is_width(self) -> bool:
        """Whether the column says for how long a window is open, as "Window: 2 hrs" does."""
        if not self.says("window") or self.says("opens", "begins", "closes") or self.is_record:
            return False
        units = meanings_in("length", self.words)
        if self.holds("number") and ("minutes" in units or ("hours" in units and max(self.numbers) <= 5)):
            return True
        return self.mostly(lambda cell: re.fullmatch(r"[1-5] ?(h|hrs?|hours?)|\d+ ?min\w*", str(cell))) or (
            self.says("length") and self.holds("length", "number") and not self.holds_late_clocks
        )

    @property
    def holds_cents(self) -> bool:
        """Whether every cell is a number with two decimals, as prices are."""
        return self.mostly(lambda cell: is_number(cell) and re.search(r"\d[.,]\d\d$", str(cell)), 1)

    @property
    def is_record(self) -> bool:
        """Whether the name says that the column is about the past, or about something besides the visit."""
        return self.says("past", "logged", "aside")

    @cached_property
    def is_key(self) -> bool:
        """Whether every row has a value of its own."""
        texts = {text_of(row.cell(self.column)) for row in self.body}
        return len(texts) == len(self.body) and "" not in texts


def _passes(test: Callable[[Cell], object], cell: Cell) -> bool:
    try:
        return bool(test(cell))
    except InputError:
        return False


@lru_cache(maxsize=2**12, typed=True)
def kinds_of(cell: Cell) -> frozenset[str]:
    """Everything that a cell could be.

    >>> [sorted(kinds_of(cell)) for cell in ("1:30", "before 12", "9-12", "2027-02-01 09:00", "£80", "Done")]
    [['clock', 'length', 'timely'], ['span', 'timely'], ['range'], ['dated'], ['money', 'number'], ['state']]
    """
    text = text_of(cell)
    if len(text) > _LONGEST:
        return frozenset({"timely"} if mentions_a_time(folded(text[:2000])) else ())
    written, rest = split_date(cell)
    if is_number(cell):
        tests = {
            "money": has_currency(cell),
            "degrees": _DEGREES.fullmatch(text),
            "answer": text in ("0", "1"),
        }
        return frozenset(
            {"number", *(kind for kind, passed in (tests | {"epoch": written}).items() if passed)}
        )
    rest = without_zone(rest)[0]
    if written:
        is_span = rest and not _ONE_TIME.fullmatch(rest) and _time_kind(rest)
        return frozenset(
            {"span" if is_span else "date" if re.fullmatch(r"[0:.]*|12:00(:00)? am", rest) else "dated"}
        )
    halves = split_pair(text)
    checks: dict[str, object] = {
        _time_kind(rest): True,
        "timely": mentions_a_time(rest),
        "length": _passes(lambda cell: parse_service(cell, 1, ".") >= 0, cell),
        "point": split_point(text) or (halves and all(map(_DEGREES.fullmatch, halves))),
        "state": state_in(cell),
        "urgency": urgency_in(cell),
        "answer": answer_in(cell) in ("yes", "no"),
    }
    return frozenset(kind for kind, passed in checks.items() if kind and passed)


def _time_kind(text: str) -> str:
    if _CODE.fullmatch(text) or not _passes(lambda _: parse_windows(text, Habits()) is not None, text):
        return ""
    if _BARE_RANGE.fullmatch(text):
        return "range"
    if not _MARKED.search(text):  # a phone number or a postcode can pass for a span
        return (
            "range" if all(_BARE_RANGE.fullmatch(part.strip()) for part in re.split("[,;/&]", text)) else ""
        )
    return "clock" if _ONE_TIME.fullmatch(text) else "span"

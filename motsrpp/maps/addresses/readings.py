"""The ways to read an address: which words are the street, which the number, and which the town.

A street must be bounded on both sides, by a comma, a number or a town. So an unknown "New Mill Lane" is
never read as the known "Mill Lane".
"""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from motsrpp.maps.addresses.spelling import postcode_key, segments_of, town_key_of
from motsrpp.maps.addresses.towns import Towns
from motsrpp.maps.addresses.vocabulary import COMPASS, NUMBER_MARKS, NUMBER_SUFFIXES, REMARKS, UNITS

MAX_WORDS = 40
_COMMA = ","
_LONGEST_STREET, _LONGEST_TOWN = 9, 5  # words
_NUMBER = re.compile(r"(?!\d+th$)(?:\d.*|[nsew]\d+(?:[nsew]\d+)?)")


class Reading(NamedTuple):
    """`numbers` are what the house number may be, the likeliest first. Towns and postcodes are keys."""

    street: list[str]
    numbers: list[str]
    number_leads: bool
    towns: list[str]
    postcodes: list[str]
    strange: list[str]  # words after the street that may be a town which the map does not have
    is_doubtful: bool  # the true street may be an unknown one, earlier in the text


class _Number(NamedTuple):
    """Its words run from `start` to before `end`."""

    text: str
    start: int
    end: int


def readings_of(text: str, towns: Towns) -> list[Reading]:
    """The likeliest first: those with a number, and then those with the longest street."""
    words = [word for segment in segments_of(text) for word in (_COMMA, *segment)]
    if len(words) > MAX_WORDS:
        return []
    found = _Reader([*words, _COMMA], towns).readings()
    return sorted(found, key=lambda reading: (not reading.numbers, reading.is_doubtful, -len(reading.street)))


def _is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))


def _is_suffix(word: str) -> bool:
    return word in NUMBER_SUFFIXES or (len(word) == 1 and word.isalpha())


class _Reader:
    """`words` begin and end with a comma."""

    def __init__(self, words: list[str], towns: Towns) -> None:
        self._words, self._towns = words, towns

    def readings(self) -> Iterator[Reading]:
        words = self._words
        for start in filter(self._may_begin, range(1, len(words) - 1)):
            for end in range(start + 1, min(words.index(_COMMA, start), start + _LONGEST_STREET) + 1):
                has_name = not all(map(_is_number, words[start:end]))
                if has_name and self._may_end(end) and (reading := self._reading(start, end)):
                    yield reading

    def _may_begin(self, start: int) -> bool:
        before = self._words[self._segment_start(start) : start]
        if not before or self._number_before(start) or _is_number(before[-1]):
            return True
        return self._towns.knows(town_key_of([word for word in before if word.isalpha()]))

    def _may_end(self, end: int) -> bool:
        word = self._words[end]
        if word in COMPASS:
            return self._town_at(end) > 1
        return not word.isalpha() or word in NUMBER_MARKS | REMARKS or self._town_at(end) > 0

    def _reading(self, start: int, end: int) -> Reading | None:
        words, street = self._words, self._words[start:end]
        before, after = self._number_before(start), self._number_after(end)
        is_town = self._towns.knows(town_key_of(street))
        if before and is_town and self._towns.knows(postcode_key(before.text)):
            before = None
        if before and after and _COMMA in words[before.end : start] and words[end] != _COMMA:
            before = None
        number = before or after
        first, last = (before.start if before else start), (number.end if number and not before else end)
        _, _, crowding = self._rest(self._segment_start(first), first)
        early_towns, early_postcodes, unknown = self._rest(0, first)
        if crowding or (unknown and (is_town or not number) and self._has_address_before(first)):
            return None
        towns, postcodes, strange = self._rest(last, len(words))
        return Reading(
            street,
            _alternatives(number.text, leads=bool(before)) if number else [],
            bool(before),
            towns or ([] if strange else early_towns),
            postcodes or early_postcodes,
            strange,
            bool(unknown) and (not number or self._has_address_before(first)),
        )

    def _segment_start(self, index: int) -> int:
        return index - self._words[index - 1 :: -1].index(_COMMA)

    def _has_address_before(self, index: int) -> bool:
        """Whether an earlier part has a number that is no flat's."""
        words = self._words
        return any(_is_number(words[at]) and words[at - 1] not in UNITS | {"#"} for at in range(1, index))

    def _number_before(self, start: int) -> _Number | None:
        words = self._words
        end = start - (words[start - 1] == _COMMA)
        has_suffix = end > 1 and _is_suffix(words[end - 1]) and words[end - 1] not in COMPASS
        first = end - 1 - has_suffix
        if first < 1 or not _is_number(words[first]) or words[first - 1] in UNITS:
            return None
        return _Number("".join(words[first:end]), first - (words[first - 1] in NUMBER_MARKS), end)

    def _number_after(self, end: int) -> _Number | None:
        words = [*self._words, _COMMA, _COMMA]
        first = end + (words[end] == _COMMA)
        first += words[first] in NUMBER_MARKS
        if not _is_number(word := words[first]):
            return None
        is_set_off = words[end] == _COMMA or words[first + 1] != _COMMA
        if (
            re.match(r"\d{4}|\D", word)
            and (self._towns.knows(postcode_key(word)) or words[end] == _COMMA)
            and is_set_off
        ):
            return None
        last = first + 1 + (word.isdigit() and _is_suffix(words[first + 1]))
        return _Number("".join(words[first:last]), end, last)

    def _town_at(self, start: int) -> int:
        """How many words from `start` on name a town or a region, perhaps with a typo."""
        run = next(list(group) for _, group in groupby(self._words[start:], str.isalpha))
        return self._town_in(run)[0] if run[0].isalpha() else 0

    def _town_in(self, run: list[str]) -> tuple[int, str]:
        """The length and the key of the town or region that `run` begins with."""
        keys = [(size, town_key_of(run[:size])) for size in range(min(len(run), _LONGEST_TOWN), 0, -1)]
        for size, key in keys:
            if self._towns.knows(key) or self._towns.is_region(key):
                return size, key
        typos = ((size, self._towns.misspelt(key)) for size, key in keys if run[0] not in REMARKS)
        return next(((size, key) for size, key in typos if key), (0, ""))

    def _rest(self, start: int, end: int) -> tuple[list[str], list[str], list[str]]:
        """The towns, the postcodes and the unknown words among some that are neither street nor number."""
        towns: list[str] = []
        postcodes: list[str] = []
        unknown: list[str] = []
        for is_text, group in groupby(range(start, end), lambda index: self._words[index].isalpha()):
            if not is_text:
                keys = (
                    postcode_key(self._words[index])
                    for index in group
                    if self._words[index - 1] not in UNITS - {"fl"}  # a floor, or Florida
                )
                postcodes += [key for key in keys if len(key) > 2 and self._towns.knows(key)]
                continue
            run = [self._words[index] for index in group]
            while run:
                size, key = self._town_in(run)
                # After a town, "New York" is the state.
                if self._towns.knows(key) and not (self._towns.is_region(key) and (towns or unknown)):
                    towns.append(key)
                elif not size and run[0] not in REMARKS and (len(run[0]) > 2 or run[0] in COMPASS):
                    size = len(run)
                    unknown += [word for word in run if len(word) > 2]
                run = run[max(size, 1) :]
        return towns, postcodes, unknown


def _alternatives(number: str, *, leads: bool) -> list[str]:
    """A pair may be a range, or a flat and its house: "4-120 Main Street", "Hauptstrasse 12/4"."""
    parts = re.split(r"[-/]", number)
    halves = [] if len(parts) == 1 else [parts[-1], parts[0]] if leads else parts[:1]
    return [text.lstrip("0") or "0" for text in (number, *halves)]

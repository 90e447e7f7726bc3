"""From the text of an address to one place on the map, or to the reason why there is none."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from motsrpp.errors import InputError
from motsrpp.maps.addresses.along_street import central, extent, interpolated, on_street, stretches
from motsrpp.maps.addresses.index import WORLD, Spot, Streets
from motsrpp.maps.addresses.indexing import build_index
from motsrpp.maps.addresses.readings import Reading, readings_of
from motsrpp.maps.addresses.spelling import key_of, keys_of, spellings_of, value_of
from motsrpp.maps.addresses.towns import Towns, Whereabouts
from motsrpp.maps.addresses.typos import Typo, judge
from motsrpp.maps.extract.cache import cached
from motsrpp.maps.extract.geometry import Place, metres_between
from motsrpp.maps.extract.source import Extract

HOUSE, INTERPOLATED, STREET = "house", "interpolated", "street"
UNKNOWN, AMBIGUOUS, LONG_STREET = "is not on the map", "is ambiguous", "is somewhere on a long street"
MAX_LENGTH = 300  # characters
MOST_CANDIDATES = 5
_SAME_ADDRESS, _SAME_SPOT = 250, 50  # metres between buildings: with the same street name, and with another
_LONGEST_STREET = 3_000  # metres, for a match to the street alone
_ENGLISH = re.compile(r" (Street|Avenue|Road|Drive|Lane|Boulevard|Court|Place|Way|Circle|Crescent|Terrace)\b")
_CUT_ENDINGS = {"g": ("asse", "ass"), "w": ("eg",), "st": ("rasse",)}  # "Schulg.", "Feldw."


class Match(NamedTuple):
    """Where an address is, how exact that is, and what the map calls it."""

    at: Place
    quality: str
    address: str


class Miss(NamedTuple):
    """Why an address has no place, and what it may have meant."""

    reason: str
    candidates: Sequence[Match] = ()


class Geocoder:
    """Finds addresses in one map's index."""

    def __init__(self, streets: Streets, towns: Towns) -> None:
        self._streets, self._towns = streets, towns

    def find(self, text: str) -> Match | Miss:
        """Names as they are written are tried first, then shortened ones, then those with a typo."""
        readings = readings_of(text, self._towns) if len(text) <= MAX_LENGTH else []
        for lookup in (self._exactly, self._loosely, self._with_typo):
            for reading in readings:
                streets, needs_house = lookup(reading)
                if streets and (found := self._on(sorted(streets), reading, needs_house)):
                    return found
        plain = sorted(readings, key=lambda reading: any(map(str.isdigit, reading.street)))
        return Miss(UNKNOWN, next(filter(None, map(self._suggestions, plain[:3])), ()))

    def _exactly(self, reading: Reading) -> tuple[set[int], bool]:
        """The streets that may be meant, and whether only a house with the number would confirm one."""
        return self._streets.called(keys_of(reading.street)), reading.is_doubtful

    def _loosely(self, reading: Reading) -> tuple[set[int], bool]:
        *words, last = reading.street
        endings = ["", *(rest for end, rests in _CUT_ENDINGS.items() if last.endswith(end) for rest in rests)]
        return self._streets.called((key_of([*words, last + rest]) for rest in endings), loosely=True), True

    def _with_typo(self, reading: Reading) -> tuple[set[int], bool]:
        streets = self._streets.misspelt(keys_of(reading.street))
        spellings = {street: spellings_of(self._streets.name(street)) for street in streets}
        typos = {street: max(judge(reading.street, name) for name in spellings[street]) for street in streets}
        is_sure = Typo.POSSIBLE not in typos.values() and bool(reading.towns or reading.postcodes)
        return {street for street in streets if typos[street]}, reading.is_doubtful or not is_sure

    def _on(self, streets: list[int], reading: Reading, needs_house: bool) -> Match | Miss | None:
        """None if none of `streets` is where the address says."""
        where = Whereabouts(*([*map(self._towns.area, keys)] for keys in (reading.towns, reading.postcodes)))
        for quality, houses in self._houses(streets, reading.numbers):
            is_sure, houses = self._agreeing(houses, where, reading, only_best=True)
            # A house that is merely near the town is not meant if the street also runs through the town.
            if houses and (
                is_sure or not self._agreeing(self._streets.spots(streets, where.box), where, reading)[0]
            ):
                return self._only(houses, quality, reading)
        if needs_house:
            return None
        whole = self._streets.spots(streets, where.box)
        is_sure, spots = self._agreeing(whole, where, reading)
        if spots and not is_sure:  # a street whose houses all say that they are elsewhere is elsewhere
            agreeing = set(spots)
            numbered = [(group, {spot for spot in group if spot.number}) for group in stretches(whole)]
            groups = (group for group, own in numbered if not own or own & agreeing)
            spots = [spot for group in groups for spot in group if spot in agreeing]
        return self._without_house(spots, where, reading) if spots else None

    def _houses(self, streets: list[int], numbers: list[str]) -> Iterator[tuple[str, list[Spot]]]:
        """The houses that may be meant, the more exact first."""
        for number in numbers:
            yield HOUSE, self._streets.houses(streets, number)
            if (value := value_of(number)) is not None:
                near = self._streets.houses(streets, str(value)) + self._streets.in_runs(streets, value)
                yield INTERPOLATED, near

    def _agreeing(
        self, spots: list[Spot], where: Whereabouts, reading: Reading, *, only_best: bool = False
    ) -> tuple[bool, list[Spot]]:
        """Whether some of `spots` are surely where the address says; and those, or else the possible ones."""
        if reading.strange and not where.are_given:  # a town that the map lacks, unless it names none at all
            spots = [] if any(map(self._towns.name_at, spots)) else spots
        scored = [(agreement, spot) for spot in spots if (agreement := where.agreement(spot))[1]]
        is_sure, best = max((agreement for agreement, _ in scored), default=(False, 0))
        least = (is_sure, best if only_best else 0)
        return is_sure, [spot for agreement, spot in scored if agreement >= least]

    def _only(self, houses: list[Spot], quality: str, reading: Reading) -> Match | Miss:
        middle = central(houses)
        if all(_is_same_place(house, middle) for house in houses):
            return self._match(middle, quality, reading)
        apart = [middle]
        for house in houses:
            if len(apart) < MOST_CANDIDATES and not any(_is_same_place(house, other) for other in apart):
                apart.append(house)
        return Miss(
            AMBIGUOUS, [self._match(house, quality, reading) for house in sorted(apart, key=houses.index)]
        )

    def _without_house(self, spots: list[Spot], where: Whereabouts, reading: Reading) -> Match | Miss:
        value = next(filter(None, map(value_of, reading.numbers)), None)
        groups = stretches(spots)
        between = [spot for group in groups if value and (spot := interpolated(group, value))]
        # Within one town, the numbers tell the parts of a broken street apart.
        if len(between) == 1 and (len(groups) == 1 or where.are_given):
            return self._match(between[0]._replace(number=str(value)), INTERPOLATED, reading)
        matches = [
            self._match(on_street(group, value), STREET, reading) for group in groups[:MOST_CANDIDATES]
        ]
        if len(groups) > 1:
            return Miss(AMBIGUOUS, matches)
        is_numbered = value and any(
            abs((value_of(spot.number) or -value) - value) <= value / 10 for spot in spots
        )
        if extent(spots) > _LONGEST_STREET and not (is_numbered and where.are_given):
            return Miss(LONG_STREET, matches)
        return matches[0]

    def _suggestions(self, reading: Reading) -> list[Match]:
        """Streets of the same name elsewhere, or of a similar name. Those in the town come first."""
        where = Whereabouts([self._towns.area(key) for key in reading.towns], [])
        exact = sorted(self._streets.called(keys_of(reading.street), loosely=True))
        found = []
        for street in exact or self._streets.resembling(key_of(reading.street), 3):
            houses = [house for number in reading.numbers for house in self._streets.houses([street], number)]
            spots = houses or self._streets.spots([street], where.box) or self._streets.spots([street], WORLD)
            found += [central(group) if houses else on_street(group, None) for group in stretches(spots)]
        found.sort(key=lambda spot: -where.agreement(spot)[1])
        return [
            self._match(spot, HOUSE if spot.number else STREET, reading) for spot in found[:MOST_CANDIDATES]
        ]

    def _match(self, spot: Spot, quality: str, reading: Reading) -> Match:
        is_english = _ENGLISH.search(spot.street)
        street, town = [spot.street, spot.number], [spot.postcode, self._towns.name_at(spot)]
        parts = street[:: -1 if is_english or reading.number_leads else 1], town[:: -1 if is_english else 1]
        address = ", ".join(filter(None, (" ".join(part).strip() for part in parts)))
        return Match((round(spot.lat, 6), round(spot.lon, 6)), quality, address)


def _is_same_place(house: Spot, other: Spot) -> bool:
    return metres_between(house.at, other.at) <= (
        _SAME_ADDRESS if house.street == other.street else _SAME_SPOT
    )


@contextmanager
def geocoder_of(extract: Extract) -> Iterator[Geocoder]:
    """Over the map's cached index."""
    with cached(extract, "addresses", build_index) as database:
        if not database.execute("select 1 from street").fetchone():
            raise InputError(
                f"{extract.name}: the map has no named streets; give a whole extract of the region"
            )
        yield Geocoder(Streets(database), Towns(database))

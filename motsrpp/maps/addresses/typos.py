"""Telling a typo from another name. A typo is one letter added, dropped, changed or swapped with the next."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum

from rapidfuzz import process
from rapidfuzz.distance import OSA, Hamming

from motsrpp.maps.addresses.spelling import distinctive, key_of, keys_of
from motsrpp.maps.addresses.vocabulary import COMPASS, STREET_TYPES

# The distinctive letters that a name needs, for a typo in it to be possible and to be likely.
_SLIP, _CHANGED_LETTER, _CHANGED_INITIAL = (2, 6), (3, 9), (6, 12)


class Typo(IntEnum):
    """Whether some words are a typo for a name. A possible one needs a house to confirm it."""

    NO, POSSIBLE, LIKELY = range(3)


class Spellings:
    """Keys among which to look for those that are one typo away."""

    def __init__(self, keys: Iterable[str]) -> None:
        self._by_length = defaultdict(list)
        for key in keys:
            self._by_length[len(key)].append(key)

    def near(self, key: str) -> Iterator[str]:
        """Another digit always makes another name."""
        for length in range(len(key) - 1, len(key) + 2):
            keys = self._by_length[length]
            for found, _, _ in process.extract(key, keys, scorer=OSA.distance, score_cutoff=1, limit=None):
                if _digits(found) == _digits(key):
                    yield found


def judge(written: Sequence[str], name: Sequence[str]) -> Typo:
    """How likely `written` is to mean the street `name`, from which it is one typo away.

    >>> [judge(text.split(), name.split()).name for text, name in (
    ...     ("avenue k", "avenue j"), ("n main st", "s main st"), ("sandweg", "landweg"),
    ...     ("kupferweg", "kopferweg"), ("kopfrweg", "kopferweg"), ("5th avnue", "5th avenue"))]
    ['NO', 'NO', 'NO', 'POSSIBLE', 'LIKELY', 'LIKELY']
    """
    key, own = key_of(name), distinctive(name)
    sides = {COMPASS.get(word) for word in name}
    if any(COMPASS[word] not in sides for word in written if word in COMPASS):
        return Typo.NO
    if any(STREET_TYPES[word] not in key for word in written if word in STREET_TYPES):
        return Typo.NO
    if own and any(_is_or_leads(own, key_of([word])) for word in written):
        return Typo.LIKELY  # only the street's type is misspelt
    changed = [
        mine[0] != theirs[0]
        for mine in keys_of(written)
        for theirs in keys_of(name)
        if len(mine) == len(theirs) and Hamming.distance(mine, theirs) == 1
    ]
    needed = _CHANGED_INITIAL if any(changed) else _CHANGED_LETTER if changed else _SLIP
    return Typo(sum(len(own) >= letters for letters in needed))


def _is_or_leads(own: str, word: str) -> bool:
    """Whether `word` is `own`, or `own` and a misspelt "strasse" or the like."""
    ending = word.removeprefix(own)
    is_type = ending not in STREET_TYPES and any(
        OSA.distance(ending, kind) == 1 for kind in ("strasse", "straat", "platz")
    )
    return word == own or (word != ending and is_type and not ending.endswith(("strasse", "platz")))


def _digits(key: str) -> list[str]:
    return [char for char in key if char.isdigit()]

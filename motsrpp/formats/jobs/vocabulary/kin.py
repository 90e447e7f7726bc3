"""The meanings of a name's words, also of those that are inflected, run together or misspelt."""

import re
from functools import cache, lru_cache

from motsrpp.formats.jobs.vocabulary import meanings_in, topic

_ENDING = re.compile(r"(?<=[a-z]{5})(?:[aeio]s|e[nr]|[aeios])$")
_SHORTEST_PART, _SHORTEST_MISSPELT = 4, 7  # letters; shorter words are too often alike by chance


def meanings_of_name(name: str, parts: list[str]) -> set[str]:
    """Every meaning in the topic `name` of the words `parts`, or of their kin where they are unknown.

    >>> [sorted(meanings_of_name("header", [word])) for word in ("abilitazioni", "arrivalslot", "apointment")]
    [['skills'], ['window'], ['job', 'visit']]
    """
    links = topic("header")["link"]  # the "do" of "Fim do turno" is not the Polish "until"
    parts = [word for at, word in enumerate(parts) if word not in links or at in (0, len(parts) - 1)]
    unknown = [word for word in parts if len(word) > _SHORTEST_PART and not _is_known(word)]
    return meanings_in(name, parts).union(*(meanings_in(name, list(_kin(word))) for word in unknown)) - {
        "link"
    }


def _is_known(word: str) -> bool:
    return bool(meanings_in("header", [word]) or meanings_in("team", [word]))


@cache
def _stems() -> dict[str, str]:
    """A known word for itself, and for its stem."""
    known = [
        word.rstrip("*") for name in ("header", "team") for each in topic(name).values() for word in each
    ]
    known = [word for word in known if " " not in word]
    return {_ENDING.sub("", word): word for word in reversed(known)} | {word: word for word in known}


@lru_cache(maxsize=2**12)
def _kin(word: str) -> tuple[str, ...]:
    """The known words that an unknown one stands for."""
    stems = _stems()
    if same := _inflected(word):
        return (same,)
    for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
        first, last = (
            _inflected(word[:cut]) or stems.get(word[:cut].removesuffix("s")),
            _inflected(word[cut:]),
        )
        if first and last:
            return first, last
    if len(word) < _SHORTEST_MISSPELT:
        return ()
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    alike = [known for known in stems.values() if known[0] == word[0]]
    alike = [known for known in alike if not known.startswith(word)]  # "complete" is no slip for "completed"
    nearest = process.extractOne(word, alike, scorer=OSA.distance, score_cutoff=1)
    return (nearest[0],) if nearest else ()


def _inflected(word: str) -> str | None:
    return _stems().get(word) or _stems().get(_ENDING.sub("", word))

"""Rules that are mentioned in free text, where they cannot be read but must not go unnoticed."""

import re

from motsrpp.formats.jobs.tables.table import Cell, text_of
from motsrpp.formats.jobs.vocabulary import meaning_of, meanings_in, words

_TIME = re.compile(r"\b\d\d?(?:[:hu][0-5]\d\b| ?[ap]m\b| uhr\b)|\b\d\d?h? ?- ?\d\d?h\b")
_HOUR = r"([01]?\d|2[0-3])(?:[.,][0-5][05])?h?"
_TWO_HOURS = re.compile(rf"(?<![\w.,/-]){_HOUR}(?: ?- ?| [^\W\d]{{1,5}} ){_HOUR}(?![\w/-]|[.,]\d)")
_WORD_AND_HOUR = re.compile(r"([a-z]{3,}) (?:la?s |[ad]s )?(?:1\d|[1-9])h?(?![\w/-]| [a-z]{4})")


def mentions_a_time(text: str) -> bool:
    """Whether words, which need not be known, stand round a time or round two hours of a working day.

    >>> [mentions_a_time(text) for text in ("only in 9-12, dog", "out after 3", "fails after 3 washes")]
    [True, True, False]
    """
    if _TIME.search(text):
        return True
    parts = words(text)
    if len(parts) < 2 or not any(map(str.isalpha, text)):
        return False
    if any(_are_working_hours(int(first), int(last)) for first, last in _TWO_HOURS.findall(text)):
        return True
    known = meaning_of("time")
    if any(known.get(word) in ("before", "until", "from") for word in _WORD_AND_HOUR.findall(text)):
        return True
    # In a longer text, "am" and "eve" are other words.
    said = [word for word in parts if len(word) > 5] + (parts[-1:] if len(parts) <= 3 else [])
    return any(known.get(word) in ("am", "pm", "evening") for word in said)


def _are_working_hours(first: int, last: int) -> bool:
    return 6 <= first < last or (1 <= last <= 6 and (8 <= first <= 12 or 1 <= first < last))


def mentions_closing(cell: Cell) -> bool:
    """Whether a text such as "CANCELLED, customer rang" or "all done" could mean that nobody need come."""
    parts = words(text_of(cell).lower())
    if "cancelled" in meanings_in(
        "state", [word for word in parts if len(word) > 5]
    ):  # "void" says too little
        return True
    said = meanings_in("state", parts)
    return (
        len(parts) <= 3
        and "finished" in said
        and "negation" not in said
        and "past" in meanings_in("header", parts)
    )


def mentions_urgency(cell: Cell) -> bool:
    """Whether a text such as "Emergency call-out" could ask for haste."""
    return not meanings_in(
        "urgency", [word for word in words(text_of(cell).lower()) if word.isalpha()]
    ).isdisjoint(("urgent", "emergency"))

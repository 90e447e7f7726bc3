"""One spelling for the many ways to write a street, a town, a house number or a postcode."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from motsrpp.maps.addresses.vocabulary import (
    ARTICLES,
    COMPASS,
    ORDINALS,
    PREPOSITIONS,
    STREET_TYPES,
    TENS,
    TITLES,
)

_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ı": "i", "–": "-", "⁄": "/"})
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_LETTERED_POSTCODE = r"\b([a-z]\d[a-z])[ -]?\d[a-z]\d\b|\b([a-z]{1,2}\d[a-z\d]?) ?\d[a-z]{2}\b"
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"['’`´]s\b", "s"),
        (r"&", " and "),
        (r"\bc/(?!o\b)", "calle "),
        (r"\bs/n\b", " "),  # sin número
        (r"\bp\.(zza|za)\b", "piazza"),
        (r"\b([vc])\.(le|so)\b", r"\1\2"),
        (r"\b([ns])\. ?([ew])\b|\b(north|south)[ -](east|west)\b", r"\1\2\3\4"),
        (r"\b[a-z]{1,2}-(?=\d{4,5}\b(?!.*\d))", ","),  # the country before a postcode
        (r"\b(no|nr)(?=\d)", r"\1 "),
        (r"(?<=\d) ?([-/]) ?(?=\d)", r"\1"),
        (r"(?<=\d) 1/2\b", "h"),
        (r"(?<=\d)(?:st|nd|rd|th|er|ere|re|eme)\b", "th"),
    )
]
_TOKEN = re.compile(
    r"\d+(?:bis|ter|[a-z]{1,2})?(?![^\W\d])(?:[-/]\d+[a-z]?\b)*|\d+|[a-z]{1,2}\d[a-z\d]*|[^\W\d_]+|#"
)
_ENDINGS = re.compile(r"(?<=..)(?:(str|straat|strae)|pl|plein)$")
_STANDS_FOR = STREET_TYPES | COMPASS | TITLES
_COMPOUND = re.compile(r"(?<=..)(strasse|platz|gasse?|weg|laan)$")
_LONGEST_RANGE = 20  # "2-6" is three houses, but "37-120" is one


def segments_of(text: str) -> list[list[str]]:
    """The words and numbers of each part between commas. Every ordinal is digits and "th".

    >>> segments_of("Nº 12-b, W. Twenty-First St.#4, Zürich")
    [['no', '12', 'b'], ['w', '21th', 'st', '#', '4'], ['zurich']]
    """
    text = re.sub(r"(?<=\d)\.?[ºª°]", "th ", text).replace("°", "o").replace("½", " 1/2")
    letters = unicodedata.normalize("NFKD", text.casefold())
    text = "".join(char for char in letters if not unicodedata.combining(char)).translate(_LETTERS)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    text = re.sub(
        _LETTERED_POSTCODE,
        lambda found: found[0] if found[0].endswith("th") else f",{found[1] or found[2]},",
        text,
    )
    parts = (_with_ordinals(_TOKEN.findall(part)) for part in re.split(r"[,;()\n|]| - ", text))
    return [part for part in parts if part]


def words_of(name: str) -> list[str]:
    """As `segments_of`, in one list."""
    return [word for segment in segments_of(name) for word in segment]


def key_of(words: Sequence[str]) -> str:
    """What is left of a name when abbreviations, articles and spaces do not count.

    >>> names = "St.-Luzi-Str.", "Sankt Luzistrasse", "N 5th Ave", "North Fifth Av"
    >>> [key_of(words_of(name)) for name in names]
    ['strasseluzistrasse', 'strasseluzistrasse', 'north5avenue', 'north5avenue']
    """
    return _joined(map(_standard, [word for word in words if word not in ARTICLES] or words))


def keys_of(words: Sequence[str]) -> set[str]:
    """`key_of`, and two keys that stay nearer to what is written, so that a typo in any word is one edit."""
    partly = (word if len(word) > 4 and word not in TITLES else _standard(word) for word in words)
    return {key_of(words), _joined(partly), _joined(words)}


def loose_keys(words: Sequence[str]) -> set[str]:
    """The keys of a street's name with its type or preposition dropped, or its compass word moved too."""
    plain = [word for word in words if word not in COMPASS]
    sides = [word for word in words if word in COMPASS]
    forms = [words, plain, sides + plain, plain + sides, [word for word in words if word not in PREPOSITIONS]]
    forms += [[word for word in form if word not in STREET_TYPES] for form in forms]
    return {key_of(form) for form in forms if distinctive(form)}


def distinctive(words: Iterable[str]) -> str:
    """The letters of a street's name that are more than its type and its side of town."""
    own = (word for word in words if word not in _STANDS_FOR and word not in ARTICLES | PREPOSITIONS)
    return _joined(_COMPOUND.sub("", _standard(word)) for word in own)


def spellings_of(name: str) -> list[list[str]]:
    """The words of a name on the map, and those that people type who have no ä, ö and ü."""
    return [words_of(text) for text in dict.fromkeys([name, name.lower().translate(_UMLAUTS)])]


def town_key_of(words: Sequence[str]) -> str:
    """`key_of` for a town, the same for Zürich, Zurich and Zuerich."""
    return re.sub(r"(?<=[aou])e+", "", key_of(words))


@lru_cache(maxsize=4096)
def town_key(name: str) -> str:
    """`town_key_of` a name on the map."""
    return town_key_of(words_of(re.sub(r"^(City|Town|Village|Township|Borough) of |\(.*", "", name)))


@lru_cache(maxsize=4096)
def postcode_key(text: str) -> str:
    """The part of a postcode that names a district.

    >>> [postcode_key(text) for text in ("FL-9490", "97201-1234", "M5V 2T6", "1012 AB", "02134")]
    ['9490', '97201', 'm5v', '1012', '2134']
    """
    word = next((word for word in words_of(text) if not word.isalpha()), "")
    return re.sub(r"^0+|(?<=\d{4})\D.*", "", word)  # a spreadsheet drops the zero


@lru_cache(maxsize=4096)
def numbers_in(text: str) -> tuple[str, ...]:
    """Every number that a building's tag stands for.

    >>> numbers_in("2-6"), numbers_in("11 A;13"), numbers_in("39A/B")
    (('2-6', '2', '4', '6'), ('11a', '13'), ('39a', '39b'))
    """
    found: list[str] = []
    for part in re.split(r"[;,+]| and | et ", text):
        number = "".join(words_of(part)).lstrip("0")
        if letters := re.fullmatch(r"(\d+)([a-z]{2})", number) if "/" in part else None:
            found += [letters[1] + letter for letter in letters[2]]
        elif number:
            found.append(number)
        if ends := re.fullmatch(r"(\d{1,6})([-/])(\d{1,6})", number):
            low, high = int(ends[1]), int(ends[3])
            if 0 < high - low <= _LONGEST_RANGE:
                found += map(str, range(low, high + 1, 1 if (high - low) % 2 else 2))
    return tuple(found)


def value_of(number: str) -> int | None:
    """The place of a house number in its street's order: 12 for 12b."""
    found = re.fullmatch(r"(\d{1,7})[a-z]*", number)
    return int(found[1]) if found else None


def _standard(word: str) -> str:
    return _STANDS_FOR.get(word) or _ENDINGS.sub(lambda found: "strasse" if found[1] else "platz", word)


def _joined(words: Iterable[str]) -> str:
    text = re.sub(r"(?<=\d)th\b", "", " ".join(words))
    return re.sub(r"(?<!\d) | (?!\d)", "", text)


def _with_ordinals(words: list[str]) -> list[str]:
    found: list[str] = []
    for word in words:
        if word in ORDINALS:
            tens = TENS[found.pop()] if found and found[-1] in TENS else 0
            word = f"{tens + ORDINALS[word]}th"
        found.append(word)
    return found

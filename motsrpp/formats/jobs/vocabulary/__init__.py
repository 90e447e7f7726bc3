"""The words of job lists, which are kept as data: one file for each language, and one of exact names.

A file has a table for each topic, and in it the words of each meaning, in lower case and without accents.
An underscore joins the words of a phrase. A word that ends in * is also found inside longer words.
"""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "es", "de", "fr", "pt", "it", "nl", "pl", "sv", "da", "other")
_LONGEST_PHRASE = 4
_LETTERS = str.maketrans({"ł": "l", "ø": "o", "æ": "ae"})


@cache
def data_file(name: str) -> dict:
    """The contents of one of the files here."""
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text("utf-8"))


@cache
def topic(name: str) -> dict[str, tuple[str, ...]]:
    """The words and phrases of each meaning in a topic, in all languages."""
    found: dict[str, tuple[str, ...]] = {}
    for language in LANGUAGES:
        for meaning, text in data_file(language).get(name, {}).items():
            found[meaning] = (*found.get(meaning, ()), *(word.replace("_", " ") for word in text.split()))
    return found


@cache
def meaning_of(name: str) -> dict[str, str]:
    """The meaning of each word and phrase in a topic. Of two meanings, the one listed first wins."""
    return {word: meaning for meaning, known in reversed(topic(name).items()) for word in known}


def meanings_in(name: str, parts: list[str]) -> set[str]:
    """Every meaning in a topic that one of the words `parts`, or a run of them, has."""
    whole, inside = _index(name)
    runs = (
        " ".join(parts[first : first + length])
        for length in range(1, _LONGEST_PHRASE + 1)
        for first in range(len(parts))
    )
    text = " ".join(parts)
    return {meaning for run in runs for meaning in whole.get(run, ())} | {
        meaning for stem, meaning in inside if stem in text
    }


@cache
def _index(name: str) -> tuple[dict[str, set[str]], list[tuple[str, str]]]:
    """The meanings of each whole word or phrase, and the words that may stand inside others."""
    pairs = [(word, meaning) for meaning, known in topic(name).items() for word in known]
    whole: dict[str, set[str]] = {}
    for word, meaning in pairs:
        whole.setdefault(word, set()).add(meaning)
    return whole, [(word[:-1], meaning) for word, meaning in pairs if word.endswith("*")]


def folded(text: str) -> str:
    """`text` in lower case and without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    return "".join(char for char in letters if not unicodedata.combining(char))


def words(name: str) -> list[str]:
    """The words of a name, in lower case and without accents."""
    return re.findall(r"[^\W_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])))

"""A customer's name, full address and phone, from the user's own columns."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from motsrpp.formats import contact_words as words
from motsrpp.formats.text import printable
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site

_PART_OF = {word: part for part, text in words.PARTS.items() for word in text.split()}
_CUSTOMER = frozenset(words.CUSTOMER.split())
_FILLERS = _CUSTOMER | frozenset(words.FILLERS.split())
_PHONE_NUMBER = re.compile(r"\+?\(?\d(?:[ ()./-]{0,3}\d){4,16}")
_Cells = dict[str, list[str]]  # the columns that hold each part


class Contact(NamedTuple):
    """Each text is on one line, and empty where the list has none. They came from `columns`."""

    name: str
    address: str
    phone: str
    columns: tuple[str, ...]

    @property
    def dial(self) -> str:
        """The first number of `phone`, as a tel: link takes it.

        >>> Contact("", "", "+44 (0)113 496-0000 after 5", ()).dial
        '+441134960000'
        """
        first = re.split(
            r" [/-] (?=[+(]?\d[\d ()-]{8})", self.phone.replace("(0)", "", self.phone.count("+"))
        )
        found = _PHONE_NUMBER.search(first[0])
        return re.sub(r"[^+\d]", "", found[0]) if found else ""


def contact_of(site: Site) -> Contact:
    """What the columns of `site` say, by their headings in any of seven languages.

    >>> contact_of(Site(1, extra={"Straße": "Im Feld", "Nr.": "4", "PLZ": "9490", "Ort": "Vaduz"})).address
    'Im Feld 4, 9490 Vaduz'
    """
    cells: _Cells = {}
    for column, text in site.extra.items():
        part = "phone" if _part(column) == "customer" and _is_number(text) else _part(column)
        if part and text.strip() and (part != "phone" or _PHONE_NUMBER.search(text)):
            cells.setdefault(part, []).append(column)
    used: list[str] = []

    def take(*parts: str, most: int = 1) -> str:
        columns = next((cells[part][:most] for part in parts if part in cells), [])
        used.extend(columns)
        return ", ".join(_one_line(site.extra[column]) for column in columns)

    if "last name" in cells:
        name = f"{take('first name', 'name')} {take('last name')}".lstrip()
    else:
        name = take("name", "customer", "company", "first name")
    address = _address(take, {_key(column) for part in ("street", "city") for column in cells.get(part, ())})
    return Contact(name, address, take("phone"), tuple(used))


def shown_cells(site: Site) -> dict[str, str]:
    """The user's columns, for people to read. That tsrpp-geocode found the very house is no news."""
    if site.extra.get("match") != "house" or "matched address" not in site.extra:
        return dict(site.extra)
    needless = {"match", "matched address"}.difference(contact_of(site).columns)
    return {column: text for column, text in site.extra.items() if column not in needless}


def base_name(instance: Instance, site: Site) -> str:
    """What to call a place where a day starts or ends; nothing if it is only named after its technician."""
    name, _, role = str(site.id).rpartition(" ")
    return "" if name in instance.days_of and role in ("start", "end") else printable(str(site.id))


def navigation_link(site: Site) -> str:
    """A link that opens a phone's directions to a place with lat and lon."""
    return "https://www.google.com/maps/dir/?api=1&destination={:.6f},{:.6f}".format(*site.at)


def _address(take: Callable[..., str], headings: set[str]) -> str:
    """`take` gives the text of the first of some parts that there is. `headings` tell the language."""
    is_english = not headings.isdisjoint(words.ENGLISH.split())
    lines, street = take("address", most=4), take("street", most=3)
    first = street or lines
    if not first and (whole := take("location", "matched")):
        first = whole
    elif first and (number := take("number", "bare number" if street else "")) and not _holds(first, number):
        leads = is_english or not headings.isdisjoint(words.FRENCH.split())
        head, comma, tail = first.partition(",")
        leads = leads and not re.search(words.NUMBER_FOLLOWS, head.lower())
        first = f"{number} {first}" if leads else f"{head} {number}{comma}{tail}"
    if not first:
        return ""  # a town alone would send the technician to its centre
    if street and lines:
        first = lines if _holds(lines, street) and len(lines) > len(first) else _joined(first, lines)
    town = [part for part in (take("postcode"), take("city")) if part and not _ends_with(first, part)]
    return _joined(first, take("flat"), " ".join(reversed(town) if is_english else town), take("country"))


def _joined(*parts: str) -> str:
    kept: list[str] = []
    for part in parts:
        if part and not any(part.casefold() == other.casefold() for one in kept for other in one.split(", ")):
            kept.append(part)
    return ", ".join(kept)


def _holds(text: str, part: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(part)}(?!\w)", text, re.IGNORECASE))


def _ends_with(address: str, part: str) -> bool:
    """Whether `address` already has this town or postcode. "Leeds Road" does not have "Leeds"."""
    return _holds(address.partition(",")[2], part) or address.casefold().endswith(f" {part.casefold()}")


def _is_number(text: str) -> bool:
    return bool(_PHONE_NUMBER.fullmatch(text.strip())) and sum(map(str.isdigit, text)) > 8


def _one_line(text: str) -> str:
    return ", ".join(filter(None, (line.strip(" ,") for line in re.split("[\r\n]", text))))


def _words(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading.removeprefix("user_").replace("º", ""))
    plain = unicodedata.normalize("NFKD", spaced.casefold()).encode("ascii", "ignore").decode()
    return re.findall("[a-z]+", plain)


def _key(heading: str) -> str:
    return "".join(word for word in _words(heading) if word not in _FILLERS)


@lru_cache(maxsize=1024)
def _part(heading: str) -> str:
    """The part of a contact that a column holds; "" for none."""
    found, key = set(_words(heading)), _key(heading)
    if found.intersection(words.PHONES.split()):
        return "" if found.intersection(words.NOT_THE_CUSTOMERS.split()) else "phone"
    part = _PART_OF.get(key) or _PART_OF.get(key.removeprefix("addr"), "")  # as in addr:street
    if part == "bare number" and len(found) > 1:  # a customer's number is no house's
        return "phone" if "contact" in found else ""
    if part == "name" and found & {"job", "service", "visit"}:
        return ""
    return part if key else "customer" if found & _CUSTOMER else ""

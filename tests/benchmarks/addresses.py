"""A map's own addresses, rewritten as people write them, and invented ones."""

import re
import unicodedata
from typing import NamedTuple

import osmium

SHORT = {"strasse": "str.", "Strasse": "Str.", "Sankt ": "St. ", "platz": "pl.", "Avenue ": "Av. "}
SHORT |= {"Boulevard ": "Bd ", "Street": "St", "North ": "N ", "South ": "S ", "Road": "Rd", "Place ": "Pl. "}
FLATS = ("{}, Whg. 3", "{} Top 12", "{}/2", "Apt 4, {}", "{}, 2. Stock links", "{} #5")
STEMS = """Zauber Drachen Kometen Pinguin Tulpen Lavendel Mond Nebel Kupfer Biber Hafen Goethe Mozart Pappel
    Kranich"""
ENDINGS = ("strasse", "weg", "gasse", "platz", "allee")


class Address(NamedTuple):
    street: str
    number: str
    postcode: str
    town: str
    at: tuple


def own_addresses(path):
    """Those on nodes and ways that have a street, one number and a town; and the name of every street."""
    found, streets = [], set()
    keys = osmium.filter.KeyFilter("addr:housenumber", "highway")
    for item in (
        osmium.FileProcessor(path, osmium.osm.NODE | osmium.osm.WAY).with_locations().with_filter(keys)
    ):
        parts = [item.tags.get(f"addr:{key}", "") for key in ("street", "housenumber", "postcode", "city")]
        streets |= {parts[0].lower(), item.tags.get("name", "").lower()}
        nodes = [node for node in ([item] if item.is_node() else item.nodes) if node.location.valid()]
        if parts[0] and parts[3] and nodes and re.fullmatch(r"\d+ ?[A-Za-z]?", parts[1]):
            at = tuple(sum(getattr(node, axis) for node in nodes) / len(nodes) for axis in ("lat", "lon"))
            found.append(Address(*parts, at))
    return found, streets


def typo(name, draw):
    """One letter dropped, doubled, changed or swapped with the next."""
    at = draw.choice([index for index, letter in enumerate(name[:-1]) if letter.isalpha()])
    letter, following = name[at : at + 2]
    middle = draw.choice(["", letter * 2, draw.choice("aeinrst")]) + following
    return name[:at] + draw.choice([middle] * 3 + [following + letter]) + name[at + 2 :]


def rewritten(address, ways, draw):
    """The text of `address`, changed in each of the named `ways`."""
    street = typo(address.street, draw) if "typo" in ways else address.street
    for long, short in SHORT.items() if "abbreviated" in ways else ():
        street = street.replace(long, short)
    text = f"{address.number} {street}" if "number first" in ways else f"{street} {address.number}"
    if "flat" in ways:
        text = draw.choice([form for form in FLATS if "/" not in form or text[-1].isdigit()]).format(text)
    text += f", {address.town}" if "no postcode" in ways else f", {address.postcode} {address.town}"
    if "accents" in ways:
        text = text.translate({ord(letter): f"{plain}e" for letter, plain in zip("äöü", "aou", strict=True)})
        text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    text = text.replace(",", "") if "no commas" in ways else text
    return draw.choice([text.upper(), text.lower()]) if "case" in ways else text


def invented(addresses, streets, draw):
    """Addresses in real towns, on streets that the map lacks: new names, and real ones with a word added."""
    names = [stem + ending for stem in STEMS.split() for ending in ENDINGS]
    for name in names * 3 + [None] * 150:
        real = draw.choice(addresses)
        name = name or f"{draw.choice(['Neue', 'Kleine', 'Hintere', 'Lange'])} {real.street}"
        if name.lower() not in streets:
            yield real._replace(street=name, at=None)

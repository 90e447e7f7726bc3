"""The background map that a user may ask for."""

import re
from typing import NamedTuple

from motsrpp.errors import InputError, quoted

# The origin goes into the page's content security policy, so nothing but a plain host may pass.
_ADDRESS = re.compile(r"(https?://[a-z0-9-]+(?:\.[a-z0-9-]+)*(?::\d{1,5})?)/[!-~]*", re.IGNORECASE | re.ASCII)


class Tiles(NamedTuple):
    """A URL with {z}, {x} and {y} in it, its server, and the credit that the map must carry."""

    template: str
    origin: str
    attribution: str


def parse_tiles(template: str, attribution: str | None) -> Tiles:
    """Validate --tiles and --attribution."""
    address = _ADDRESS.fullmatch(template)
    if not address or set(re.findall(r"\{[^}]*\}?", template)) != {"{z}", "{x}", "{y}"}:
        raise InputError(
            f"--tiles: cannot use {quoted(template)}; give an address like "
            "https://HOST/{z}/{x}/{y}.png, with no other placeholder and no login"
        )
    if not (attribution or "").strip():
        raise InputError("--tiles needs --attribution: the credit that the tile provider asks for")
    return Tiles(template, address[1], str(attribution))

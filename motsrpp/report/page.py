"""The report as one HTML file that needs nothing else."""

from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from html import escape
from importlib.resources import files
from string import Template

from motsrpp import __version__
from motsrpp.formats.fields import Record
from motsrpp.formats.stream.blocks import encode
from motsrpp.formats.text import printable
from motsrpp.report.data import study_record
from motsrpp.report.look import axes_of
from motsrpp.report.study import Study, told_apart
from motsrpp.report.tiles import Tiles
from motsrpp.report.words import fallback_text, heading

STYLES = ("base", "page", "pictures", "timeline", "sheet", "print")
SCRIPTS = {
    "base": ("dom", "numbers", "shapes", "study"),
    "front": ("plot", "limits", "choices", "chooser", "command"),
    "map": ("camera", "tiles", "roads", "badges", "drawing", "map"),
    "plan": ("tables", "totals", "focus", "timeline", "sheet", "left_out"),
}


def page(
    studies: Sequence[Study], *, axes: Sequence[str] = (), tiles: Tiles | None = None, osm: str | None = None
) -> str:
    """The page of one or more studies. Each has its own JSON, which is parsed only when it is opened."""
    names = told_apart([heading(study.instance) for study in studies])
    background = tiles and {"template": tiles.template, "attribution": printable(tiles.attribution)}
    data = [_json_element("contents", {"names": names, "tiles": background})]
    for number, (study, name) in enumerate(zip(studies, names, strict=True)):
        record = study_record(study, name, axes_of(study, axes), 1 / len(studies), osm)
        data.append(_json_element(f"study-{number}", record))
    scripts = [f"{folder}/{name}.js" for folder, parts in SCRIPTS.items() for name in parts]
    return filled(
        "page.html",
        "\n".join(asset(f"styles/{name}.css") for name in STYLES),
        "\n".join(map(asset, [*scripts, "main.js"])),
        tiles,
        title=escape(names[0]),
        fallback=escape(fallback_text(studies[0])),
        data="\n".join(data),
    )


def filled(template: str, style: str, script: str = "", tiles: Tiles | None = None, **markup: str) -> str:
    """The asset `template` with its parts put in, under a policy that lets nothing else run or load."""
    policy, generator = _policy(style, script, tiles), f"tsrpp-report {__version__}"
    return Template(asset(template)).substitute(
        markup, policy=policy, generator=generator, style=style, script=script
    )


def asset(name: str) -> str:
    """The text of a file in assets/."""
    return files(__package__).joinpath("assets", name).read_text(encoding="utf-8")


def _json_element(name: str, record: Record) -> str:
    # Without a "<", no text can close the element or open a comment.
    text = encode(record).decode().replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>'


def _policy(style: str, script: str, tiles: Tiles | None) -> str:
    """Only this style and this script run, and nothing is fetched but the tiles asked for."""
    style_hash, script_hash = (b64encode(sha256(text.encode()).digest()).decode() for text in (style, script))
    images = f"data: {tiles.origin}" if tiles else "data:"
    return (
        f"default-src 'none'; style-src 'sha256-{style_hash}'; script-src 'sha256-{script_hash}'; "
        f"img-src {images}; base-uri 'none'; form-action 'none'"
    )

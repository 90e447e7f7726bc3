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
from motsrpp.report.reasons import WORK_FOR_A_PAGE
from motsrpp.report.study import Study, told_apart
from motsrpp.report.tiles import Tiles
from motsrpp.report.words import fallback_text

STYLES = ("page", "pictures", "sheet", "print")
SCRIPTS = (
    *("base/dom", "base/numbers", "base/shapes", "base/study"),
    *("front/plot", "front/limits", "front/chooser", "front/command"),
    *("map/camera", "map/tiles", "map/map"),
    *("plan/tables", "plan/sheet", "main"),
)


def page(studies: Sequence[Study], *, axes: Sequence[str] = (), tiles: Tiles | None = None) -> str:
    """The page of one or more studies. Each has its own JSON, which is parsed only when it is opened."""
    names = told_apart([study.instance.name or "unnamed" for study in studies])
    background = tiles and {"template": tiles.template, "attribution": printable(tiles.attribution)}
    data = [_json_element("contents", {"names": names, "tiles": background})]
    for number, (study, name) in enumerate(zip(studies, names, strict=True)):
        record = study_record(study, name, axes_of(study, axes), WORK_FOR_A_PAGE / len(studies))
        data.append(_json_element(f"study-{number}", record))
    style = "\n".join(_asset(f"styles/{name}.css") for name in STYLES)
    script = "\n".join(_asset(f"{name}.js") for name in SCRIPTS)
    return Template(_asset("page.html")).substitute(
        policy=_policy(style, script, tiles),
        generator=f"tsrpp-report {__version__}",
        title=escape(names[0]),
        style=style,
        fallback=escape(fallback_text(studies[0])),
        data="\n".join(data),
        script=script,
    )


def _asset(name: str) -> str:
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

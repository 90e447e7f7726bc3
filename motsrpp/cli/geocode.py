"""tsrpp-geocode: give the addresses of a job list or a team file their coordinates, from a map file."""

from __future__ import annotations

import codecs
from argparse import Namespace
from typing import TYPE_CHECKING

from motsrpp.cli.flags.osm import add_osm_flag
from motsrpp.cli.shared.command import Parser, execute, shows_on_terminal
from motsrpp.errors import NoPlanError, located, quoted
from motsrpp.extras import require_extra
from motsrpp.flag_values import flag_value
from motsrpp.formats.files import display_name, output, read_bytes
from motsrpp.formats.terminal.messages import hint_if_waiting, say
from motsrpp.formats.text import printable
from motsrpp.maps.addresses.fields import END, FIELDS, parse_field

if TYPE_CHECKING:
    from motsrpp.formats.jobs.any_list import AnyList
    from motsrpp.maps.addresses.placing import Remark

DESCRIPTION = """\
Look up the addresses of a job list or a team file in an OpenStreetMap extract,
and write the list as CSV with the columns lat, lon, match (house, interpolated
or street) and matched address. Nothing leaves this computer.

The address may be in one column or several. Rows that have coordinates keep
them. A row whose address is unknown or ambiguous stays, without coordinates,
and is named on stderr with its candidates; the exit code is then 1. Matches
that are only to the street are named too."""
EXAMPLES = (
    ("add coordinates to a list", "tsrpp-geocode jobs.xlsx --osm region.osm.pbf -o placed.csv"),
    (
        "plan the day even if an address is not found",
        "tsrpp-geocode jobs.csv --osm region.osm.pbf | tsrpp-gen - --start 08:00 --set-aside-unplaced"
        " | tsrpp-roads --osm region.osm.pbf | tsrpp-construct | tsrpp-vnd",
    ),
    ("name the column", "tsrpp-geocode team.csv --osm region.osm.pbf --column 'address=Lives at'"),
)


def build_parser() -> Parser:
    parser = Parser("tsrpp-geocode", "turn street addresses into coordinates", DESCRIPTION, EXAMPLES)
    add = parser.add_argument
    add("file", nargs="?", default="-", metavar="FILE", help="a job list or a team file (default: stdin)")
    add_osm_flag(
        parser, "OpenStreetMap extract of the region, such as region.osm.pbf (required)", required=True
    )
    add(
        "--column",
        metavar="FIELD=NAME",
        type=flag_value(parse_field),
        action="append",
        help=f"read FIELD from the column NAME, or with no NAME from none; repeatable. Fields: "
        f"{', '.join(FIELDS)}, and each after {END} for where a technician's day ends "
        "(default: by the header)",
    )
    add("--sheet", metavar="NAME", help="the workbook's sheet (default: the one that holds the list)")
    add(
        "--encoding",
        metavar="NAME",
        help="the encoding of a file that marks none, such as cp1251 (default: UTF-8, else Windows-1252)",
    )
    return parser


def run(args: Namespace) -> None:
    require_extra("maps")
    from motsrpp.formats.jobs.any_list import read_any_list
    from motsrpp.formats.jobs.tables.table import MAX_LIST_BYTES
    from motsrpp.maps.addresses.columns import address_columns
    from motsrpp.maps.addresses.geocoder import Miss, geocoder_of
    from motsrpp.maps.addresses.placing import PlacedList
    from motsrpp.maps.extract.source import Extract

    extract, name = Extract(args.osm), display_name(args.file)
    hint_if_waiting(args.file)
    data = read_bytes(args.file, MAX_LIST_BYTES)
    with located(name):
        source = read_any_list(
            data, lambda text: say(f"{name}: {text}"), sheet=args.sheet, encoding=args.encoding
        )
        addresses = address_columns(source.names, source.body, dict(args.column or ()))
    placed = PlacedList(source)
    with geocoder_of(extract) as geocoder:
        remarks = [remark for columns in addresses for remark in placed.place(columns, geocoder.find)]
    remarks.sort(key=lambda remark: remark.row.number)
    _write(placed.csv_text(), data, args.output)
    for remark in remarks:
        say(f"{name}: {_text_of(remark, source)}")
    if missed := len({remark.row.number for remark in remarks if isinstance(remark.outcome, Miss)}):
        raise NoPlanError(
            f"{name}: {missed} of {len(source.body)} rows {'has' if missed == 1 else 'have'} no place; "
            "correct the address, fill in lat and lon, or plan the other jobs with "
            "tsrpp-gen --set-aside-unplaced"
        )


def main() -> int:
    return execute(build_parser(), run)


def _write(text: str, original: bytes, path: str | None) -> None:
    if shows_on_terminal(path):
        text = "".join(f"{printable(line)}\n" for line in text.splitlines())
    # A list that came from Excel goes back to it, and Excel reads UTF-8 only after a byte order mark.
    is_plain = original.decode(errors="ignore").encode() == original and not original.startswith(
        codecs.BOM_UTF8
    )
    with output(path) as file:
        file.write(text.encode("utf-8" if is_plain or text.isascii() else "utf-8-sig"))


def _text_of(remark: Remark, source: AnyList) -> str:
    from motsrpp.formats.jobs.tables.table import text_of
    from motsrpp.maps.addresses.geocoder import Match

    label = text_of(remark.row.cell(source.fields.get("id", source.fields.get("name"))))
    where = f"{source.table.unit} {remark.row.number}" + (f" ({label[:40]})" if label else "")
    subject = f"{where}: {quoted(remark.address, 120)}" if remark.address else where
    if isinstance(remark.outcome, Match):
        return f"{subject} is matched only to the street: {remark.outcome.address}"
    candidates = [
        f"{match.address} ({match.at[0]:.5f}, {match.at[1]:.5f})" for match in remark.outcome.candidates
    ]
    return f"{subject} {remark.outcome.reason}" + (
        f"; candidates: {' or '.join(candidates)}" if candidates else ""
    )

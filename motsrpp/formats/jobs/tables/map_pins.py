"""Jobs as the pins of a map: the placemarks of KML, and the waypoints of GPX."""

from collections.abc import Iterator
from io import StringIO
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from motsrpp.errors import InputError
from motsrpp.formats.jobs.tables.json_jobs import keyed_table
from motsrpp.formats.jobs.tables.table import Table, check_cells
from motsrpp.formats.jobs.vocabulary import words

_PINS = ("Placemark", "wpt", "rtept")
_TEXTS = ("name", "description", "desc", "cmt", "address", "phoneNumber")


def read_map_pins(text: str) -> Table:
    """A row for each pin. Its name is its id, if the names all differ and no pin has an id of its own."""
    try:
        pins = list(_pins(text.lstrip()))
    except DefusedXmlException:
        raise InputError(
            "its XML defines entities, which are not read; export it again as plain KML or GPX"
        ) from None
    except ParseError as error:
        raise InputError(
            f"line {error.position[0]}: the XML is damaged or cut off; export it again"
        ) from None
    names = {pin.get("name") for pin in pins} - {None, ""}
    if len(names) == len(pins) and not any(words(key) == ["id"] for pin in pins for key in pin):
        pins = [{"id": pin.pop("name"), **pin} for pin in pins]
    return keyed_table("pin", enumerate(pins, 1))


def _pins(text: str) -> Iterator[dict[str, str]]:
    for count, (event, element) in enumerate(iterparse(StringIO(text), ("start", "end"))):
        if not count and _tag(element) not in ("kml", "gpx"):
            raise InputError("this XML is neither KML nor GPX; save the jobs as CSV or xlsx")
        check_cells(count // 2)
        if event == "end" and _tag(element) in _PINS:
            if pin := _record(element):
                yield pin
            element.clear()
        elif event == "end" and _tag(element) == "trkpt":
            element.clear()


def _record(pin: Element) -> dict[str, str] | None:
    """None for a line or a polygon, which maps hold beside their pins."""
    record = {"lat": pin.get("lat", ""), "lon": pin.get("lon", "")}
    if (point := pin.find(".//{*}Point/{*}coordinates")) is not None:
        record["lon"], record["lat"], *_ = (*(point.text or "").split(","), "")
    elif pin.find(".//{*}coordinates") is not None:
        return None
    record |= {_tag(child): child.text or "" for child in pin if _tag(child) in _TEXTS}
    record |= {data.get("name", ""): data.findtext("{*}value", "") for data in pin.iterfind(".//{*}Data")}
    record |= {data.get("name", ""): data.text or "" for data in pin.iterfind(".//{*}SimpleData")}
    record |= {
        _tag(data): data.text for data in pin.iterfind("{*}extensions/*") if data.text and not len(data)
    }
    return {key: value.strip() for key, value in record.items()}


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]

"""What is said of one job, wherever it is shown. Users' text is made printable on the way."""

from typing import NamedTuple
from urllib.parse import quote

from motsrpp.formats.contact import contact_of, navigation_link, shown_cells
from motsrpp.formats.text import printable
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.units import date_text, number_text, window_text

_SEARCH = "https://www.google.com/maps/dir/?api=1&destination="  # for a site that has only an address


class Card(NamedTuple):
    """`navigate` and `ring` are links. `tags` are a kind and a text; `extra`, a column and its text."""

    name: str
    address: str
    navigate: str
    phone: str
    ring: str
    window: str
    tags: list[tuple[str, str]]
    extra: list[tuple[str, str]]


def card_of(instance: Instance, site: Site) -> Card:
    """The card of a job, or of a place where a day starts or ends."""
    contact = contact_of(site)
    by_address = contact.address and _SEARCH + quote(printable(contact.address), safe="")
    return Card(
        printable(contact.name),
        printable(contact.address),
        navigation_link(site) if instance.geographic and site.at else by_address,
        printable(contact.phone),
        contact.dial and f"tel:{contact.dial}",
        window_text(instance, site).replace("-", "–"),
        [(kind, printable(text)) for kind, text in _tags(instance, site)],
        [
            (printable(column), "\n".join(map(printable, text.replace("\r\n", "\n").split("\n"))))
            for column, text in shown_cells(site).items()
            if text.strip() and column not in contact.columns
        ],
    )


def degrees_of(instance: Instance, site: Site) -> str:
    """A site's "LAT,LON", if it has them."""
    return ",".join(f"{degrees:.6f}" for degrees in site.at) if instance.geographic else ""


def _tags(instance: Instance, site: Site) -> list[tuple[str, str]]:
    is_overdue = bool(site.due and instance.dates and site.due < instance.dates[0])
    due = site.due and date_text(site.due)
    urgency = "urgent" if site.urgency > 1 else "low urgency"
    tags = [
        ("", site.required and "required"),
        ("pressing" if site.urgency > 1 else "", site.urgency != 1 and f"{urgency} ×{site.urgency:g}"),
        ("late", f"overdue, was due {due}") if is_overdue else ("", due and f"due {due}"),
        ("", site.date and instance.dates != (site.date,) and f"booked for {date_text(site.date)}"),
        ("", site.technicians and f"only {' or '.join(site.technicians)}"),
        ("", site.demand and f"demand {number_text(site.demand)}"),
        ("", ", ".join(site.skills)),
    ]
    return [(kind, text) for kind, text in tags if isinstance(text, str) and text]

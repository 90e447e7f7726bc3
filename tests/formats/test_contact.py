import pytest

from motsrpp.formats.contact import Contact, contact_of
from motsrpp.model.site import Site


def contact(headings, cells):
    return contact_of(Site(1, extra=dict(zip(headings.split("|"), cells.split("|"), strict=True))))


@pytest.mark.parametrize(
    ("headings", "cells", "address"),
    [
        ("street|number|city", "High Street|12|Leeds", "12 High Street, Leeds"),
        ("street|number|city", "Landstrasse|12|Vaduz", "Landstrasse 12, Vaduz"),
        (
            "Address 1|Address 2|Town|Post code",
            "3 Leeds Road|Flat 2|Leeds|LS1",
            "3 Leeds Road, Flat 2, Leeds LS1",
        ),
        ("Site address|City|ZIP", "3 Elm St, Troy 12180|Troy|12180", "3 Elm St, Troy 12180"),
        ("Calle|Nº|C.P.|Población", "Feria|7|41003|Sevilla", "Feria 7, 41003 Sevilla"),
        ("N°|Rue|Code postal|Ville", "7|rue Neuve|59000|Lille", "7 rue Neuve, 59000 Lille"),
        ("Straße und Hausnummer|PLZ/Ort", "Im Feld 4|9490 Vaduz", "Im Feld 4, 9490 Vaduz"),
        ("Straat|Huisnr|Postcode|Plaats", "Dam|1|1012 JS|Amsterdam", "Dam 1, 1012 JS Amsterdam"),
        ("Via|Civico|CAP|Città", "Via Roma|1|00100|Roma", "Via Roma 1, 00100 Roma"),
        ("Endereço do cliente|Cidade", "Rua Nova 3|Porto", "Rua Nova 3, Porto"),
        ("addr:street|addr:housenumber|addr:city", "Im Feld|4|Vaduz", "Im Feld 4, Vaduz"),
        ("address|street|number", "4 Elm St, Troy|Elm St|4", "4 Elm St, Troy"),
        ("address|Customer number|number", "Elm St\nTroy|55|66", "Elm St, Troy"),
        ("location|address", "kitchen|4 Elm St", "4 Elm St"),
        ("Email address|Billing address|City", "a@example.com|PO Box 1|Troy", ""),
    ],
)
def test_an_address_is_whole_and_says_nothing_twice(headings, cells, address):
    assert contact(headings, cells).address == address


@pytest.mark.parametrize(
    ("headings", "cells", "name", "phone"),
    [
        ("Job name|Customer|Fax|Tel.", "Leak|A|0113 496 0001|0113 496 0000", "A", "0113 496 0000"),
        ("Vorname|Name|Nachname|Handy", "A||B|0171 000000", "A B", "0171 000000"),
        ("Nombre|Apellidos|Teléfono|Móvil", "A|B|-|600 000 000", "A B", "600 000 000"),
        ("customerName|Contact|Technician phone", "A|0113 496 0000|0113 496 0001", "A", "0113 496 0000"),
        ("note", "A", "", ""),
    ],
)
def test_names_and_phones(headings, cells, name, phone):
    found = contact(headings, cells)
    assert (found.name, found.phone) == (name, phone)


def test_the_columns_used_are_named():
    assert contact("name|note|address|city|phone", "A|x|1 Elm St|Troy|").columns == (
        "name",
        "address",
        "city",
    )


@pytest.mark.parametrize(
    ("phone", "dial"),
    [("(518) 555-0100 x12", "5185550100"), ("0113 496 0000 / 07700 900000", "01134960000"), ("", "")],
)
def test_a_link_dials_one_number(phone, dial):
    assert Contact("", "", phone, ()).dial == dial

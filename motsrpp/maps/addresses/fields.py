"""The fields that --column can name."""

from motsrpp.errors import InputError, quoted

FIELDS = ("address", "street", "number", "postcode", "city", "lat", "lon")
END = "end_"  # before a field, for the place where a technician's day ends


def parse_field(text: str) -> tuple[str, str]:
    """A field, and the name of its column."""
    field, equals, name = (part.strip() for part in text.partition("="))
    if not equals or field.lower().removeprefix(END) not in FIELDS:
        raise InputError(f"{quoted(text)} is not FIELD=NAME with one of the fields {', '.join(FIELDS)}")
    return field.lower(), name

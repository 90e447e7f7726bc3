"""What the tests of job lists share."""

import pytest

from motsrpp.errors import InputError
from motsrpp.formats.jobs.day import parse_day
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.model.site import Site

CLEAN = """\
id,lat,lon,profit,service,earliest,latest,required,name
A1,37.381,-5.985,1200.5,90,09:00,14:30,yes,Peña
007,37.39,-5.99,20,45,,,no,"Bar, Sur"
"""
JOBS = (
    Site("A1", (37.381, -5.985), 1200.5, 90, 540, 870, True, {"name": "Peña"}),
    Site("007", (37.39, -5.99), 20, 45, extra={"name": "Bar, Sur"}),
)


def day(data, **options):
    """The instance of a list; a warning fails the test unless `warn` is given."""
    options = {"depot": (37.389, -5.984), "start": 480, "service": 0, "warn": pytest.fail, **options}
    return parse_day("jobs.csv", data.encode() if isinstance(data, str) else data, DayOptions(**options))


def refusal(data, error=InputError, **options):
    """The message with which a list is refused."""
    with pytest.raises(error) as caught:
        day(data, **options)
    return str(caught.value)


def warning(data, **options):
    """The one warning that a list gets."""
    said = []
    day(data, warn=said.append, **options)
    (message,) = said
    return message


def one_job(header, cells, **options):
    """The job of a list with these columns besides id and place."""
    return day(f"id\tlat\tlon\t{header}\nA\t37.4\t-5.9\t{cells}\n", **options).customers[0]


def ids(instance):
    """The customers' ids."""
    return [site.id for site in instance.customers]


def saved(folder, name, text):
    """The path of a new file."""
    (folder / name).write_text(text)
    return str(folder / name)

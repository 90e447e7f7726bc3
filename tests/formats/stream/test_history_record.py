"""A history comes back whole, and a damaged one gets a line and no traceback."""

from contextlib import suppress
from copy import deepcopy

import pytest

from motsrpp.analysis.replanning.issued import issued_plan
from motsrpp.analysis.replanning.replan import replan
from motsrpp.analysis.whole_day import whole_day
from motsrpp.errors import InputError
from motsrpp.formats.stream.instance_record import parse_instance
from tests.replanning_support import TUESDAY, through_the_stream, unchanged, week_plan
from tests.support import records, stream_of

ODD_VALUES = (None, -1, 1e11, "x", "2027-02-04", [], [[]], {}, True)


@pytest.fixture(scope="module")
def rest():
    return replan(week_plan(e={"due": TUESDAY}), 510, date=TUESDAY, failed=["a"], absent=["Ann"])


def damaged(value):
    """Copies of `value` with one part replaced or left out."""
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        for other in (*ODD_VALUES, *damaged(value[key])):
            copy = deepcopy(value)
            copy[key] = other
            yield copy
        copy = deepcopy(value)
        del copy[key]
        yield copy


def test_a_history_comes_back(rest):
    assert through_the_stream(rest).history == rest.history
    assert rest.history.stops and rest.history.absent and rest.history.passed_over


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"state": "lost"}, r'history: stops\[0\]: "state" is \'lost\'; choose from done'),
        ({"state": "home"}, "takes no job"),
        ({"technician": "Cy"}, "'Cy' is not in its team on 2027-02-01"),
        ({"start": -1}, r"stops\[0\]: start is -1"),
        ({"job": {"id": "b", "x": 0, "y": 0}}, "'b' is visited twice"),
    ],
)
def test_a_wrong_stop_is_named(rest, change, words):
    (record,) = records(stream_of(rest))
    record["history"]["stops"][0] |= change
    with pytest.raises(InputError, match=words):
        parse_instance(record)


def test_no_damage_gets_past_as_another_error(rest):
    (record,) = records(stream_of(rest))
    shown = 0
    for history in damaged(record["history"]):
        with suppress(InputError):
            instance = parse_instance(record | {"history": history})
            whole_day(instance, issued_plan(instance))
            replan(unchanged(instance), 700)
            shown += 1
    assert shown > 20

"""The still pictures, read back by an XML parser."""

import math
import re
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

from motsrpp.errors import InputError, NoPlanError
from motsrpp.formats.text import printable
from motsrpp.model.site import Site
from motsrpp.model.solution import Front
from motsrpp.model.travel import Travel, great_circle
from motsrpp.report import look
from motsrpp.report.still import still
from tests.report.samples import HOSTILE, TEAM, front_of, hostile_front, random_front, studies_of
from tests.support import random_day, random_instance

PLAIN = random_instance(0, 6)
UNPLACED = replace(
    PLAIN, depot=Site(0), customers=(Site(1),), travel=Travel("matrix", distances=np.ones((2, 2)))
)


def drawn(*blocks, **options):
    return ElementTree.fromstring(still(studies_of(*blocks), **options))


def texts(picture):
    return [text.text for text in picture.findall("{*}text")]


def points(path):
    return np.array(re.findall(r"[ML]([-\d.]+) ([-\d.]+)", path.get("d")), dtype=float)


def test_the_plot_puts_each_plan_where_its_ticks_say():
    front = random_front(PLAIN, 20)
    picture = drawn(front)
    ticks = [text for text in picture.findall("{*}text[@text-anchor='middle']") if text.text.isdigit()]
    to_cost = np.polyfit([float(tick.get("x")) for tick in ticks], [int(tick.text) for tick in ticks], 1)
    marks = np.concatenate([points(path) for path in picture.findall("{*}path[@fill]")])
    costs = np.polyval(to_cost, marks[:, 0] + 4.5)  # a circle's outline starts at its left
    assert sorted(costs) == pytest.approx(sorted(plan.cost for plan in front.solutions), abs=0.2)
    assert {"Cost (distance units)", "Profit"} <= set(texts(picture))
    assert picture.find("{*}rect").get("fill") == "#fff"


@pytest.mark.parametrize("picture", ["plot", "route"])
@pytest.mark.parametrize(("name", "heading"), [("monday", "monday"), ("stdin", "Jobs"), ("", "Jobs")])
def test_a_list_from_a_pipe_gets_a_plain_heading(name, heading, picture):
    assert heading in texts(drawn(random_front(replace(PLAIN, name=name), 1), picture=picture))


def test_fronts_get_a_legend_and_axes_can_be_chosen():
    day = random_day(0, 6)
    picture = drawn(
        random_front(day, 9, label="a"), random_front(day, 9, 1, "a"), axes=["duration", "revenue"]
    )
    assert {"a (1)", "a (2)", "Length of day (hours)", "Revenue"} <= set(texts(picture))


def test_the_route_measures_true_against_its_scale():
    day = random_day(0, 6, technicians=TEAM)
    picture = drawn(front_of(day, [[5], [4], [3, 1, 2]]))
    lines = picture.findall("{*}path[@stroke-linejoin]")
    kilometres = next(float(text.split()[0]) for text in texts(picture) if re.fullmatch(r"[\d.]+ km", text))
    per_pixel = kilometres / np.ptp(points(picture.find("{*}path[@class='scale']"))[:, 0])
    places = day.points[[8, 3, 1, 2, 7]]  # from home to the end
    legs = np.hypot(*np.diff(points(lines[2]), axis=0).T) * per_pixel
    assert legs == pytest.approx(great_circle(places[:-1], places[1:]), rel=0.01)
    assert lines[0].get("stroke") != lines[1].get("stroke")
    assert {"Technician 2", "from home", "Depot", "End"} <= set(texts(picture))


@pytest.mark.parametrize(
    ("block", "word"),
    [
        (PLAIN, "Job"),
        (front_of(PLAIN, [[1]]), "Not served"),
        (front_of(replace(PLAIN, customers=(Site(1, PLAIN.depot.at),)), [[1]]), "Served"),
        (front_of(UNPLACED, [[1]]), "Profit"),
    ],
)
def test_the_picture_suits_the_stream(block, word):
    picture = drawn(block)
    assert word in texts(picture)
    assert not re.search(r"\b(nan|inf)\b", ElementTree.tostring(picture, "unicode"))


@pytest.mark.parametrize("text", HOSTILE)
def test_hostile_names_stay_text(text):
    front = hostile_front(text)
    for picture in (drawn(front), drawn(front, front)):
        assert printable(text).replace("\uffff", "\ufffd") in texts(picture)
        assert {part.tag.partition("}")[2] for part in picture.iter()} == {
            "svg",
            "title",
            "rect",
            "text",
            "path",
        }


@pytest.mark.parametrize(
    ("blocks", "picture", "error", "cure"),
    [
        ([PLAIN, random_day(0, 2)], None, InputError, "one instance"),
        ([random_front(PLAIN, 2)], "route", InputError, "tsrpp-pick"),
        ([front_of(UNPLACED, [[1]])], "route", InputError, "--picture plot"),
        ([PLAIN], "plot", InputError, "tsrpp-construct"),
        ([Front(PLAIN, (), "filtered")], "plot", NoPlanError, "loosen"),
    ],
)
def test_what_cannot_be_drawn_is_refused(blocks, picture, error, cure):
    with pytest.raises(error, match=cure):
        drawn(*blocks, picture=picture)


def test_stops_at_one_door_keep_their_numbers():
    crowd = replace(PLAIN, customers=tuple(replace(job, at=(5, 5)) for job in PLAIN.customers))
    numbers = drawn(front_of(crowd, [[1, 2, 3, 4, 5, 6]])).findall("{*}text[@text-anchor='middle']")
    spots = [(float(number.get("x")), float(number.get("y"))) for number in numbers]
    assert [number.text for number in numbers] == list("123456")
    assert min(math.dist(*pair) for pair in combinations(spots, 2)) > 19


def test_a_large_team_has_a_colour_each():
    assert len(set(look.colours(60))) == 60

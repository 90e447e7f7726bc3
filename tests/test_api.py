"""The public Python API."""

import inspect
import re
from dataclasses import replace

import numpy as np
import pytest

import motsrpp
from motsrpp.formats.jobs.options import DayOptions
from tests.support import ROOT, worked_example

MANUAL = (ROOT / "docs/python.md").read_text("utf-8")
NAMES = " ".join(line.split(" | ")[0] for line in MANUAL.splitlines() if line.startswith("| `"))
CLASSES = "Instance Site Technician Travel Break Window Issued Solution Front Request Offer"


def test_the_manual_lists_exactly_the_public_names():
    assert set(re.findall(r"`(\w+)", NAMES)) == set(motsrpp.__all__)


@pytest.mark.parametrize("name", CLASSES.split())
def test_the_manual_names_every_field(name):
    (row,) = re.findall(rf"^\| `{name}\b.*", MANUAL, re.MULTILINE)
    fields = inspect.signature(getattr(motsrpp, name)).parameters
    assert set(fields) <= set(re.findall(r"`(\w+)", row))


def test_the_manual_names_every_option_of_a_job_list():
    section = MANUAL.partition("### The options of a job list")[2].partition("\n## ")[0]
    assert set(inspect.signature(DayOptions).parameters) <= set(re.findall(r"`(\w+)", section))


@pytest.mark.parametrize(("name", "arguments"), re.findall(r"`([a-z_]+)\(([\w, *]+)\)`", NAMES))
def test_the_manual_gives_true_arguments(name, arguments):
    assert set(re.findall(r"\w+", arguments)) <= set(inspect.signature(getattr(motsrpp, name)).parameters)


@pytest.mark.parametrize("name", motsrpp.__all__)
def test_each_public_name_is_there_and_documented(name):
    assert getattr(motsrpp, name).__doc__


def test_other_names_are_not():
    with pytest.raises(AttributeError, match="solve"):
        motsrpp.solve  # noqa: B018


@pytest.mark.parametrize("nodes", [[9], [-3], [1, 1], [0]])
def test_a_made_up_solution_never_reaches_the_kernels(nodes):
    instance = worked_example()
    forged = replace(motsrpp.evaluate(instance, [[1]]).solution, routes=(np.array(nodes),))
    with pytest.raises(motsrpp.InputError, match="node numbers"):
        motsrpp.construct(motsrpp.Front(instance, (forged,)))


@pytest.mark.parametrize(
    ("method", "option"),
    [
        ("construct", {"alpha": -1}),
        ("search", {"effort": 0}),
        ("search", {"threads": 0}),
        ("paper_vnd", {"gamma": 2}),
    ],
)
def test_options_out_of_range_are_refused(method, option):
    with pytest.raises(motsrpp.InputError, match=next(iter(option))):
        getattr(motsrpp, method)(worked_example(), **option)

"""Format 2 is written only where format 1 cannot hold the instance, and loses nothing."""

from dataclasses import replace
from pathlib import Path

import pytest

from motsrpp.analysis.fingerprint import fingerprint
from motsrpp.formats.stream.blocks import read_stream
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from motsrpp.model.travel import Travel
from tests.rules_support import RULES, ruled_day, some_rules
from tests.support import records, stream_of

FORMAT_1_RULES = {"windows", "break", "shift", "late start", "skills", "own depots", "open"}


def read(tmp_path, text):
    (tmp_path / "stream").write_text(text)
    (front,) = read_stream(str(tmp_path / "stream"))
    return front


@pytest.mark.parametrize("rule", RULES)
def test_the_format_is_the_oldest_that_holds_the_rule(rule):
    (record,) = records(stream_of(ruled_day(1, 12, {rule}, people=8, travel=Travel())))
    assert record["format"] == (1 if rule in FORMAT_1_RULES else 2)


@pytest.mark.parametrize("seed", range(30))
def test_every_rule_and_figure_comes_back(tmp_path, seed):
    instance = ruled_day(seed, 6, some_rules(seed, 0.6))
    plan = evaluate(instance, [[2, 1], [5]], [len(instance.technicians) - 1, 0]).solution
    text = stream_of(Front(instance, (plan,), "mine"))
    front = read(tmp_path, text)
    assert fingerprint(front.instance) == fingerprint(instance)
    assert repr(replace(front.solutions[0], routes=())) == repr(replace(plan, routes=()))
    assert stream_of(front) == text


def test_the_saved_sample_opens_and_its_figures_hold():
    fronts = list(read_stream(str(Path(__file__).with_name("samples") / "format2.ndjson")))
    assert len(fronts) == 2
    for front in fronts:
        (plan,) = front.solutions
        found = evaluate(front.instance, plan.routes, plan.technicians).solution
        assert repr(found) == repr(plan)

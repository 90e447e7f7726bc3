"""The command on the page selects the chosen plan and no other."""

import gzip
import random
from dataclasses import replace

import pytest

from motsrpp.analysis import choice
from motsrpp.formats.stream.blocks import read_stream
from motsrpp.model.solution import Front
from motsrpp.report.choices import named_choices
from motsrpp.report.picking import BY_FIGURES, BY_LINE, WITH_SHIFT, picking_record, shell_word
from tests.report.samples import HOSTILE, choose, front_of, studies_of
from tests.support import brute_force, random_day, random_instance, records, stream_of, succeed

DAY = brute_force(random_day(2, 5))


def ways_of(front):
    return picking_record(*studies_of(front)[0].blocks[0])["ways"]


def routes_picked(tab, folder, stdin=""):
    return [
        plan["routes"]
        for plan in records(succeed(tab.text_content("#command"), stdin, cwd=folder), "solution")
    ]


def routes_of(front, plan):
    return [[front.instance.ids_of(route) for route in front.solutions[plan].routes]]


@pytest.mark.parametrize("seed", range(5))
def test_figures_are_used_only_where_they_leave_no_doubt(seed):
    rng, base = random.Random(seed), DAY.solutions[0]

    def figure():  # ties, and near ties inside the filters' tolerance
        return rng.randint(1, 6) * rng.choice([1, 1, 1 + 5e-11])

    plans = []
    for _ in range(30):
        cost, latency = figure(), figure()
        plans.append(
            replace(base, cost=cost, latency=latency, duration=figure(), profit=round(cost + latency))
        )
    front = Front(DAY.instance, tuple(plans), "ties")
    ways = ways_of(front)
    assert {BY_FIGURES, WITH_SHIFT, BY_LINE} == set(ways)
    for plan, way in zip(plans, ways, strict=True):
        if way != BY_LINE:
            shift = plan.duration if way == WITH_SHIFT else None
            request = choice.Request(shift, max_latency=plan.latency, min_profit=plan.profit, best="cost")
            assert choice.choose(front, request) is plan


def test_a_shell_reads_back_any_name():
    names = [*HOSTILE, "it's $(true) `true` \\ *", "tab\t7", "a!b"]
    words = [shell_word(name) for name in names]
    assert all(word.isprintable() for word in words)
    assert succeed(f"printf '%s\\0' {' '.join(words)}").split("\0")[:-1] == names


def test_each_way_of_picking_from_one_front_runs(open_tab, tmp_path):
    front = replace(DAY, solutions=(*DAY.solutions, DAY.solutions[0]))
    name = "-it's $HOME --best\n.ndjson"
    (tmp_path / name).write_text(stream_of(front))
    succeed('tsrpp-report -o page.html "./$NAME"', cwd=tmp_path, env={"NAME": name})
    tab = open_tab(tmp_path / "page.html").page
    ways, named = ways_of(front), {one.plan for one in named_choices(front.instance, front.solutions)}
    for way, word in ((BY_FIGURES, "--best cost"), (WITH_SHIFT, "--shift"), (BY_LINE, "sed")):
        plan = next(plan for plan, its in enumerate(ways) if its == way and plan not in named)
        choose(tab, plan)
        assert word in tab.text_content("#command")
        assert routes_picked(tab, tmp_path) == routes_of(front, plan)


def test_picking_among_several_fronts_instances_and_files_runs(open_tab, tmp_path):
    plain = random_instance(0, 4)
    fronts = [
        front_of(plain, [[1]], [[2, 1]]),
        front_of(plain, [[3]], [[4, 3]]),
        front_of(plain, [[2]], [[1, 4]]),
    ]
    # A bare instance, blank lines, and a second front under the same instance line.
    follower = stream_of(fronts[1]).partition("\n")[2]
    piped = f"{stream_of(DAY.instance, fronts[0])}\n \r\n{follower}"
    (tmp_path / "more.gz").write_bytes(gzip.compress(stream_of(DAY, fronts[2]).encode()))
    assert len(list(read_stream(str(tmp_path / "more.gz")))) == 2
    succeed("tsrpp-report - more.gz -o page.html", piped, cwd=tmp_path)
    tab = open_tab(tmp_path / "page.html").page
    for number, front in enumerate(fronts):
        choose(tab, 2 * number + 1, instance=2)
        assert routes_picked(tab, tmp_path, piped) == routes_of(front, 1)


def test_the_button_copies_the_command(show):
    tab = show(DAY, options={"permissions": ["clipboard-read", "clipboard-write"]})
    tab.click("#copy")
    tab.wait_for_selector("text=Copied")
    assert tab.evaluate("navigator.clipboard.readText()") == tab.text_content("#command")

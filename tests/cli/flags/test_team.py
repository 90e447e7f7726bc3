import pytest

from motsrpp.cli import gen
from tests.cli.in_process import call, saved
from tests.formats.benchmarks.test_cvrplib import VRP
from tests.support import ROOT, records


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path / "a.vrp", VRP)
    saved(tmp_path / "two.txt", "3 2\n0 0 0\n1 1 5\n2 2 5\n3 3 5\n")
    saved(tmp_path / "jobs.csv", "id,x,y,profit,skill\ndepot,0,0,,\nA,3,4,1,gas\nB,6,8,1,roof\n")
    saved(tmp_path / "team.csv", "name,x,y,skills\nVan,1,1,gas\n")
    saved(tmp_path / "var.txt", "0 1 2 3\n4 0 5 6\n7 8 0 9\n1 2 3 0\n")
    return lambda words: call(gen, capsys, *words.split())


@pytest.fixture
def made(run):
    def made(words):
        code, out, err = run(words)
        assert (code, err) == (0, "")
        return records(out)[0]

    return made


@pytest.mark.parametrize(
    ("words", "team", "limits"),
    [
        ("a.vrp", 3, {"capacity": 10}),
        ("a.vrp --skip 4 --capacity 20", 2, {"capacity": 20}),
        ("a.vrp --technicians 1 --capacity none", None, None),
        ("two.txt --objectives vehicles,profit", 2, None),
        ("two.txt --technicians 5 --max-jobs 2", 5, {"jobs": 2}),
        ("--random 150 --objectives vehicles,cost", 100, None),
    ],
)
def test_the_size_of_the_team(made, words, team, limits):
    found = made(words)
    assert (found.get("technicians"), found.get("limits")) == (team, limits)


def test_a_benchmark_takes_a_team_file(made):
    (van,) = made("two.txt --technicians team.csv")["technicians"]
    assert (van["name"], van["depot"]["x"]) == ("Van", 1)


def test_the_example_team_covers_the_example_jobs(made, monkeypatch):
    monkeypatch.chdir(ROOT / "examples")
    found = made("jobs.csv --technicians team.csv --column skills=name")
    assert (found["start"], len(found["technicians"]), found["customers"][0]["skills"]) == (
        450,
        3,
        ["fridge"],
    )


def test_a_job_that_nobody_can_take_is_reported(run):
    code, out, err = run("jobs.csv --technicians team.csv")
    assert (code, len(records(out)[0]["customers"])) == (
        0,
        2,
    ) and "B (no technician has the skill roof)" in err
    code, out, err = run("jobs.csv --technicians team.csv --require-all")
    assert (code, out) == (1, "") and "B is required, but no technician" in err


@pytest.mark.parametrize(
    ("words", "gamma"),
    [("", 3), ("--confidence 0.5", 1), ("--confidence 0", 0), ("--risk evar", 2.14597), ("--gamma 0", 0)],
)
def test_gamma(made, words, gamma):
    found = made(f"two.txt --objectives risk,profit --cv 0.3 {words}")
    assert (found["travel"]["cv"], found["gamma"]) == (0.3, pytest.approx(gamma, abs=1e-5))


def test_variances_from_a_file_follow_their_nodes(made, tmp_path):
    assert made("two.txt --variance var.txt --skip 2")["travel"]["variances"] == [
        [0, 1, 3],
        [4, 0, 6],
        [1, 2, 0],
    ]
    saved(tmp_path / "var.txt", ",B,depot,A\nB,0,1,2\ndepot,3,0,4\nA,5,6,0\n")
    assert made("jobs.csv --variance var.txt")["travel"]["variances"] == [[0, 4, 3], [6, 0, 5], [1, 2, 0]]


def test_the_seed_decides_every_draw(made):
    study = "a.vrp --cv 0.1-0.5 --profits random --required-share 0.5 --seed"
    first, again, other = (made(f"{study} {seed}") for seed in (1, 1, 2))
    assert first == again and all(first[key] != other[key] for key in ("name", "travel", "customers"))
    assert sum("required" in site for site in first["customers"]) == 2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--technicians 0", "from 1 to 1000"),
        ("--technicians 2.5", "from 1 to 1000"),
        ("--technicians nobody.csv", "nobody.csv"),
        ("--capacity 5", "has no demands"),
        ("--cv 0.5-0.1", "runs backwards"),
        ("--cv 30", "from 0 to 10"),
        ("--cv 0 --variance var.txt", "give one of them"),
        ("--cv 0.3 --gamma 0 --confidence 0", "give one of them"),
        ("--cv 0.3 --confidence 1", "from 0 to 0.999999"),
        ("--set 2 --profits random", "give one of them"),
        ("--require-all --required-share 0", "give one of them"),
        ("--objectives risk", "add --cv"),
        ("--gamma 1", "add --cv"),
    ],
)
def test_bad_flags(run, words, message):
    code, out, err = run(f"two.txt {words}")
    assert (code, out, err.count("\n")) == (2, "", 1) and message in err

"""What a batch accepts as its stages."""

import os
from datetime import date

import pytest

from motsrpp.cli.shared import stages
from motsrpp.cli.shared.stages import COMMANDS, REFUSED, checked_pipeline
from motsrpp.errors import InputError
from tools.commands import command_modules

NEEDED = {"tsrpp-roads": "--osrm http://127.0.0.1:1", "tsrpp-export": "--format csv"}  # never asked


def test_every_command_is_a_stage_or_has_a_reason_not_to_be():
    assert {*COMMANDS, *REFUSED} == set(command_modules())


@pytest.mark.parametrize("name", COMMANDS)
def test_checking_a_stage_reads_and_writes_nothing(name, capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert checked_pipeline(f"{name} {NEEDED.get(name, '')}").stages[0][0] == name
    assert (*capfd.readouterr(), os.listdir()) == ("", "", [])


def test_quotes_are_read_as_a_shell_reads_them():
    text = """tsrpp-construct --label '|'|tsrpp-vnd --label "a \\" | $b;" \\\n | tsrpp-pick --label c\\|#d"""
    assert [words[2:] for words in checked_pipeline(text).stages] == [("|",), ('a " | $b;',), ("c|#d",)]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "a stage is empty"),
        ("tsrpp-construct |", "a stage is empty"),
        ("tsrpp-construct || tsrpp-vnd", "a stage is empty"),
        ("tsrpp-construct --label 'a", "left open"),
        ("tsrpp-construct \\", "left open"),
        ("tsrpp-construct; tsrpp-vnd", "';' needs a shell"),
        ("tsrpp-construct > front", "'>' needs a shell"),
        ("tsrpp-vnd --seed $SEED", "'$' needs a shell"),
        ("tsrpp-construct | jq .", "'jq' is not a stage"),
        ("bin/tsrpp-construct", "is not a stage"),
        ("tsrpp-gen a280 | tsrpp-construct", "pipe its output into tsrpp-batch"),
        ("tsrpp-batch --out inner tsrpp-vnd", "inside a batch"),
        ("tsrpp-construct -o front", "drop -o"),
        ("tsrpp-construct --output=front", "drop -o"),
        ("tsrpp-construct day.ndjson", "give 'day.ndjson' to tsrpp-batch"),
        ("tsrpp-metrics --reference best.ndjson", "--reference names a file"),
        ("tsrpp-export --format ics --replaces old.ics", "--replaces names a file"),
        ("tsrpp-vnd --help", "plan nothing"),
        ("tsrpp-vnd --tim 5", "tsrpp-vnd: unrecognized arguments: --tim"),
        ("tsrpp-vnd --effort much", "'much' is not a number"),
        ("tsrpp-vnd --effort 1 --time 1", "drop one"),
        ("tsrpp-vnd --method paper --effort 1", "belongs to --method"),
        ("tsrpp-export", "give --format"),
        ("tsrpp-report --picture plot", "add --format svg"),
        ("tsrpp-check | tsrpp-pick", "tsrpp-check writes no stream"),
        ("tsrpp-pick --format table | tsrpp-check", "tsrpp-pick writes no stream"),
    ],
)
def test_refusals(text, complaint, capsys):
    with pytest.raises(InputError, match=r"^STAGES: ") as refusal:
        checked_pipeline(text)
    assert complaint in str(refusal.value)
    assert capsys.readouterr().out == ""


def test_the_last_stage_gives_the_files_their_ending():
    endings = {
        "tsrpp-vnd": "ndjson",
        "tsrpp-pick --format table": "txt",
        "tsrpp-metrics --format csv": "csv",
        "tsrpp-export --format unserved": "csv",
        "tsrpp-export --format gpx": "gpx",
        "tsrpp-report": "html",
        "tsrpp-report --format svg": "svg",
    }
    assert {text: checked_pipeline(text).ending for text in endings} == endings


def test_identity_follows_the_words_and_the_version_but_not_the_spacing(monkeypatch):
    first = checked_pipeline("tsrpp-construct | tsrpp-vnd --seed 1").identity
    assert checked_pipeline(" tsrpp-construct|tsrpp-vnd  --seed '1'\n").identity == first
    assert checked_pipeline("tsrpp-construct | tsrpp-vnd --seed 2").identity != first
    monkeypatch.setattr(stages, "__version__", "99")
    assert checked_pipeline("tsrpp-construct | tsrpp-vnd --seed 1").identity != first


def test_a_calendar_for_tomorrow_is_only_good_for_today():
    today = str(date.today())
    assert today in checked_pipeline("tsrpp-export --format ics --date tomorrow").identity
    assert today not in checked_pipeline("tsrpp-export --format ics --date 2001-02-03").identity

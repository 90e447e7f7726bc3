"""The list of changes, as data, as the itinerary's opening and as CSV."""

from motsrpp.analysis.changes import list_changes
from motsrpp.analysis.replanning.replan import issued_plan, replan
from motsrpp.formats.exports.changes import changes_text
from motsrpp.formats.terminal.calls import call_lines, what_to_tell
from motsrpp.model.evaluate import evaluate
from tests.export_support import sheet_rows
from tests.replanning_support import found_in, street_plan, week_plan


def told(rest, found):
    return [(change.site.id, change.kind, what_to_tell(rest, change)) for change in list_changes(rest, found)]


def test_each_kind_of_change_has_its_sentence_and_the_soonest_call_comes_first():
    rest = replan(street_plan(), 470)
    assert told(rest, evaluate(rest, [[4, 3], [2]])) == [
        ("a", "dropped", "We cannot come at 08:10, and will book a new time."),
        ("b", "another technician", "Bob will come at 08:20, not Ann at 09:10."),
        ("d", "new", "Ann will come at 08:40."),
    ]  # c moves from 10:10 to 09:40, which is just the tolerance
    assert told(rest, evaluate(rest, [[3, 2, 1]]))[0] == (
        "a",
        "another time",
        "Ann will come at 10:30, not at 08:10.",
    )


def test_a_move_to_another_day_names_both():
    rest = replan(week_plan(), 470)
    sentence = "Ann will come on Thu 4 Feb at 10:00, not on Mon 1 Feb at 08:10."
    assert told(rest, evaluate(rest, [[2, 3], [4, 1]], [1, 2])) == [("a", "another day", sentence)]


def test_the_customer_being_driven_to_hears_of_a_long_delay():
    rest = replan(street_plan(), 605, late={"Ann": 40})
    found = issued_plan(rest)
    assert told(rest, found) == [("c", "delayed on the way", "Ann will come at 10:50, not at 10:10.")]
    assert "Ring 1 customer (0 changes, 1 late arrival)" in call_lines(rest, list_changes(rest, found))[0]


def test_the_calls_carry_the_customers_own_columns_as_text():
    own = {"Customer": "=Mrs\x1b[2J X", "Phone": "0113 496 0000", "change": "mine"}
    rest = replan(street_plan({"c": {"extra": own, "required": True}}), 470)
    found = evaluate(rest, [[1, 2]])
    line = call_lines(rest, list_changes(rest, found))[2]
    assert "0113 496 0000" in line and "dropped (required)" in line and "\x1b" not in line
    (row,) = sheet_rows(changes_text(rest, found))
    assert (row["id"], row["change"], row["old_start"], row["new_start"]) == ("c", "dropped", "10:10", "")
    assert row["Customer"].startswith("'=") and row["user_change"] == "mine"


def test_a_first_plan_has_no_calls_and_a_calm_re_plan_says_so():
    plan = street_plan()
    assert list_changes(plan.instance, found_in(plan)) == [] == call_lines(plan.instance, [])
    assert sheet_rows(changes_text(plan.instance, found_in(plan))) == []
    assert "Nobody to ring" in call_lines(replan(plan, 500), [])[0]

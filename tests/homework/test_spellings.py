"""No mark is lost to the spelling of a name or a code."""

import json
import shlex
from pathlib import Path

import pytest

from antiquiz.homework.assignment import assignment, check_for
from antiquiz.homework.handin import HandIn
from antiquiz.homework.matching import ClassList
from antiquiz.homework.roster.roster import Student
from tests.helpers import SAMPLES

ROSTER = """Student,ID,SIS User ID
    Points Possible,,
"Alpha, Ada",1000,005000
"Núñez, José",1001,005001
"O'Sample, Robert",1002,005002
"Cedar, Cleo",1003,005003
"Cedar, Cleo",1004,005004
"""
JOSE = "José Núñez"
ROBERT = "Robert O'Sample"


@pytest.fixture(autouse=True)
def _roster(home):
    Path("class.csv").write_text(ROSTER, encoding="utf-8")


def key(name, code="week3"):
    return [posed.question.model for posed in assignment(code).questions(name)]


def hand_in(cli, name, answers, code="week3", file="in/a.json"):
    typed = "\n".join(answers) + "\n"
    assert cli("quiz", code, "--name", name, "--out", file, "--plain", typed=typed).code == 0


def graded(cli, *options):
    return cli("grade", "in", "--roster", "class.csv", "--code", "week3", "--json", *options).json


# The check


def test_printed_checks_stay_valid():
    assert check_for(assignment("week3"), "Marie Curie") == "77p-v37"


@pytest.mark.parametrize(
    "code, name, blamed",
    [
        ("week3", "Jose Nunez", 'the name "Jose Nunez"'),
        ("week3", "Núñez José", "the name"),
        ("week-3", JOSE, 'the code "week-3"'),
        ("week3@2", JOSE, "the code"),
    ],
)
def test_the_check_stops_a_mistyped_name_or_code_before_the_first_question(cli, code, name, blamed):
    check = check_for(assignment("week3"), JOSE)
    ran = cli("quiz", code, "--name", name, "--check", check, "--out", "a.json", "--plain")
    assert ran.code == 2
    assert f"does not fit {blamed}" in ran.err
    assert not ran.out
    assert not Path("a.json").exists()


def test_the_check_lets_pass_what_draws_the_same_questions(cli):
    check = check_for(assignment("week3"), JOSE).upper().replace("-", "")
    command = "quiz", "WEEK3", "--name", "núñez,  josé", "--out", "a.json", "--plain"
    assert "Question 1" in cli(*command, "--check", check).out
    assert "is not a check" in cli(*command, "--check", "").err


# Marking


@pytest.mark.parametrize("answered", ["the sheet", "the screen"])
@pytest.mark.parametrize(
    "name, typed, code",
    [
        (JOSE, "Jose Nunez", "week3"),
        (JOSE, "Núñez José", "week3"),
        (ROBERT, "Robert OSample", "week3"),
        (JOSE, JOSE, "week-3"),
        (JOSE, "nunez jose", "week_3"),
    ],
)
def test_a_perfect_paper_stays_perfect(cli, name, typed, code, answered):
    hand_in(cli, typed, key(name) if answered == "the sheet" else key(typed, code), code)
    result = graded(cli)
    [student] = result["students"]
    assert (student["name"], student["score"]) == (name, 8)
    assert ("sheet's numbers" in student["remark"]) == (answered == "the sheet")
    assert name not in result["missing"]


def test_under_another_code_only_answers_that_fit_our_sheet_are_marked(cli):
    hand_in(cli, JOSE, key(JOSE), "week4")
    hand_in(cli, ROBERT, key(ROBERT, "week4"), "week4", "in/b.json")
    assert [(entry["name"], entry["score"]) for entry in graded(cli)["students"]] == [(JOSE, 8)]
    shown = cli("grade", "in", "--roster", "class.csv", "--code", "week3").out
    assert f"{ROBERT} (handed in for week4)" in shown


def test_codes_whose_numbers_differ_are_different_assignments(cli):
    hand_in(cli, JOSE, key(JOSE, "hw1.12"), "hw1.12")
    assert "another assignment" in cli("grade", "in", "--code", "hw11.2").err


@pytest.mark.parametrize("nickname", ["Bob O'Sample", "Bobby", "Robet Osampel"])
def test_a_nickname_is_not_matched_until_the_teacher_confirms_it(cli, nickname):
    hand_in(cli, nickname, key(ROBERT))
    result = graded(cli)
    assert f"perhaps {ROBERT}" in result["students"][0]["remark"]
    assert ROBERT in result["missing"]
    shown = cli("grade", "in", "--roster", "class.csv").out
    assert f'--same "{nickname}={ROBERT}"' in shown

    [student] = graded(cli, "--same", f"{nickname}={ROBERT}")["students"]
    assert (student["name"], student["score"]) == (ROBERT, 8)


def test_a_stranger_is_not_taken_for_anyone(cli):
    hand_in(cli, "Max Born", key("Max Born"))
    result = graded(cli)
    assert result["students"][0]["remark"] == "not on the roster"
    assert result["to_confirm"] == {}


@pytest.mark.parametrize(
    "same, words",
    [("Bob", "Write --same"), ("Bob=Nobody", "not one student"), (f"Bob={ROBERT}", "No hand-in")],
)
def test_a_faulty_same_is_said(cli, same, words):
    hand_in(cli, JOSE, key(JOSE))
    assert words in cli("grade", "in", "--roster", "class.csv", "--same", same).err


def test_equal_names_are_told_apart_by_their_ids(cli):
    made = cli("assign", "class.csv", "--code", "week3", "--out", "sheets", "--json").json
    first, second = made["students"][-2:]
    assert first["answers"] != second["answers"]
    hand_in(cli, first["name"], first["answers"])

    # The second leaves the ID out. Her answers suggest who she is, and the platform knows.
    hand_in(cli, "Cleo Cedar", second["answers"], file="in/b.json")
    assert graded(cli)["to_confirm"] == {"Cleo Cedar": second["name"]}
    Path("in/b.json").rename("in/cedarcleo_1004_77001_week3.json")
    assert scores(graded(cli)) == {first["name"]: 8, second["name"]: 8}


def test_an_answer_that_cannot_be_read_is_listed(cli):
    hand_in(cli, JOSE, ["about [b]half", *key(JOSE)[1:]])
    assert graded(cli)["unreadable"] == [{"name": JOSE, "question": 1, "answer": "about [b]half"}]
    shown = cli("grade", "in").out
    assert "?✓✓✓✓✓✓✓" in shown
    assert "about [b]half" in shown.partition("could not be read")[2]


def test_the_time_in_a_hand_in_picks_among_two_spellings(cli):
    hand_in(cli, "Jose Nunez", key(JOSE))
    hand_in(cli, JOSE, ["1"] * 8, file="in/b.json")
    earlier = json.loads(Path("in/b.json").read_text()) | {"saved": "2000-01-01T00:00:00+00:00"}
    Path("in/b.json").write_text(json.dumps(earlier))
    [student] = graded(cli)["students"]
    assert student["score"] == 8
    assert "more than once" in student["remark"]


@pytest.mark.parametrize(
    "listed, typed, same",
    [
        ("小明 王", "王小明", True),
        ("Anne-Marie van der Test", "Annemarie Vandertest", True),
        ("Jürgen Müller", "Mueller Juergen", True),
        ("Juergen Mueller", "Jürgen Müller", True),
        ("Amy Alpha", "May Alpha", False),
        ("Ada Alpha", "Ada", False),
    ],
)
def test_other_ways_to_write_a_name(listed, typed, same):
    class_list = ClassList([Student(listed, listed)], [], pytest.fail)
    handin = HandIn("a.json", assignment("week3"), typed, [])
    assert class_list.whose(handin) == (listed if same else "")


def scores(result):
    return {student["name"]: student["score"] for student in result["students"]}


def pasted(cli):
    """The result with each --same that the report prints."""
    shown = cli("grade", "in", "--roster", "class.csv").out
    printed = [line for line in shown.splitlines() if line.startswith("  --same")]
    return graded(cli, *shlex.split(" ".join(printed)))


def test_namesakes_who_both_leave_out_their_id_keep_their_marks(cli):
    cleos = ["Cleo Cedar (1003)", "Cleo Cedar (1004)"]
    hand_in(cli, "Cleo Cedar", key(cleos[0]), file="in/1.json")
    hand_in(cli, "Cleo Cedar", key(cleos[1]), file="in/11.json")
    assert scores(pasted(cli)) == dict.fromkeys(cleos, 8)
    assert scores(graded(cli, "--same", f"1.json={cleos[0]}"))[cleos[0]] == 8


def test_no_student_is_suggested_for_two_hand_ins_or_for_one_of_two_relatives(cli):
    hand_in(cli, "Bob O'Sample", key("Bob O'Sample"))
    hand_in(cli, "Zed O'Sample", key("Zed O'Sample"), file="in/b.json")
    assert graded(cli)["to_confirm"] == {}

    Path("class.csv").write_text(ROSTER + '"O\'Sample, Ann",1005,005005\n', encoding="utf-8")
    hand_in(cli, ROBERT, key(ROBERT), file="in/robert.json")
    Path("in/b.json").unlink()
    result = graded(cli)
    assert result["to_confirm"] == {}
    assert f"perhaps {ROBERT} or Ann O'Sample" in result["students"][-1]["remark"]


def test_a_classmates_upload_does_not_replace_a_students_own(cli):
    hand_in(cli, JOSE, key(JOSE), file="in/núñezjosé_1001_51_week3.json")
    hand_in(cli, JOSE, ["1"] * 8, file="in/alphaada_1000_52_week3.json")
    later = Path("in/alphaada_1000_52_week3.json")
    later.write_text(json.dumps(json.loads(later.read_text()) | {"saved": "2999"}))
    result = graded(cli)
    assert result["students"] == [{"name": JOSE, "score": 8, "out_of": 8, "remark": ""}]
    assert "Ada Alpha uploaded it" in result["problems"][0]
    shown = cli("grade", "in", "--roster", "class.csv").out
    assert f"Ada Alpha (uploaded a hand-in in {JOSE}'s name)" in shown


def test_a_better_hand_in_that_does_not_count_is_pointed_out(cli):
    hand_in(cli, JOSE, ["1"] * 8)
    hand_in(cli, JOSE, key(JOSE)[:7], file="in/b.json")
    assert "another would score 7" in graded(cli)["students"][0]["remark"]


def test_no_feedback_is_written_for_a_name_that_waits_to_be_confirmed(cli):
    hand_in(cli, JOSE, key(JOSE))
    hand_in(cli, "Bob O'Sample", key(ROBERT), file="in/b.json")
    shown = cli("grade", "in", "--roster", "class.csv", "--feedback", "pages").out
    assert len(list(Path("pages").iterdir())) == 1
    assert "Most missed" not in shown


@pytest.mark.parametrize("typed", [False, True])
def test_a_gradebook_of_the_first_release_is_brought_up_to_date_unless_typed_in(cli, typed):
    old = (SAMPLES / "version-1" / "gradebook.csv").read_bytes()
    Path("marks.csv").write_bytes(old.replace(b'Curie",7,', b'Curie",6,') if typed else old)
    hand_in(cli, "Marie Curie", key("Marie Curie"))
    said = cli("grade", "in", "--csv", "marks.csv").err
    assert f'Curie",{6 if typed else 8},' in Path("marks.csv").read_text(encoding="utf-8")
    assert ("Marie Curie from 7 to 8" in said) != typed

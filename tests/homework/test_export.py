"""A platform's export comes back with one column filled, and every other byte as it was."""

import codecs
import shutil
from pathlib import Path

import pytest

from antiquiz.errors import InputError
from antiquiz.homework.marks.export import require_column, write_export
from antiquiz.homework.marks.gradebook import gradebook
from antiquiz.homework.roster.roster import read_roster
from tests.homework.marks import grades_of

EXPORT = Path("export.csv")
COPY = Path("upload.csv")
ADA, JOSE, CLEO = "Ada Alpha", "José Núñez", "Cleo Cedar"
SCORES = {ADA: 7, JOSE: 0, CLEO: None}

# In each, {} stands where the three students' marks go.
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Essay (9000),Week 3 (9001),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,10.00,8.00,(read only)
"Alpha, Ada",1000,005000,ada,PHYS 1,9.50,{},95.00
"Núñez, José",1001,005001,jose,"PHYS 1",EX,{},
"Cedar, Cleo",1002,005002,cleo,PHYS 1,,{},
"Student, Test",1003,,5f3a,PHYS 1,,,
"""
MOODLE = """\
"First name","Last name","ID number","Email address","Assignment: Week 3 (Real)",\
"Assignment: Week 3 (Percentage)","Course total (Real)","Last downloaded from this course"
Ada,Alpha,001,ada@example.edu,{},-,-,1700000000
José,Núñez,002,jose@example.edu,{},-,-,1700000000
Cleo,Cedar,003,cleo@example.edu,{},-,-,1700000000
"""
WORKSHEET = """\
Identifier,"Full name","Email address",Status,Grade,"Maximum grade","Grade can be changed",\
"Last modified (grade)","Feedback comments"
"Participant 11","Ada Alpha",ada@example.edu,Submitted,{},100.00,Yes,-,"Two
lines, ""quoted""."
"Participant 12","José Núñez",jose@example.edu,Submitted,{},100.00,Yes,-,
"Participant 13","Cleo Cedar",cleo@example.edu,"No submission",{},100.00,Yes,-,
"""
BLANK = CANVAS.format("", "", "")


def roster_of(content):
    EXPORT.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_roster(EXPORT, lambda message: None)


def fill(content, column="Week 3", scores=SCORES, overwrite=False, code="week3"):
    """Everything that is said, with the closing sentence last."""
    roster = roster_of(content)
    require_column(roster, column, COPY)
    said = []
    closing, _ = write_export(grades_of(scores, code), roster, column, COPY, overwrite, said.append)
    return "\n".join([*said, closing])


def copy():
    return COPY.read_bytes().decode()


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode(),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").rstrip().encode("cp1252"),
        lambda text: text.replace("\n", "\r\n", 2).encode() + b"\n\x1a",
        lambda text: codecs.BOM_UTF16_BE + text.replace(",", "\t").encode("utf-16-be"),
        lambda text: ("sep=;\n" + text.replace(",", ";")).encode("utf-8-sig"),
    ],
)
@pytest.mark.parametrize(
    "form, empty, column",
    [(CANVAS, "", "week3"), (MOODLE, "-", "Week 3"), (WORKSHEET, "", "Grade")],
    ids=["canvas", "moodle", "worksheet"],
)
def test_only_the_marks_change(form, empty, column, saved):
    def in_that_form(*marks):
        # A comma and a space stand inside a cell, and are no delimiter.
        text = form.format(*marks).replace("Alpha, Ada", ADA).replace("Núñez, José", JOSE)
        return saved(text.replace("Cedar, Cleo", CLEO).replace("Student, Test", "Test Student"))

    said = fill(in_that_form(empty, empty, empty), column)
    assert COPY.read_bytes() == in_that_form(7, 0, empty)
    assert "with 2 marks in the column" in said


def test_a_new_column_comes_last_with_its_points_and_a_cell_in_every_row():
    said = fill(BLANK, "Week 4")
    cells = ["Week 4", "", 8, 7, 0, "", ""]
    lines = zip(BLANK.splitlines(), cells, strict=True)
    assert copy() == "".join(f"{line},{cell}\n" for line, cell in lines)
    assert 'Did you mean "Week 3 (9001)"?' in said
    assert 'the new column "Week 4"' in said


@pytest.mark.parametrize(
    "before, after",
    [
        ("Name\nAda Alpha\nCleo Cedar", "Name,Week 3\nAda Alpha,7\nCleo Cedar,"),
        ('"Name","ID"\n"Ada Alpha","01"\n', '"Name","ID","Week 3"\n"Ada Alpha","01","7"\n'),
        ("Name,ID,Note\nAda Alpha,1\n", "Name,ID,Note,Week 3\nAda Alpha,1,,7\n"),
        (
            "Name,Role,Week 3\nAda Alpha,Student,\nMax Born,Teacher,\n",
            "Name,Role,Week 3\nAda Alpha,Student,7\nMax Born,Teacher,\n",
        ),
    ],
)
def test_a_teachers_own_table(before, after):
    said = fill(before, scores={ADA: 7, "Max Born": 8})
    assert copy() == after
    assert "Not on the roster, and so not in upload.csv: Max Born (8)" in said


def test_equal_names_get_their_own_marks():
    text = CANVAS.replace("Núñez, José", "Alpha, Ada")
    first, second, _ = roster_of(text.format("", "", "")).students
    for score in (1, 5):
        fill(text.format("", "", ""), scores={second.name: 2, first.name: score})
        assert copy() == text.format(score, 2, "")


@pytest.mark.parametrize(
    "form, column, message",
    [
        (CANVAS, "Student", "who the students are"),
        (CANVAS, "sis user id", "who the students are"),
        (CANVAS, "Section", "not for marks"),
        (CANVAS, "Current Score", "total"),
        (CANVAS, "Lab Final Grade", "would not be taken for an assignment"),
        (CANVAS, "=1+1", "cannot head"),
        (CANVAS, " ", "cannot head"),
        (CANVAS.replace("Current Score", "Puntaje actual"), "Puntaje actual", "read-only"),
        (CANVAS.replace("Essay", "Week 3"), "Week 3", r"\(9000\).* or .*\(9001\)"),
        (MOODLE, "Course total", "total"),
        (MOODLE, "Assignment: Week 3 (Percentage)", "not hold points"),
        (MOODLE, "Last downloaded from this course", "not for marks"),
        (WORKSHEET, "Maximum grade", "not for marks"),
        ("Name,Tutor\nAda Alpha,Born\nBen Bravo,Born\n", "Tutor", "holds text"),
        ("Ada Alpha\nBen Bravo\n", "Week 3", "without headings"),
    ],
)
def test_a_column_that_cannot_take_marks_is_refused(form, column, message):
    with pytest.raises(InputError, match=message):
        require_column(roster_of(form.format("", "", "")), column, COPY)


@pytest.mark.parametrize(
    "heading, column, is_found",
    [
        ("Week 31 (9001)", "Week 3", False),
        ("Week 3 resit (9001)", "Week 3", False),
        ("Week 1.1 (9001)", "Week 11", False),
        ("Total internal reflection (9001)", "total internal reflection", True),
        ("Week 3 [Total Pts: 8 Score] |9001", "Week 3", True),
    ],
)
def test_a_near_match_differs_only_by_what_a_platform_adds(heading, column, is_found):
    said = fill(BLANK.replace("Week 3 (9001)", heading), column)
    assert ("new column" not in said) == is_found


def test_a_mark_in_the_export_is_kept_unless_overwrite():
    export = CANVAS.format("7.00", "EX", "3.00")
    said = fill(export)
    assert copy() == export
    assert "José Núñez: EX (computed 0)" in said
    assert "Ada" not in said
    fill(export, overwrite=True)
    assert copy() == CANVAS.format("7.00", 0, "3.00")


def test_other_points_are_warned_of():
    assert "out of" not in fill(BLANK)
    assert "is out of 10 in export.csv, but the marks are out of 8" in fill(BLANK, "Essay")
    assert "is out of 100" in fill(WORKSHEET.format("", "", ""), "Grade")
    assert 'only from "Grade"' in fill(WORKSHEET.format("", "", ""), "Week 3")


def test_marks_typed_in_the_copy_go_into_a_newer_export_and_ours_follow():
    fill(BLANK)
    header, *lines = CANVAS.format('"6,5"', 0, "").replace("00500", "500").splitlines()
    COPY.write_bytes("\r\n".join([header, *reversed(lines)]).encode("cp1252"))
    newer = CANVAS.replace("9.50", "4.00")
    for score in (5, 6):
        said = fill(newer.format("", "", ""), scores={ADA: 8, JOSE: score, CLEO: 3})
        assert copy() == newer.format('"6,5"', score, 3)
        assert "Ada Alpha: 6,5 (computed 8)" in said
    fill(newer.format("", "", ""), overwrite=True)
    assert copy() == newer.format(7, 0, 3)


def test_a_copy_with_other_changes_is_filled_where_it_is():
    fill(BLANK)
    edited = CANVAS.replace("9.50", "10").replace("Score\n", "Score,Note\n") + "Mean,,,,,,=G4\n"
    COPY.write_bytes(edited.format(7, 2, "").encode())
    for score in (5, 6):
        said = fill(BLANK, scores={ADA: score, JOSE: 0, CLEO: 1})
        assert copy() == edited.format(score, 2, 1)
        assert "holds changes that export.csv does not" in said


def test_a_mark_typed_on_the_platform_beats_ours_in_the_copy():
    fill(BLANK)
    assert "Ada Alpha: 7.50 (computed 7)" in fill(CANVAS.format("7.50", "0.00", ""))
    assert copy() == CANVAS.format("7.50", "0.00", "")


def test_with_no_record_what_differs_in_the_copy_is_kept(home):
    fill(BLANK)
    shutil.rmtree(home)
    said = fill(CANVAS.format("", "4.00", ""), scores={ADA: 1, JOSE: 0, CLEO: 2})
    assert copy() == CANVAS.format(7, 0, 2)
    assert "no record" in said
    assert "José Núñez (0, not 4.00)" in said


def test_another_assignment_replaces_only_a_copy_with_nothing_typed():
    blank = WORKSHEET.format("", "", "")
    fill(blank, "Grade")
    assert "another assignment" in fill(blank, "Grade", {CLEO: 4}, code="week4")
    assert copy() == WORKSHEET.format("", "", 4)
    COPY.write_bytes(WORKSHEET.format(1, "", 4).encode())
    with pytest.raises(InputError, match="would be lost"):
        fill(blank, "Grade", overwrite=True, code="week5")


def test_a_file_of_another_kind_is_never_replaced():
    table = "Name,Essay\nAda Alpha,3\n"
    others = [
        "notes",
        gradebook(grades_of(SCORES)).decode(),
        "Name,Lab\nAda Alpha,1\n",
        "Name,Score\nX,1\n",
    ]
    for other in others:
        COPY.write_bytes(other.encode())
        with pytest.raises(InputError, match="would be lost"):
            fill(table, "Score", overwrite=True)
        assert copy() == other
    with pytest.raises(InputError, match="the export itself"):
        require_column(roster_of(table), "Essay", EXPORT)

"""Rosters and exports as .xlsx and .ods files, and Moodle's list of participants."""

from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from antiquiz import InputError
from antiquiz.homework.assignment import assignment
from antiquiz.homework.handin import Quiz
from antiquiz.homework.roster.roster import read_roster
from tests.helpers import SAMPLES

WORKBOOKS = [SAMPLES / "workbooks" / name for name in ("class.xlsx", "class.ods")]
AS_CSV = """First name,Last name,ID number,Joined,Week 2,Week 3
Ada,Alpha,1001,2026-09-01,7.5,-
Ada,Alpha,202600001002,2026-09-02,8,-
Erwin,Schrödinger,007,,,-
"""


def changed(workbook, old, new):
    """A copy with a piece of its XML replaced."""
    with ZipFile(workbook) as source, ZipFile(workbook.name, "w", ZIP_DEFLATED) as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return Path(workbook.name)


@pytest.mark.parametrize("workbook", WORKBOOKS)
def test_a_workbook_reads_as_its_csv_does(workbook, cli):
    Path("class.csv").write_text(AS_CSV, encoding="utf-8")
    warnings = []
    students = read_roster(workbook, warnings.append).students
    assert students == read_roster(Path("class.csv"), [].append).students
    assert [each.name for each in students[:2]] == ["Ada Alpha (1001)", "Ada Alpha (202600001002)"]
    assert "only 'Grades' is read" in warnings[0]

    quiz = Quiz(assignment("week3"), "Ada Alpha (1001)", Path("ada.json"))
    quiz.answer(0, quiz.questions[0].question.model)
    cli("grade", "ada.json", "--roster", workbook, "--into", "Week 3", "--csv", "upload.csv")
    assert Path("upload.csv").read_text(encoding="utf-8-sig") == AS_CSV.replace("7.5,-", "7.5,1")


@pytest.mark.parametrize(
    "workbook, old, new, message",
    [
        (0, b'r="F4"', b'r="XFD1048576"', "row 1,048,576 and column 16,384"),
        (1, b"<table:table-row", b'<table:table-row table:number-rows-repeated="999999"', "cells"),
        (0, b"<sheetData>", b"<sheetData", "is damaged"),
        (0, b'state="visible"', b'state="hidden"', "holds no students"),
    ],
)
def test_a_huge_or_damaged_sheet_is_refused(workbook, old, new, message):
    with pytest.raises(InputError, match=message):
        read_roster(changed(WORKBOOKS[workbook], old, new), [].append)


def test_a_zip_bomb_is_refused():
    bomb = changed(WORKBOOKS[1], b"<office:body>", b"<office:body>" + b" " * 2**26)
    with pytest.raises(InputError, match="unpacks to more than the limit of 50 MB"):
        read_roster(bomb, [].append)


def participants(teachers_group):
    path = Path("participants.csv")
    path.write_text(
        "First name,Last name,Email address,Groups\nAda,Alpha,ada@example.edu,A\n"
        f"Ben,Bravo,ben@example.edu,B\nTess,Tango,tess@example.edu,{teachers_group}\n"
    )
    return path


def test_staff_among_moodles_participants_are_asked_about():
    roster = read_roster(participants(""), pytest.fail, ask=lambda _, how: how.index("Leave out"))
    assert [student.name for student in roster.students] == ["Ada Alpha", "Ben Bravo"]
    with pytest.raises(InputError, match="Filter it by the role Student"):
        read_roster(participants("A"), pytest.fail, ask=lambda _, who: who.index("Staff too"))
    for group, words in (("", "Tess Tango"), ("A", "includes staff")):
        warnings = []
        read_roster(participants(group), warnings.append)
        assert words in warnings[0]

"""Answers from paper, typed into a spreadsheet."""

import csv
import io
import os
from dataclasses import replace
from pathlib import Path

import pytest

from antiquiz.homework.assignment import assignment, check_for
from antiquiz.homework.handin import read_as
from antiquiz.homework.handins.collect import collect
from antiquiz.homework.handins.typed import answer_in, blank_table
from antiquiz.homework.roster.roster import Student

SAMPLE = Path(__file__).parent.parent / "samples" / "saved" / "typed-answers.csv"
TASK = assignment("week3.Q3")
ADA = "Ada Alpha"
ANSWERS = ["0,5", "-a", "59.7%"]


def filled(names, task=TASK, delimiter=","):
    rows = list(csv.reader(io.StringIO(blank_table(task, names))))
    for row in rows[1:]:
        row[3:6] = ANSWERS
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


@pytest.fixture
def read(tmp_path):
    def read_table(content, task=None, names=(), named=True, own=None, file="table.csv"):
        path = tmp_path / file
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        students = [Student(name, name) for name in names]
        return collect([path if named else tmp_path], students, own, task)

    return read_table


def test_the_saved_sample_is_still_marked_as_it_was():
    found = collect([SAMPLE], [], None, None)
    scores = {}
    for handin in found.handins:
        pairs = zip(handin.assignment.questions(handin.name), handin.answers, strict=True)
        scores[handin.name] = sum(p.question.mark(typed).right for p, typed in pairs if typed)
    assert (scores, found.problems) == ({ADA: 8, "José Núñez": 3}, [])


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "mac_roman"])
def test_any_delimiter_and_encoding(read, delimiter, encoding):
    names = ["José Núñez", "007", "=Ada", "'t Hooft"]
    text = "Week 3\r\n\r\n" + filled(names, delimiter=delimiter)
    found = read(text.encode(encoding), named=False)
    assert [(each.name, each.answers) for each in found.handins] == [(n, ANSWERS) for n in names]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Лев Ландау", "cp1251"), ("Maria Skłodowska", "cp1250"), ("湯川秀樹", "cp932")],
)
def test_the_check_tells_an_old_encoding_and_mends_lost_letters(read, name, encoding):
    assert read(filled([name]).encode(encoding)).handins[0].name == name
    lossy = filled([name]).encode("ascii", "replace")
    assert read(lossy, names=[ADA, name]).handins[0].name == name
    assert "does not fit the check" in read(lossy).problems[0]


def test_a_table_of_ones_own_with_short_and_empty_rows(read):
    text = "Last name;First name;Q2;Q1;Q3\nAlpha;Ada;'1/3;0,5\nBravo;Ben;;;\n"
    [only] = read(text, TASK).handins
    assert (only.name, only.answers, only.finished) == (ADA, ["0,5", "1/3", ""], False)
    assert "Give its --code" in read(text).problems[0]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('"0,5"', "0,5", "more cells than"),
        ("week3", "week4", "does not fit the check"),
        ("%,1", "%,2", "newer antiquiz"),
        (ADA, "", "no name"),
    ],
)
def test_a_bad_row_is_named_and_the_others_are_read(read, old, new, reason):
    found = read(filled([ADA, "Ben Bravo"]).replace(old, new, 1), names=[ADA])
    [problem] = found.problems
    assert "table.csv: line 2: " in problem
    assert reason in problem
    assert [each.name for each in found.handins] == ["Ben Bravo"]


def test_a_bare_decimal_comma_in_an_unfinished_row(read):
    found = read("Name,Q1,Q2,Q3\nAda Alpha,0,25,,\n", TASK)
    assert not found.handins
    assert "more cells than" in found.problems[0]


@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        "Name,Score,Out of,Q1,Q2,Q3,Remark,Code,Format\nAda Alpha,2,3,1,0,1,,week3.Q3,1\n",
        "Name,Q1,Q2,Q3,Code\nAda Alpha,1,0,1,week3.Q3\n",
        "Name,Q1,Q2,Q3,Total\nAda Alpha,1.5,0,1,2.5\n",
        "Name,Q1,Q2,Q3\nAda Alpha,0.5,1.0,2\n",
        "Name,Q1,Q2\nAda Alpha,0.5,0.25\n",
        "Name,ID\nAda Alpha,1\n",
    ],
)
def test_other_tables_are_never_taken_for_answers(read, text, named):
    found = read(text, TASK, [ADA], named)
    assert (found.handins, len(found.problems)) == ([], 1)


def test_a_table_that_only_lies_in_the_folder_must_be_ours(read):
    found = read("Name,Q1,Q2,Q3\nAda Alpha,0.5,0.5,0.5\n", TASK, named=False)
    assert not found.handins
    assert "name the file itself" in found.problems[0]


def test_a_student_cannot_upload_a_table(read):
    found = read(filled([ADA]), named=False, file="bravoben_1001_5_table.csv")
    assert not found.handins
    assert "must be the teacher's" in found.problems[0]


def test_a_row_is_as_late_as_its_file_and_a_lower_row_is_later(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(filled([ADA, ADA]))
    os.utime(path, (1_800_000_000, 1_800_000_000))
    upper, lower = collect([path], [], None, None).handins
    assert "2027-01-15T08:00:00+00:00" < upper.saved < lower.saved < "2027-01-15T08:00:01+00:00"


def test_a_teachers_own_lessons(read, tmp_path):
    own = replace(TASK.bank, folder=tmp_path)
    task = assignment("week3.Q3", own=own)
    text = filled([ADA], task)
    assert not read(text, own=own).handins[0].lessons_changed
    check = check_for(task, ADA)
    assert read(text.replace(check, check[:-3] + "zzz"), own=own).handins[0].lessons_changed
    assert "Name their folder with --lessons" in read(text).problems[0]
    assert "without --lessons" in read(filled([ADA]), own=own).problems[0]


@pytest.fixture(scope="module")
def by_kind():
    questions = assignment("week3.Q12").questions(ADA)
    return {getattr(posed.answer, "kind", "pick"): posed for posed in questions}


def reading(cell, posed):
    return read_as(posed, answer_in(cell, lambda: posed)).value


@pytest.mark.parametrize(
    "cell",
    [
        *("1/3/2026", "01/03/26", "2026-01-03", "2026/1/3", "03-01-2026", "03.01.2026", "1.3."),
        *("01/03", "01.03", "3-Jan", "01. Mrz", "01.III", "Jan-32", "1月3日", "1/3/2026 0:00"),
        *("46025", "1.23E+04", "#NAME?", "Err:509", "####", "="),
    ],
)
def test_what_a_spreadsheet_has_spoilt_is_unreadable(by_kind, cell):
    assert {reading(cell, posed) for posed in by_kind.values()} == {""}


@pytest.mark.parametrize(
    "cell", ["1/4", "'1/4", "’1/4", '="1/4"', "=1/4", "0,25", "25.00%", "25 %", "2.50E-01", "0.25"]
)
def test_what_a_spreadsheet_has_kept_is_read(by_kind, cell):
    assert reading(cell, by_kind["chance"]).startswith("0.25 ")


def test_labels_units_and_lost_points(by_kind):
    assert reading("=-a", by_kind["pick"]) == "-a"
    assert answer_in("60 deg", lambda: by_kind["chance"]) == "60 deg"
    assert reading("597", by_kind["chance"]) == ""

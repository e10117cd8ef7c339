"""The way to Moodle and back, on files shaped as Moodle's own."""

import csv
import io
import json
import re
import shutil
import zipfile
from pathlib import Path

import pytest

from antiquiz.homework.assignment import assignment
from antiquiz.homework.handin import handin_content

CODE = "week3"
EMPTY_TEXT = '<!DOCTYPE html><html><head><meta charset="UTF-8"></head><body></body></html>'
WORKSHEET = """\ufeff\
Identifier,"Full name","Email address",Status,Grade,"Maximum grade","Last modified (grade)"
"Participant 16","Ada Alpha",a1@example.edu,"Submitted for grading - 2 days 3 hours late",,100.00,-
"Participant 17","Ada Alpha",a2@example.edu,"Submitted for grading - Graded",,100.00,-
"Participant 18","Robert_9 Born",rb@example.edu,"Submitted for grading - Extension granted until: \
Friday, 6 March 2026, 12:00 AM",,100.00,-
"""
ANONYMOUS = """\
Identifier,Status,Grade,"Maximum grade","Last modified (grade)"
"Participant 16","Submitted for grading",,100.00,-
"Participant 17","Submitted for grading",,100.00,-
"""
GERMAN = """\
ID,"Vollständiger Name",Status,Bewertung,Bestwertung
Teilnehmer/in16,"Ada Alpha","Zur Bewertung abgegeben - 2 Tage später",,"100,00"
Teilnehmer/in17,"Ada Alpha","Zur Bewertung abgegeben",,"100,00"
"""
ADA, OTHER_ADA, ROBERT = "Ada Alpha (a1@example.edu)", "Ada Alpha (a2@example.edu)", "Robert_9 Born"
INTO = ("--into", "Grade", "--csv", "upload.csv")


def roster(text):
    Path("roster.csv").write_text(text, encoding="utf-8")
    return "roster.csv"


def answers(name, right, code=CODE):
    task = assignment(code)
    questions = task.questions(name)
    typed = [posed.question.model for posed in questions[:right]] + [""] * (task.count - right)
    record = {"format": "antiquiz hand-in", "version": 1}
    return json.dumps(record | handin_content(task, name, questions, typed))


def download(files):
    """`files` has a hand-in for each folder's start, such as "Ada Alpha_16"."""
    with zipfile.ZipFile("download.zip", "w") as archive:
        for start, handin in files.items():
            archive.writestr(f"{start}_assignsubmission_file/answers.json", handin)
            archive.writestr(f"{start}_assignsubmission_onlinetext/onlinetext.html", EMPTY_TEXT)


def grade(cli, *options):
    ran = cli("grade", "download.zip", *options, "--roster", "roster.csv")
    assert ran.code == 0, ran.err
    return ran


def delivered(folder):
    """The page that each number gets, by the rule of Moodle's importer."""
    pages = {}
    with zipfile.ZipFile(Path(folder, "for-moodle.zip")) as archive:
        for path in archive.namelist():
            _, number, *plugin = path.split("/")[0].split("_", 4)
            assert plugin == ["assignsubmission", "file"]
            assert int(number) not in pages
            pages[int(number)] = archive.read(path).decode()
    return pages


def column(heading, file="upload.csv", delimiter=","):
    text = io.StringIO(Path(file).read_text(encoding="utf-8-sig"))
    return [row[heading] for row in csv.DictReader(text, delimiter=delimiter)]


def retype(file, old, new):
    data = Path(file).read_bytes()
    assert data.count(old) == 1
    Path(file).write_bytes(data.replace(old, new))


def test_each_student_gets_their_own_sheet_and_nothing_else(cli):
    command = ("assign", roster(WORKSHEET), "--code", CODE, "--out", "s", "--overwrite")
    Path("s").mkdir()
    shutil.copy(Path(__file__).parents[1] / "samples" / "for-moodle-1.zip", "s/for-moodle.zip")
    for _ in range(2):
        assert "for-moodle.zip" in cli(*command).out
    pages = delivered("s")
    assert list(pages) == [16, 17, 18]
    for page, name in zip(pages.values(), (ADA, OTHER_ADA, ROBERT), strict=True):
        assert 'content="antiquiz sheet' in page
        assert re.findall("<h1><bdi>(.*?)</bdi>", page) == [name]

    with zipfile.ZipFile("s/for-moodle.zip", "a") as archive:
        archive.writestr("notes.txt", "mine")
    before = Path("s/for-moodle.zip").read_bytes()
    assert "would be lost" in cli(*command).err
    assert Path("s/for-moodle.zip").read_bytes() == before


def test_ids_that_are_not_moodles_give_no_zip(cli):
    cli("assign", roster("ID,Name\nabc16,Ada Alpha\n"), "--code", CODE, "--out", "s")
    assert Path("s/sheet-ada-alpha.html").exists()
    assert not Path("s/for-moodle.zip").exists()


def test_marks_are_scaled_and_a_correction_reaches_the_feedback(cli):
    roster(WORKSHEET)
    download({"Ada Alpha_16": answers(ADA, 7), "Robert 9 Born_18": answers(ROBERT, 2)})
    assert "Add --out-of 100" in grade(cli, *INTO).err
    options = (*INTO, "--out-of", "100", "--feedback", "f")
    report = grade(cli, *options, "--json").json
    assert report["problems"] == []
    assert [each["score"] for each in report["students"]] == [87.5, 25]
    remarks = [each["remark"] for each in report["students"]]
    assert remarks == ["2 days 3 hours late; unfinished", "unfinished"]
    assert column("Grade") == ["87.5", "", "25"]
    assert "Your mark is 25 out of 100" in delivered("f")[18]

    retype("upload.csv", b",25,", b",37.5,")
    grade(cli, *options)
    assert column("Grade") == ["87.5", "", "37.5"]
    pages = delivered("f")
    assert list(pages) == [16, 18]
    assert "Your mark is 37.5 out of 100" in pages[18]
    assert "Your mark is 87.5 out of 100" in pages[16]


def test_a_correction_in_the_gradebook_reaches_the_upload_and_the_feedback(cli):
    roster(WORKSHEET)
    download({"Ada Alpha_16": answers(ADA, 7), "Ada Alpha_17": answers(OTHER_ADA, 2)})
    options = ("--csv", "marks.csv", "--semicolon", "--out-of", "10", "--feedback", "f")
    grade(cli, *options)
    assert column("Score", "marks.csv", ";") == ["8,75", "2,5", ""]
    retype("marks.csv", b'"2,5"', b"4")
    grade(cli, *options)
    assert "Your mark is 4 out of 10" in delivered("f")[17]

    download({"Ada Alpha_16": answers(ADA, 8), "Ada Alpha_17": answers(OTHER_ADA, 2)})
    retype("marks.csv", b'Born";"";', b'Born";"9,5";')
    grade(cli, "--csv", "marks.csv", "--out-of", "20")
    assert column("Out of", "marks.csv", ";") == ["20", "10", "10"]
    Path("marks.csv").rename("moved.csv")
    grade(cli, "moved.csv", *INTO, "--out-of", "100", "--feedback", "f")
    assert column("Grade") == ["100", "40", "95"]
    assert "Your mark is 40 out of 100" in delivered("f")[17]
    assert "teacher's mark" not in delivered("f")[16]


def test_a_maximum_that_is_assumed_is_said(cli):
    roster("First name,Last name,Assignment: Week 3 (Real)\nAda,Alpha,-\n")
    download({"Ada Alpha_16": answers("Ada Alpha", 8)})
    options = ("--into", "Week 3", "--csv", "upload.csv")
    assert "assume 8" in " ".join(grade(cli, *options).err.split())
    assert grade(cli, *options, "--out-of", "100").err == ""


@pytest.mark.parametrize("typed", ["0", "-5", "nan", "1e2", "ten", "10001", "1.001", "9" * 20])
def test_a_senseless_maximum_is_refused(cli, typed):
    assert "--out-of takes a number" in cli("grade", "none", f"--out-of={typed}").err


@pytest.mark.parametrize(
    "worksheet, in_folder, on_sheets",
    [
        (WORKSHEET, "Ada Alpha", ["Ada Alpha (1001)", "Ada Alpha (1002)"]),
        (WORKSHEET, "Ada Alpha", ["Participant 16", "Participant 17"]),
        (ANONYMOUS, "Participant", ["Participant 16", "Participant 17"]),
        (ANONYMOUS, "Participant", ["Ada Alpha", "Ben Bravo"]),
        (GERMAN, "Ada Alpha", ["Ada Alpha (1001)", "Ada Alpha (1002)"]),
    ],
    ids=["namesakes", "revealed", "anonymous", "named sheets", "German"],
)
def test_sheets_from_one_list_and_marks_into_another(cli, worksheet, in_folder, on_sheets):
    roster(worksheet)
    first, second = on_sheets
    download({f"{in_folder}_16": answers(first, 8), f"{in_folder}_17": answers(second, 3)})
    heading, mark = ("Bewertung", "37,5") if worksheet == GERMAN else ("Grade", "37.5")
    ran = grade(cli, "--into", heading, "--csv", "upload.csv", "--out-of", "100", "--feedback", "f")
    assert column(heading)[:2] == ["100", mark]
    assert "3 of 8 right" in delivered("f")[17]
    assert "typed the name" not in ran.out
    assert ("Bravo" in ran.out, "später" in ran.out) == (False, worksheet == GERMAN)


def test_an_anonymous_copy_of_a_classmates_file_is_pointed_out(cli):
    roster(ANONYMOUS)
    download(dict.fromkeys(["Participant_16", "Participant_17"], answers("Ada Alpha", 8)))
    for student in grade(cli, "--json").json["students"]:
        assert student["remark"] == "another student handed in the same sheet"


def test_a_nickname_is_confirmed_once_but_never_takes_a_classmates_work(cli, home):
    roster(WORKSHEET)
    download({"Robert 9 Born_18": answers("Bob", 8)})
    assert grade(cli, "--json").json["to_confirm"] == {"Bob": ROBERT}
    grade(cli, "--same", f"Bob={ROBERT}")
    download({"Robert 9 Born_18": answers("Bob", 8, "week4")})
    grade(cli, *INTO, "--feedback", "f")
    assert column("Grade") == ["", "", "8"]
    assert list(delivered("f")) == [18]
    assert "Bob" not in (home / "gradebooks.json").read_text()

    download({"Ada Alpha_16": answers("Bob", 8)})
    assert grade(cli, "--json").json["to_confirm"] == {"Bob": ADA}


def test_a_confirmed_file_does_not_take_its_twin_along(cli):
    roster("Name\nAda Alpha\nBen Bravo\n")
    with zipfile.ZipFile("download.zip", "w") as archive:
        for folder in ("1", "2"):
            archive.writestr(f"{folder}/answers.json", answers("Ada Alpha", 8))
    for options in (["--same", "1/answers.json=Ben Bravo"], []):
        assert grade(cli, *options, "--json").json["missing"] == []


def test_canvas_tells_late_work_by_the_name_of_the_file(cli):
    roster("Name\nAda Alpha\nBen Late\n")
    with zipfile.ZipFile("download.zip", "w") as archive:
        archive.writestr("alphaada_LATE_1000_55_a.json", answers("Ada Alpha", 8))
        archive.writestr("lateben_1001_56_LATE_1_a.json", answers("Ben Late", 8))
    assert [each["remark"] for each in grade(cli, "--json").json["students"]] == ["late", ""]


@pytest.mark.parametrize("on_sheets", [(ADA, OTHER_ADA), ("Ada Alpha (1)", "Ada Alpha (2)")])
@pytest.mark.parametrize("right", [2, None])
def test_the_work_of_a_namesake_who_left_is_not_given_to_the_other(cli, on_sheets, right):
    roster("".join(line for line in WORKSHEET.splitlines(True) if "Participant 16" not in line))
    files = {"Ada Alpha_16": answers(on_sheets[0], 8)}
    if right:
        files["Ada Alpha_17"] = answers(on_sheets[1], right)
    download(files)
    assert "Not on the roster" in grade(cli, *INTO).err
    assert column("Grade") == [str(right or ""), ""]


def test_a_spreadsheets_way_of_writing_an_id_still_tells_namesakes_apart(cli):
    roster("Name,ID\nAda Alpha,1001.0\nAda Alpha,1002.0\n")
    handins = [answers("Ada Alpha (1001)", 3), answers("Ada Alpha (1002)", 5)]
    download({"Ada Alpha_16": handins[0], "Ada Alpha_17": handins[1]})
    grade(cli, *INTO)
    assert column("Grade") == ["3", "5"]


def test_a_typed_mark_is_not_scaled_and_the_teacher_is_told(cli):
    roster(WORKSHEET)
    download({"Ada Alpha_16": answers(ADA, 6)})
    grade(cli, *INTO)
    retype("upload.csv", b",6,", b",7,")
    assert "Check that they are out of 100" in grade(cli, *INTO, "--out-of", "100").err
    assert column("Grade")[0] == "7"

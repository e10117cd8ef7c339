"""Grading again replaces the marks that we wrote, and nothing that the teacher typed."""

import csv
import io
import json
import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from antiquiz.errors import InputError
from antiquiz.files.tables import parse_csv
from antiquiz.homework.marks import merge
from antiquiz.homework.marks.gradebook import gradebook, require_gradebook, write_gradebook
from tests.helpers import SAMPLES
from tests.homework.marks import grades_of

BOOK = Path("marks.csv")
ADA, BEN, CLEO = "Ada Alpha", "Ben Bravo", "Cleo Cedar"
FIRST = {ADA: 7, BEN: 4, CLEO: None}


def grade(scores, overwrite=False, **options):
    said = []
    write_gradebook(grades_of(scores, **options), BOOK, ",", overwrite, said.append)
    return "\n".join(said)


def rows(encoding="utf-8-sig", delimiter=","):
    text = io.StringIO(BOOK.read_bytes().decode(encoding), newline="")
    return {row["Name"]: row for row in csv.DictReader(text, delimiter=delimiter)}


def save(table, encoding="utf-8-sig", delimiter=","):
    """Save the rows as a spreadsheet does, with quotes only where they are needed."""
    headings = list(dict.fromkeys(heading for row in table for heading in row))
    with BOOK.open("w", encoding=encoding, errors="replace", newline="") as file:
        writer = csv.DictWriter(file, headings, delimiter=delimiter)
        writer.writeheader()
        writer.writerows(table)


def type_in(name, **cells):
    table = rows()
    table.setdefault(name, {"Name": name}).update(cells)
    save(table.values())


def column(heading, *form):
    return {name: row[heading] for name, row in rows(*form).items()}


def test_an_untouched_gradebook_becomes_a_fresh_one():
    grade(FIRST)
    later = {"Abe Able": 1, ADA: 3, BEN: 4, CLEO: 8}
    assert grade(later) == ""
    assert BOOK.read_bytes() == gradebook(grades_of(later))


def test_a_missing_student_has_the_reason_as_a_remark():
    grade(FIRST, why_missing={CLEO: "handed in a scan"})
    assert column("Remark")[CLEO] == "handed in a scan"


@pytest.mark.parametrize(
    "form",
    [("utf-8-sig", ","), ("cp1252", ";"), ("utf-16", "\t"), ("cp1250", ";"), ("mac_roman", ",")],
)
def test_what_was_typed_survives_a_spreadsheet_and_our_own_marks_follow(form):
    jose = "José Čech"  # not every code page has the Č
    grade({**FIRST, jose: 2})
    table = rows()
    table[ADA] |= {"Score": "6,5", "Remark": "see me; half for Q7", "Bonus": "=B2+1"}
    table[BEN] |= {"Score": "4.00"}
    save([*reversed(table.values()), {"Name": "Mean", "Score": "=AVERAGE(B2:B5)"}], *form)
    before = rows(*form)

    for score in (5, 6):
        said = grade({ADA: 8, BEN: score, CLEO: 3, jose: score})
        after = rows(*form)
        assert list(after) == list(before)
        scores = [row["Score"] for row in after.values()]
        assert scores == ["3", str(score), str(score), "6,5", "=AVERAGE(B2:B5)"]
        assert after[ADA] == before[ADA] | {"Q8": "1"}
        assert after[CLEO]["Remark"] == ""
        assert "Ada Alpha: Score 6,5 (computed 8)" in said
        assert "--overwrite" in said
        assert "Ben" not in said


def test_overwrite_replaces_only_marks_that_have_a_computed_one():
    grade(FIRST)
    type_in(ADA, Score="8", Q8="1", Remark="appealed", Note="x")
    type_in(CLEO, Score="5")
    grade(FIRST, overwrite=True)
    assert column("Score") == {ADA: "7", BEN: "4", CLEO: "5"}
    assert [rows()[ADA][heading] for heading in ("Q8", "Remark", "Note")] == ["0", "appealed", "x"]


def test_a_typed_mark_stays_typed_after_it_has_once_agreed():
    grade(FIRST)
    type_in(CLEO, Score="5")
    assert grade({**FIRST, CLEO: 5}) == ""
    assert "Score 5 (computed 2)" in grade({**FIRST, CLEO: 2})
    type_in(CLEO, Score="")
    grade({**FIRST, CLEO: 2})
    assert column("Score")[CLEO] == "2"


def test_with_no_record_what_differs_is_kept_and_said(home):
    grade(FIRST, remarks={ADA: "unfinished"})
    save(rows().values())
    shutil.rmtree(home)
    said = grade({ADA: 8, BEN: 4, CLEO: 1})
    assert column("Score") == {ADA: "7", BEN: "4", CLEO: "1"}
    assert "no record" in said
    assert "Score 7 (computed 8), Q8 0 (computed 1)" in said
    assert "remarks" in said
    grade({ADA: 8, BEN: 6, CLEO: 1})
    assert column("Score") == {ADA: "7", BEN: "6", CLEO: "1"}


def test_grading_only_the_late_hand_ins_keeps_the_others():
    grade(FIRST)
    said = grade({ADA: None, BEN: None, CLEO: 6})
    assert column("Score") == {ADA: "7", BEN: "4", CLEO: "6"}
    assert "no hand-in this time: Ada Alpha; Ben Bravo" in said
    assert grade({ADA: 1, BEN: 2, CLEO: 3}) == ""
    assert column("Score") == {ADA: "1", BEN: "2", CLEO: "3"}


@pytest.mark.parametrize("note, names", [("x", [ADA, BEN, CLEO]), ("=B5", [ADA, BEN, "", CLEO])])
def test_a_confirmed_nickname_loses_its_row_without_moving_a_formula(note, names):
    grade({**FIRST, "Clee": 5}, remarks={"Clee": "not on the roster"})
    type_in(ADA, Note=note)
    assert "no longer lists Clee" in grade({**FIRST, CLEO: 5})
    assert list(rows()) == names
    assert column("Score")[CLEO] == "5"


def test_a_new_name_that_the_code_page_lacks_makes_the_file_utf8():
    grade({"José Núñez": 1})
    save([row | {"Note": "é"} for row in rows().values()], "cp1252")
    grade({"José Núñez": 1, "湯川 秀樹": 8})
    assert column("Note") == {"José Núñez": "é", "湯川 秀樹": ""}


def test_names_that_look_like_numbers_or_formulas_keep_one_row_each():
    grade({"007": 1, "7": 2, "=1+1": 3})
    type_in("'7", Note="x")
    assert grade({"007": 4, "7": 5, "=1+1": 6}) == ""
    assert column("Score") == {"'007": "4", "'7": "5", "'=1+1": "6"}


@pytest.mark.parametrize("cells", [{"Score": "8"}, {"Remark": "ill"}, {"Note": "x"}])
def test_another_assignment_replaces_only_a_gradebook_with_nothing_typed(cells):
    grade(FIRST)
    save(reversed(rows().values()), "cp1252", ";")
    grade(FIRST, code="week4")
    assert set(column("Code").values()) == {"week4"}
    type_in(ADA, **cells)
    before = BOOK.read_bytes()
    with pytest.raises(InputError, match=r"gradebook of week4.*would be lost"):
        grade(FIRST, overwrite=True, code="week5")
    assert BOOK.read_bytes() == before


def test_with_no_record_another_assignment_needs_overwrite_if_it_may_have_been_edited():
    shutil.copyfile(SAMPLES / "version-1" / "gradebook.csv", BOOK)
    save(rows().values())
    with pytest.raises(InputError, match="no record"):
        grade(FIRST, code="week4")
    grade(FIRST, overwrite=True, code="week4")
    assert list(rows()) == list(FIRST)


@pytest.mark.parametrize(
    "content, message",
    [
        (b"Name,Essay,Out of\nAda Alpha,3,5\n", "not a gradebook"),
        (b"PK\x03\x04\x00\xff\x81Out of", "not a gradebook"),
        (b"Name,Score,Out of,Code,Format\nAda Alpha,3,8,week3,2\n", "newer antiquiz"),
    ],
)
def test_other_files_are_refused(content, message):
    BOOK.write_bytes(content)
    with pytest.raises(InputError, match=message):
        require_gradebook(BOOK)
    with pytest.raises(InputError, match=message):
        grade(FIRST, overwrite=True)
    assert BOOK.read_bytes() == content


def test_the_saved_record_still_tells_our_marks_from_typed_ones(home, monkeypatch):
    monkeypatch.setattr(merge, "_path_key", lambda path: merge.digest(path.name))
    home.mkdir()
    shutil.copyfile(SAMPLES / "saved" / "gradebooks.json", home / "gradebooks.json")
    shutil.copyfile(SAMPLES / "version-1" / "gradebook.csv", BOOK)
    type_in("Marie Curie", Q3="0.5")
    assert "Marie Curie: Q3 0.5 (computed 0)\n" in grade({"Marie Curie": 2})
    assert column("Score") == {"Marie Curie": "2"}


def test_the_record_holds_no_name_and_forgets_the_oldest_files(home, monkeypatch):
    monkeypatch.setattr(merge, "MOST_CELLS", 70)
    for name in ("a.csv", "b.csv", "marks.csv"):
        write_gradebook(grades_of(FIRST), Path(name), ",", False, pytest.fail)
    text = (home / "gradebooks.json").read_text(encoding="utf-8")
    assert len(json.loads(text)["files"]) == 2
    assert not any(word in text for word in ("Alpha", "week3", "marks"))
    assert grade({**FIRST, ADA: 1}) == ""


def test_a_damaged_record_loses_no_mark(home):
    grade(FIRST)
    type_in(ADA, Score="6.5")
    record = '{"format": "antiquiz gradebooks", "version": 1, "files": {"a": 3}}'
    (home / "gradebooks.json").write_text(record, encoding="utf-8")
    assert "damaged" in grade({**FIRST, ADA: 1})
    assert column("Score")[ADA] == "6.5"


@given(st.text('a,"\r\n é', min_size=1), st.sampled_from(["utf-8-sig", "utf-16", "cp1252"]))
def test_any_text_comes_back_byte_for_byte(text, encoding):
    data = text.encode(encoding)
    assert parse_csv(data, encoding, ",", lambda row: True).as_bytes() == data


@given(st.lists(st.lists(st.text('a,"\r\n é'), min_size=2), min_size=1))
def test_cells_and_lines_are_those_of_the_csv_module(table):
    text = io.StringIO(newline="")
    csv.writer(text).writerows(table)
    grid = parse_csv(text.getvalue().encode(), "utf-8", ",", lambda row: True)
    reader = csv.reader(io.StringIO(text.getvalue(), newline=""))
    expected = [([cell.strip() for cell in cells], reader.line_num) for cells in reader]
    assert [(row.cells, row.line) for row in [grid.header, *grid.body]] == expected


@pytest.mark.parametrize("is_written", [False, True])
@pytest.mark.parametrize("earlier", [None, "week3", "week2"])
def test_killed_beside_the_write_our_marks_stay_ours(monkeypatch, earlier, is_written):
    if earlier:
        grade(FIRST, code=earlier)
    write_bytes = merge.write_bytes

    def killed(path, data):
        if is_written:
            write_bytes(path, data)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(merge, "write_bytes", killed)
        grade({ADA: 1, BEN: 2, CLEO: 3})
    if BOOK.exists():
        save(rows().values())  # opened in a spreadsheet, and saved again
    assert grade({ADA: 5, BEN: 6, CLEO: 8}) == ""
    assert column("Score") == {ADA: "5", BEN: "6", CLEO: "8"}

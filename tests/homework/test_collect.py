"""Finding hand-ins in folders and in the zips of Canvas and Moodle."""

import html
import io
import json
import os
import struct
import zipfile
import zlib
from pathlib import Path

import pytest

from antiquiz.errors import InputError
from antiquiz.homework.assignment import assignment
from antiquiz.homework.handins import collect as collecting
from antiquiz.homework.handins import zips
from antiquiz.homework.handins.collect import collect, files_in
from antiquiz.homework.roster.roster import Student

ADA, BEN, JOSE = "Ada Alpha", "Ben Bravo", "José Núñez"
STUDENTS = [
    Student(ADA, ADA, ("1000", "ada")),
    Student(BEN, BEN, ("1001", "Participant 77")),
    Student(JOSE, JOSE, ("1002",)),
    Student("Cleo Cedar (1003)", "Cleo Cedar", ("1003",)),
    Student("Cleo Cedar (1004)", "Cleo Cedar", ("1004",)),
    Student("Louis de Broglie", "Louis de Broglie"),
]
PDF = b"%PDF-1.7\n"


def handin(name=ADA):
    questions = [{"answer": "1/3 < 2°"}] * assignment("week3").count
    record = {"format": "antiquiz hand-in", "version": 1, "code": "week3", "name": name}
    return json.dumps({**record, "saved": "", "questions": questions}, indent=1).encode()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def collected(*paths, students=STUDENTS):
    return collect(paths, students, None, None)


@pytest.fixture
def download(tmp_path):
    def read(files, students=STUDENTS):
        path = tmp_path / "submissions.zip"
        path.write_bytes(files if isinstance(files, bytes) else zipped(files))
        found = collected(path, students=students)
        assert list(tmp_path.iterdir()) == [path]
        return found

    return read


UPLOADERS = {
    "alphaada_1000_55_week3.json": ADA,
    "alphaada_LATE_1000_55_week3-2.json": ADA,
    "alphaada_1000_55_bravoben_1001_56_week3.json": ADA,
    "alpha_ada_late_1000_55_week3.json": ADA,
    "núñezjosé_9_55_a.json": JOSE,
    "marriedname_1002_55_a.json": JOSE,
    "debroglielouis_9_55_a.json": "Louis de Broglie",
    "cedarcleo_1004_55_a.json": "Cleo Cedar (1004)",
    "cedarcleo_9_55_a.json": "cedarcleo",
    "bornmax_9_55_a.json": "bornmax",
    "LATE_anon_Xy3zQ_55_a.json": "anon_Xy3zQ",
    "Ada Alpha_1001_assignsubmission_file_/a.json": ADA,
    "Alpha Ada_5_assignsubmission_file/sub/bravoben_1001_56_a.json": ADA,
    "Jose Nunez_5_assignsubmission_file_a.json": JOSE,
    "Jos├⌐ N├║├▒ez_5_assignsubmission_file_a.json": JOSE,
    "Group A-Ben Bravo_5_assignsubmission_file_/a.json": BEN,
    "Cleo Cedar_1005_assignsubmission_file_/a.json": "Cleo Cedar",
    "Max Born_1000_assignsubmission_file_/a.json": "Max Born",
    "Participant_77_assignsubmission_file_/a.json": BEN,
    "Participant_1000_assignsubmission_file_/a.json": "Participant 1000",
    "week3_1000_2_a.json": "",
    "scan_20260301_0001_a.json": "",
    "physics_101_3_homework/ben-bravo.json": "",
}


def test_the_platform_tells_who_uploaded_in_a_zip_and_unpacked(tmp_path):
    path = tmp_path / "submissions.zip"
    path.write_bytes(zipped(dict.fromkeys(UPLOADERS, handin())))
    with zipfile.ZipFile(path) as archive:
        archive.extractall(tmp_path / "unpacked")
    for place in (path, tmp_path / "unpacked"):
        found = collected(place)
        names = [Path(each.source).relative_to(place).as_posix() for each in found.handins]
        assert dict(zip(names, [each.uploader for each in found.handins], strict=True)) == UPLOADERS
        assert found.problems == []


def test_a_students_own_zip_is_read_and_hidden_files_are_skipped(download):
    own = {"work/a.json": handin(), "__MACOSX/work/._a.json": b"\0", "work/.DS_Store": b"\0"}
    found = download({"alphaada_1000_5_work.zip": zipped({**own, "Thumbs.db": b"\0"})})
    [only] = found.handins
    assert only.source.endswith("submissions.zip/alphaada_1000_5_work.zip/work/a.json")
    assert (only.uploader, found.problems) == (ADA, [])


@pytest.mark.parametrize("encoding", ["utf-8", "cp437"])
def test_a_name_that_is_not_flagged_as_utf8(download, encoding):
    name = "José Núñez_5_assignsubmission_file_\\a.json"
    stand_in = "x" * len(name.encode(encoding))
    data = zipped({stand_in: handin()}).replace(stand_in.encode(), name.encode(encoding))
    [only] = download(data).handins
    assert only.source.endswith("José Núñez_5_assignsubmission_file_/a.json")


def test_a_name_in_the_field_for_unicode(download):
    info = zipfile.ZipInfo("x.json")
    name = "Łukasz.json".encode()
    info.extra = struct.pack("<HHBL", 0x7075, 5 + len(name), 1, zlib.crc32(b"x.json")) + name
    assert download({info: handin()}).handins[0].source.endswith("Łukasz.json")


def test_pasted_answers_are_read(download):
    text = handin().decode()
    lines = [html.escape(line).replace("  ", "&nbsp; ") for line in text.splitlines()]
    page = "<!DOCTYPE html><h1>Week {3}</h1><p>" + "</p><p>".join(lines) + "</p>"
    curly = text.replace('"format"', "“format”")
    files = {
        "alphaada_1000_text.html": page,
        "Ada Alpha_5_assignsubmission_onlinetext_/onlinetext.html": page,
        "alphaada_1000_5_a.txt": f"Dear teacher,\r\n{curly}\r\nThanks".encode("utf-16"),
    }
    found = download(files)
    assert [(each.uploader, each.answers[0]) for each in found.handins] == [(ADA, "1/3 < 2°")] * 3


SHEET = b'<html><meta name="generator" content="antiquiz sheet 1"><script>%s</script>' % handin()
SCANS = [
    PDF,
    b"\xff\xd8\xff\xe0",
    b"\x89PNG\r\n",
    b"\0\0\0\x18ftypheic",
    b"RIFF\n\0\0\0WEBP",
    b"II*\0",
]


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        *[(start, "a scan or photo") for start in SCANS],
        (zipped({"[Content_Types].xml": "", "word/a.xml": ""}), "a Word file or other document"),
        (zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""}), "a workbook"),
        (SHEET, "the sheet itself"),
        (b"Rar!\x1a\x07", "an archive that is not a zip"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_kinds_of_file_are_named_with_whose_they_are(download, content, kind):
    found = download({"bravoben_1001_5_a.json": content})
    [problem] = found.problems
    assert f"bravoben_1001_5_a.json: is {kind} (from Ben Bravo). " in problem
    assert (found.handins, found.unmarked) == ([], {BEN: f"handed in {kind}"})


@pytest.mark.parametrize(
    ("name", "owner"),
    [
        ("week3 nunez_jose (2).pdf", JOSE),
        ("AdaAlpha.pdf", ADA),
        ("Ben Bravo/IMG_0001.pdf", BEN),
        ("bravo.pdf", BEN),
        ("cleo-cedar-1004.pdf", "Cleo Cedar (1004)"),
        ("cleo-cedar.pdf", None),
        ("ada alpha and ben bravo.pdf", None),
        ("1000.pdf", None),
    ],
)
def test_without_a_platform_the_files_name_may_tell(download, name, owner):
    assert list(download({name: PDF}).unmarked) == ([owner] if owner else [])


def test_working_beside_the_answers_does_not_leave_a_student_unmarked(download):
    found = download({"alphaada_1000_5_a.pdf": PDF, "alphaada_1000_6_a.json": handin()})
    assert (len(found.handins), len(found.problems), found.unmarked) == (1, 1, {})


def encrypted():
    data = bytearray(zipped({"a.json": handin()}))
    data[data.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


BAD_UPLOADS = {
    "is damaged, or": lambda: handin()[:-30],
    "is damaged (": lambda: zipped({"a.json": handin()})[:-30],
    "password": encrypted,
    "unusual way": lambda: zipped({"a.json": handin()}, zipfile.ZIP_BZIP2),
    "limit of 1 MB": lambda: b" " * 2**21,
    "limit of 1,000 files": lambda: zipped({f"{number}.txt": "" for number in range(1001)}),
    "limit of 3 zips": lambda: zipped({"a.zip": zipped({"b.zip": zipped({"c": handin()})})}),
    "no files": lambda: zipped({}),
    "holds no antiquiz hand-in": lambda: b"I forgot.",
}


@pytest.mark.parametrize("reason", BAD_UPLOADS)
def test_one_bad_upload_does_not_stop_the_others(download, reason):
    files = {"alphaada_1000_5_a": BAD_UPLOADS[reason](), "bravoben_1001_6_a": handin(BEN)}
    found = download(files)
    [problem] = found.problems
    assert reason in problem
    assert "(from Ada Alpha)" in problem
    assert ([each.name for each in found.handins], list(found.unmarked)) == ([BEN], [ADA])


def test_any_damaged_byte_of_a_zip_gives_a_message_or_the_right_answers(download):
    inner = zipped({"a.json": handin()})
    damaged = {}
    for place in range(len(inner)):
        damaged[f"{place}.zip"] = inner[:place] + bytes([inner[place] ^ 0xFF]) + inner[place + 1 :]
    found = download(damaged)
    assert len(found.handins) + len(found.problems) == len(inner)
    assert {each.answers[0] for each in found.handins} == {"1/3 < 2°"}


def test_a_large_scan_is_not_read_whole(download, monkeypatch):
    sizes = []
    monkeypatch.setattr(zips.Allowance, "take_bytes", lambda _, size: sizes.append(size))
    found = download({"alphaada_1000_5_a.pdf": PDF + bytes(3 * 2**20)})
    assert (found.unmarked, sizes) == ({ADA: "handed in a scan or photo"}, [4096])


def test_a_students_zip_is_held_to_its_own_total(download, monkeypatch):
    monkeypatch.setattr(collecting, "INNER_MEGABYTES", 1)
    large = {f"{number}.txt": b"x" * 600_000 for number in range(20)}
    found = download({"alphaada_1000_5_a.zip": zipped({**large, "z.json": handin()})})
    assert "limit of 1 MB unpacked" in found.problems[1]
    assert found.problems[-1].endswith("a.zip: holds 15 more files that cannot be marked.")
    assert len(found.handins) == 1


def test_a_zip_that_claims_too_many_files_is_refused_unopened(download):
    data = bytearray(zipped({"a.json": handin()}))
    struct.pack_into("<L", data, data.rindex(b"PK\x05\x06") + 12, 2**31)
    assert "limit of 20,000 files" in download(bytes(data)).problems[0]


def test_wildcards_that_the_shell_passed_on(tmp_path):
    folder = tmp_path / "week [3]"
    folder.mkdir()
    for name in ("a.json", "b.json", ".c.json", "d.txt"):
        (folder / name).touch()
    assert [path.name for path in files_in([folder / "*.json", folder / "a.js?n"])] == [
        "a.json",
        "b.json",
    ]
    nothing = folder / "*.zip"
    assert collected(nothing).problems == [f"{nothing}: there is no such file. Check the path."]
    if os.name != "nt":  # Windows allows no such name
        (folder / "*.json").touch()
        assert files_in([folder / "*.json"]) == [folder / "*.json"]


def test_too_many_files_on_disk(tmp_path, monkeypatch):
    monkeypatch.setattr(collecting, "MAX_FILES", 1)
    with pytest.raises(InputError, match="over 1 files"):
        files_in([tmp_path / "a", tmp_path / "b"])

"""Saved progress is in the desktop's format, and loading it only ever adds."""

import io
import json
import shutil
import zipfile
from pathlib import Path

import pytest

from antiquiz.cli.arguments import parse
from antiquiz.course.lesson import load_course
from antiquiz.course.progress import MISSED, Progress, ReviewRecord
from antiquiz.errors import InputError
from antiquiz.homework.assignment import assignment
from antiquiz.homework.handin import Quiz
from antiquiz.puzzles.stars import Stars
from antiquiz.web.backup import backup, load_backup
from antiquiz.web.links import command_for
from tests.helpers import SAMPLES

COURSE = load_course()
FIRST, SECOND = COURSE[0].steps[:2]


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.json")}


def test_loading_adds_to_what_is_here(home):
    Progress(pytest.fail).record(FIRST)
    ReviewRecord(pytest.fail).note(FIRST, MISSED, {})
    ReviewRecord(pytest.fail).record_test(COURSE, 3, 18)
    Stars(pytest.fail).record("both", 1, 0.6)
    Stars(pytest.fail).see_answer("both")
    Stars(pytest.fail).record("there", 2, 0.7)
    saved = backup()
    archive = zipfile.ZipFile(io.BytesIO(saved))
    assert {name: archive.read(name) for name in archive.namelist()} == files_in(home)

    shutil.rmtree(home)
    Progress(pytest.fail).record(SECOND)
    ReviewRecord(pytest.fail).note_right(FIRST, {})
    ReviewRecord(pytest.fail).note(SECOND, "ours", {})
    ReviewRecord(pytest.fail).record_test(COURSE, 9, 18)
    Stars(pytest.fail).record("both", 2, 0.8)
    assert load_backup(saved, pytest.fail) == ["progress", "review", "stars"]

    review, stars = ReviewRecord(pytest.fail), Stars(pytest.fail)
    assert Progress(pytest.fail).done == {FIRST.key, SECOND.key}
    assert (review.why(FIRST), review.why(SECOND)) == (MISSED, "ours")
    assert review.test_score(COURSE) == "9 of 18"
    assert (stars.of("both"), stars.best("both"), stars.of("there")) == (2, 0.8, 2)
    assert stars.has_seen_answer("both")


def test_a_file_of_the_first_release_loads():
    sample = SAMPLES / "version-1" / "progress-of-the-whole-course.json"
    load_backup(sample.read_bytes(), pytest.fail)
    assert Progress(pytest.fail).count(COURSE[0]) == len(COURSE[0].steps)


def test_a_damaged_file_is_refused_whole(home):
    Progress(pytest.fail).record(FIRST)
    before = files_in(home)
    progress = {"format": "antiquiz progress", "version": 1, "done": ["new"], "last": ""}
    half_sound = io.BytesIO()
    with zipfile.ZipFile(half_sound, "w") as archive:
        archive.writestr("progress.json", json.dumps(progress))
        archive.writestr("stars.json", '{"format": "antiquiz stars", "version": 1, "puzzles": 3}')
    newer = json.dumps(progress | {"version": 99}).encode()
    cut_short = json.dumps(progress).encode()[:-9]
    for data in (half_sound.getvalue(), backup()[:-30], newer, cut_short, b"", b"\x89PNG\0"):
        with pytest.raises(InputError):
            load_backup(data, pytest.fail)
    assert files_in(home) == before


def test_homework_that_was_begun_comes_back_and_replaces_none(home):
    path = Path(parse(command_for("?homework=week3&name=Marie+Curie")).out)

    def quiz():
        return Quiz(assignment("week3"), "Marie Curie", path)

    quiz().answer(0, "1/2")
    saved = backup()
    shutil.rmtree(home)
    assert load_backup(saved, pytest.fail) == ["week3-mariecurie.json"]
    quiz().answer(1, "1/3")
    assert load_backup(saved, pytest.fail) == []
    assert quiz().answers[:2] == ["1/2", "1/3"]

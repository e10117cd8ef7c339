import json
import subprocess
import sys
import time
from dataclasses import replace

import pytest

from antiquiz.course.lesson import load_course
from antiquiz.course.progress import Progress, ReviewRecord
from antiquiz.course.visit import LessonVisit

COURSE = load_course()
FIRST, SECOND = COURSE[0].steps[:2]
RECORDER = """
import sys
from types import SimpleNamespace
from antiquiz.course.progress import Progress
progress = Progress(sys.exit)
for number in range(int(sys.argv[2])):
    progress.record(SimpleNamespace(key=f"{sys.argv[1]}/{number}"))
    print(number, flush=True)
"""


def opened():
    return Progress(pytest.fail)


def recorder(name, steps):
    command = [sys.executable, "-c", RECORDER, name, str(steps)]
    return subprocess.Popen(command, stdout=subprocess.PIPE)


def test_progress_follows_names_when_steps_move():
    opened().record(FIRST)
    assert opened().resume_at(COURSE[0]) == 1
    assert opened().resume_at(replace(COURSE[0], steps=(SECOND, FIRST))) == 0


def test_continue_leads_to_the_lesson_last_worked_on_and_then_to_the_next():
    assert opened().next_lesson(COURSE) is COURSE[0]
    *earlier, last = COURSE[10].steps
    for step in earlier:
        opened().record(step)
        assert opened().next_lesson(COURSE) is COURSE[10]
    opened().record(last)
    assert opened().next_lesson(COURSE) is COURSE[11]


def test_reset_forgets_this_course_only():
    opened().record(FIRST)
    opened().record(replace(FIRST, key="mine:first/step"))
    opened().reset(COURSE)
    assert opened().done == {"mine:first/step"}


def test_two_copies_at_once_lose_nothing():
    with recorder("one", 60) as one, recorder("two", 60) as two:
        assert one.wait() == 0
        assert two.wait() == 0
    assert len(opened().done) == 120


@pytest.mark.parametrize("delay", [0, 0.003, 0.007, 0.012])
def test_a_kill_at_any_moment_keeps_what_was_saved(delay):
    with recorder("killed", 10**6) as child:
        child.stdout.readline()
        time.sleep(delay)
        child.kill()
        saved = 1 + len(child.stdout.readlines())
    opened().record(FIRST)
    assert len(opened().done) - 1 in (saved, saved + 1)


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b'{"format": "antiq',
        b"\xff\0\xfe\0\0",
        b'{"format": "antiquiz progress", "version": 1, "done": 3}',
    ],
)
def test_a_damaged_file_is_set_aside(home, content):
    home.mkdir()
    (home / "progress.json").write_bytes(content)
    warnings = []
    Progress(warnings.append).record(FIRST)
    [kept] = home.glob("progress.json.damaged-*")
    assert kept.read_bytes() == content
    assert str(kept) in warnings[0]
    assert opened().done == {FIRST.key}


def test_a_newer_file_is_left_alone(home):
    home.mkdir()
    newer = json.dumps({"format": "antiquiz progress", "version": 2})
    (home / "progress.json").write_text(newer)
    warnings = []
    progress = Progress(warnings.append)
    progress.record(FIRST)
    progress.reset(COURSE)
    assert (home / "progress.json").read_text() == newer
    assert len(warnings) == 1
    assert "newer" in warnings[0]


def test_a_disk_that_takes_nothing_gives_one_warning_and_the_lesson_goes_on(home):
    home.write_text("a file where the folder should be")
    warnings = []
    visit = LessonVisit(COURSE[0], Progress(warnings.append), ReviewRecord(print), 0)
    visit.advance()
    visit.answer("1")
    assert visit.progress.count(COURSE[0]) == 2
    assert len(warnings) == 1
    assert "cannot be saved" in warnings[0]
    home.unlink()
    visit.advance()
    visit.advance()
    assert opened().count(COURSE[0]) == 3


def test_tips_end_in_the_solution_and_then_the_question_comes_back_with_fresh_numbers():
    visit = LessonVisit(COURSE[0], opened(), ReviewRecord(pytest.fail), 0)
    visit.move(4)
    before = visit.posed
    said = []
    while visit.open:
        visit.tip()
        said.append(visit.feedback.plain.split(". ")[0])
    assert said == ["Tip 1 of 2", "Tip 2 of 2", "Solution"]
    visit.advance()
    assert visit.posed.step is before.step
    assert visit.posed.parameters != before.parameters
    assert not opened().done

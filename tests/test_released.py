"""What users stored with a release still opens. test_interface.py has the other promise.

Add to these tests, and never relax them.
"""

import json
import shutil
from pathlib import Path

import pytest

import antiquiz as aq
from antiquiz.course.lesson import load_course
from antiquiz.course.progress import Progress, ReviewRecord
from antiquiz.devices.ibm.jobs import job_records
from antiquiz.homework.assignment import assignment
from antiquiz.puzzles.stars import Stars
from antiquiz.web.backup import load_backup
from tests.helpers import SAMPLES

V1 = SAMPLES / "version-1"


def test_a_deck(cli):
    result = cli("run", "--deck", V1 / "deck.json", "--rounds", 100, "--json").json
    assert result["source"] == "manila (simulated model, qubit 0)"
    assert result["standard"]["ideal"] == pytest.approx(5 / 8)


def test_a_job(home):
    (home / "jobs").mkdir(parents=True)
    shutil.copy(V1 / "job-at-the-stand-in.json", home / "jobs")
    [order] = job_records(pytest.fail)
    assert order.deck.source.job == "job1"
    assert len(order.deck.stacks) == 2
    assert "free-one" in order.instance


def test_progress(home):
    home.mkdir()
    shutil.copy(V1 / "progress.json", home)
    assert Progress(pytest.fail).resume_at(load_course()[0]) == 2


def test_progress_that_was_saved_in_a_browser():
    load_backup((SAMPLES / "saved-progress.zip").read_bytes(), pytest.fail)
    course = load_course()
    assert Progress(pytest.fail).next_lesson(course) is course[1]
    assert Stars(pytest.fail).of("favourite") == 2
    assert Stars(pytest.fail).has_seen_answer("favourite")
    [step] = [step for step in course[0].steps if step.key == "one-qubit/the-born-rule"]
    assert ReviewRecord(pytest.fail).numbers(step) == {"angle": 64}


def test_a_hand_in_and_its_gradebook(cli):
    assert "7/8" in cli("grade", V1 / "hand-in.json", "--csv", "marks.csv").out
    assert Path("marks.csv").read_bytes() == (V1 / "gradebook.csv").read_bytes()


def test_a_game_and_a_lesson(cli):
    game = aq.load_game(V1 / "game.toml")
    assert list(game.priors) == [0.25, 0.5, 0.25]
    assert game.states[2][0, 1] == pytest.approx(0.2j)
    findings = cli("check", V1 / "mine", "--json").json
    assert findings == {"lessons": 1, "questions": 1, "problems": []}


def test_files_for_other_programs_keep_their_columns_and_their_version_mark(cli):
    Path("class.txt").write_text("Marie Curie", encoding="utf-8")
    cli("assign", "class.txt", "--code", "week3", "--out", ".")
    cli("experiment", "--angles", 1, "--csv", "experiment.csv", "--svg", "experiment.svg")
    columns = "theta_deg,k,measurement,measured,stderr,ideal,backend,source,version"
    for new, old, mark in (
        ("experiment.csv", "experiment.csv", columns),
        ("experiment.svg", "experiment.svg", 'data-antiquiz-version="1"'),
        ("sheet-marie-curie.html", "sheet.html", 'content="antiquiz sheet 1"'),
    ):
        assert mark in Path(new).read_text(encoding="utf-8")
        assert mark in (V1 / old).read_text(encoding="utf-8")


def test_an_assignment_poses_the_same_questions():
    rows = json.loads((V1 / "assignments.json").read_text(encoding="utf-8"))
    sheets = dict.fromkeys((code, name) for code, name, *_ in rows)
    questions = []
    for code, name in sheets:
        questions += assignment(code).questions(name)
    for posed, (_, _, key, parameters, answer) in zip(questions, rows, strict=True):
        assert posed.step.key == key
        assert posed.parameters == parameters
        assert posed.question.mark(answer).right
    assert assignment("all.L1-10").count == 8
    with pytest.raises(aq.InputError, match="from 1 to 28"):
        assignment("all.L1-10.Q29")


@pytest.mark.parametrize(
    "sample, whole_set, size",
    [("saved/assignments-2.json", "all@2.L1-16", 68), ("assignments-3.json", "all@3.L0-18", 73)],
)
def test_a_later_set_poses_the_same_questions(sample, whole_set, size):
    rows = json.loads((SAMPLES / sample).read_text(encoding="utf-8"))
    questions = []
    for code, name in dict.fromkeys((code, name) for code, name, *_ in rows):
        questions += assignment(code).questions(name)
    for posed, (_, _, key, parameters, answer) in zip(questions, rows, strict=True):
        assert posed.step.key == key
        assert posed.parameters == parameters
        assert posed.question.mark(answer).right
    with pytest.raises(aq.InputError, match=f"from 1 to {size}"):
        assignment(f"{whole_set}.Q99")

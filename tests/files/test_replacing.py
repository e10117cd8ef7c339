"""Every command replaces only what reads, whole, as its own kind, and two copies lose nothing."""

import errno
import json
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import antiquiz as aq
from antiquiz.course.progress import Progress
from antiquiz.files.writing import locked
from antiquiz.homework.assignment import assignment
from antiquiz.homework.handin import Quiz

SMALL = ["--angles", 2, "--shots", 40, "--seed", 1, "--json"]
WRITERS = {
    "deck": ["experiment", *SMALL, "--save"],
    "table": ["experiment", *SMALL, "--csv"],
    "figure": ["experiment", *SMALL, "--svg"],
    "gradebook": ["grade", "in", "--csv"],
    "hand-in": ["quiz", "week3", "--name", "Max Born", "--plain", "--out"],
}


@pytest.fixture
def write(cli):
    """Write a file of one kind as a user would, and say whether that was allowed."""

    def run(kind, path):
        if kind == "game":
            try:
                aq.load_game("trine").save(path)
            except aq.InputError as error:
                assert "would be lost" in str(error)
                return False
            return True
        ran = cli(*WRITERS[kind], path, typed="1\n")
        assert ran.code == 0 or (ran.code == 2 and "would be lost" in ran.err), ran.err
        return ran.code == 0

    assert run("hand-in", "in/born.json")
    return run


def test_each_kind_replaces_itself_and_no_other(write):
    kinds = [*WRITERS, "game"]
    for kind in kinds:
        assert write(kind, kind)
    for old in kinds:
        before = Path(old).read_bytes()
        assert [new for new in kinds if new != old and write(new, old)] == []
        assert Path(old).read_bytes() == before
        assert write(old, old)


@pytest.mark.parametrize("kind", ["deck", "table", "figure", "hand-in", "game"])
def test_a_file_that_holds_one_of_ours_and_more_is_kept(write, kind):
    assert write(kind, "ours")
    ours = Path("ours").read_text(encoding="utf-8")
    for text in (f"My notes\n{ours}", f"{ours}\nMy notes", ours[: len(ours) // 2].rstrip("1\n")):
        Path("mine").write_text(text, encoding="utf-8")
        if kind == "game" and ours.startswith(text):
            continue  # half a game file may be a smaller game
        assert not write(kind, "mine")
        assert Path("mine").read_text(encoding="utf-8") == text


def test_feedback_that_the_teacher_added_to_is_kept(write, cli):
    assert cli("grade", "in", "--feedback", "f").code == 0
    assert cli("grade", "in", "--feedback", "f").code == 0
    [page] = Path("f").iterdir()
    page.write_bytes(page.read_bytes() + b"See me.")
    assert "would be lost" in cli("grade", "in", "--feedback", "f").err
    assert page.read_bytes().endswith(b"See me.")


def saved_answers(path):
    record = json.loads(path.read_text(encoding="utf-8"))
    return [entry["answer"] for entry in record["questions"]]


def test_a_quiz_that_is_open_twice_loses_no_answer():
    path = Path("h.json")
    first = Quiz(assignment("week3"), "Max Born", path)
    second = Quiz(assignment("week3"), "Max Born", path)
    first.answer(0, "early")
    for index in range(8):
        second.answer(index, str(index))
    first.answer(1, "late")
    assert saved_answers(path) == first.answers == ["0", "late", *"234567"]


def test_answers_that_come_at_one_moment_are_all_kept():
    path = Path("h.json")
    quizzes = [Quiz(assignment("week3"), "Max Born", path) for _ in range(8)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(Quiz.answer, quizzes, range(8), "abcdefgh"))
    assert saved_answers(path) == list("abcdefgh")


def test_another_students_hand_in_that_came_meanwhile_is_kept():
    path = Path("h.json")
    born = Quiz(assignment("week3"), "Max Born", path)
    Quiz(assignment("week3"), "Niels Bohr", path).answer(0, "mine")
    with pytest.raises(aq.InputError, match="Niels Bohr's hand-in"):
        born.answer(0, "1")
    assert saved_answers(path)[0] == "mine"


def test_on_a_drive_without_locks_progress_is_saved_and_copies_still_take_turns(monkeypatch, home):
    fcntl = pytest.importorskip("fcntl")

    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(fcntl, "flock", no_locks)
    Progress(pytest.fail)._change(lambda: None)
    assert (home / "progress.json").exists()
    monkeypatch.setattr("antiquiz.files.writing.LOCK_SECONDS", 0.01)
    with locked(), ThreadPoolExecutor(1) as pool:
        assert "Another antiquiz" in str(pool.submit(locked()(print)).exception())


def test_a_game_from_a_pickle_can_be_saved_and_shown():
    Path("game.pickle").write_bytes(pickle.dumps(aq.load_game("trine")))
    code = "import pickle; g = pickle.load(open('game.pickle', 'rb')); g.save('g'); g._repr_html_()"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert aq.load_game("g").answers == ("a", "b", "c")

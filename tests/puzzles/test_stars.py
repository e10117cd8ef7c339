import json
import shutil
import subprocess
import sys

import pytest

from antiquiz.puzzles.stars import Stars
from tests.helpers import SAMPLES

RECORDER = """
import sys
from antiquiz.puzzles.stars import Stars
stars = Stars(sys.exit)
for number in range(20):
    stars.record(f"{sys.argv[1]}/{number}", 2, 0.5)
"""


def opened():
    return Stars(pytest.fail)


def test_the_saved_sample_opens(home):
    home.mkdir()
    shutil.copy(SAMPLES / "saved" / "stars.json", home)
    assert opened().of("two-states") == 3
    assert opened().best("two-states") == pytest.approx(0.75)
    assert opened().of("code WEEK3") == 0
    assert opened().best("blurred") is None


def test_an_answer_seen_in_one_copy_ends_the_stars_in_another(home):
    home.mkdir()
    shutil.copy(SAMPLES / "saved" / "stars.json", home)
    other = opened()
    opened().see_answer("favourite")
    other.record("favourite", 3, 0.78)
    other.record("code WEEK3", 2, 0.99)
    assert [opened().of(key) for key in ("two-states", "favourite", "code WEEK3")] == [3, 1, 2]


def test_a_copy_with_older_news_takes_nothing_away():
    earlier = opened()
    opened().record("one", 3, 0.9)
    earlier.record("one", 1, 0.6)
    assert opened().of("one") == 3
    assert opened().best("one") == 0.9


def test_two_copies_at_once_lose_nothing(home):
    copies = [subprocess.Popen([sys.executable, "-c", RECORDER, name]) for name in ("one", "two")]
    assert [copy.wait() for copy in copies] == [0, 0]
    assert len(json.loads((home / "stars.json").read_text())["puzzles"]) == 40


@pytest.mark.parametrize(
    "puzzles",
    [
        "[",
        "[]",
        '{"a": 3}',
        '{"a": {"stars": 4, "best": 0.5}}',
        '{"a": {"stars": 1, "best": NaN}}',
        '{"a": {"stars": 1}}',
    ],
)
def test_a_damaged_file_is_set_aside(home, puzzles):
    home.mkdir()
    content = f'{{"format": "antiquiz stars", "version": 1, "puzzles": {puzzles}}}'
    (home / "stars.json").write_text(content)
    warnings = []
    Stars(warnings.append).record("one", 1, 0.5)
    [kept] = home.glob("stars.json.damaged-*")
    assert kept.read_text() == content
    assert str(kept) in warnings[0]
    assert opened().of("one") == 1


def test_a_newer_file_is_left_alone(home):
    home.mkdir()
    newer = json.dumps({"format": "antiquiz stars", "version": 2})
    (home / "stars.json").write_text(newer)
    warnings = []
    stars = Stars(warnings.append)
    stars.record("one", 2, 0.5)
    assert (home / "stars.json").read_text() == newer
    assert stars.of("one") == 2
    assert len(warnings) == 1


def test_what_could_not_be_saved_is_saved_with_the_next_try(home):
    home.write_text("a file where the folder should be")
    warnings = []
    stars = Stars(warnings.append)
    stars.record("one", 2, 0.5)
    assert "Stars cannot be saved" in warnings[0]
    home.unlink()
    opened().record("other", 1, 0.5)
    stars.record("two", 3, 1 + 1e-15)
    assert [opened().of(key) for key in ("one", "other", "two")] == [2, 1, 3]


def test_resetting_the_course_keeps_the_stars(cli):
    opened().record("two-states", 3, 0.75)
    assert cli("learn", "--reset").code == 0
    assert opened().of("two-states") == 3

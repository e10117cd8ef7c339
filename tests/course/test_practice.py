"""What makes the course stick: streaks, the review, the final test, and code to take away."""

import json
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from antiquiz import InputError
from antiquiz.course.learner import FINAL_TEST, REVIEW, Learner
from tests.helpers import SAMPLES
from tests.tui.driver import running

DOUBLING = """# Doubling
- can: double a number
## Twice
What is twice {n}?
- draw: `n = steps(3, 9, 1)`
- count: `2 * n`
- wrong: `n * n` | Squares instead | That is its square.
- tip: Add it to itself.
- solution: It is {2 * n}.
- homework: 1
"""
SIDES = """# Sides
- can: tell left from right
## Which side?
Is {x} to the left or the right of 0?
- draw: `x = [-3, -2, -1, 1, 2, 3]`
- among: `["left", "right"]`
- pick: `item(["left", "right"], 1 + (x > 0))`
- wrong: `item(["right", "left"], 1 + (x > 0))` | Mirrors the line | Look at its sign.
- solution: Its sign tells.
- streak: 2
- homework: 1
"""
CODE = "# Code\n## Take it\n```python\nprint({1: 2})\n```\n\n- save: mine.py\n"


def write(**lessons):
    Path("mine").mkdir(exist_ok=True)
    for name, text in lessons.items():
        Path(f"mine/{name}.md").write_text(text, encoding="utf-8")


def learner(seed=0):
    """As in a new run of the program."""
    return Learner(Path("mine"), pytest.fail, lambda: SimpleNamespace(seed=seed))


def visit_to(name, seed=0):
    someone = learner(seed)
    return someone.visit(someone.find(name))


def answer_rightly(visit):
    visit.answer(visit.posed.question.model)
    assert visit.feedback.plain.startswith("✓")


def answer_wrongly(visit):
    question = visit.posed.question
    visit.answer(question.answer.write(question.wrong[0].value))
    assert visit.feedback.plain.startswith("✗")


def waiting():
    someone = learner()
    return {step.title: someone.review.why(step) for step in someone.review.waiting(someone.course)}


@pytest.fixture(autouse=True)
def _lessons(home):
    write(a=DOUBLING, b=SIDES)


# Streaks


def test_a_choice_that_is_right_at_once_is_done():
    visit = visit_to("sides")
    answer_rightly(visit)
    visit.advance()
    assert visit.finished
    assert not waiting()


def test_after_a_wrong_choice_two_fresh_ones_must_be_right_in_a_row():
    visit = visit_to("sides")
    for give in (answer_wrongly, answer_rightly, answer_wrongly, answer_rightly):
        before = visit.posed.parameters
        give(visit)
        assert not visit.open
        visit.advance()
        assert visit.posed.parameters != before
        assert not learner().progress.done
    answer_rightly(visit)
    assert learner().progress.done == {"mine:b/which-side"}
    assert waiting() == {"Which side?": "Mirrors the line"}


def test_a_miss_shows_the_solution_and_its_correction_stays_beside_the_new_numbers():
    visit = visit_to("sides")
    answer_wrongly(visit)
    assert visit.feedback.plain == "✗ Not yet. Look at its sign. Solution. Its sign tells."
    visit.advance()
    assert visit.open
    assert visit.feedback.plain == "Last time: Look at its sign."
    answer_rightly(visit)
    visit.advance()
    assert not visit.feedback


def test_going_back_and_forth_does_not_cancel_the_streak():
    visit = visit_to("sides")
    answer_wrongly(visit)
    visit.move(-1)
    answer_rightly(visit)
    assert visit.again


def test_without_a_streak_the_same_question_stays_open():
    visit = visit_to("doubling")
    posed = visit.posed
    answer_wrongly(visit)
    assert visit.open
    assert visit.posed is posed


@pytest.mark.parametrize(
    "old, new, words",
    [
        ("streak: 2", "streak: many", "b.md:10"),
        ("[-3, -2, -1, 1, 2, 3]", "[1, 2, 3]", "the same in every draw"),
    ],
)
def test_check_refuses_a_streak_that_cannot_work(cli, old, new, words):
    assert cli("check", "mine").code == 0
    write(b=SIDES.replace(old, new))
    assert words in cli("check", "mine").out


# The review


@pytest.mark.parametrize(
    "slip, why",
    [
        (answer_wrongly, "Squares instead"),
        (lambda visit: visit.answer("1000"), "Missed"),
        (lambda visit: visit.tip(), "Solved with tips"),
    ],
)
def test_a_slip_comes_back_with_other_numbers_until_it_is_right_at_once(slip, why):
    for seed in range(8):  # with the same seed, the review's first draw is the lesson's
        visit = visit_to("doubling", seed)
        slip(visit)
        answer_rightly(visit)
        assert waiting() == {"Twice": why}

        review = visit_to("review", seed)
        review.advance()
        assert review.posed.parameters != visit.posed.parameters
        answer_rightly(review)
        assert not waiting()


def test_a_right_answer_comes_back_at_growing_intervals_until_it_is_missed(monkeypatch):
    def on_day(day):
        monkeypatch.setattr("antiquiz.course.progress.today", lambda: day)
        return list(waiting())

    def review(give):
        visit = visit_to("review")
        visit.advance()
        give(visit)

    on_day(100)
    answer_rightly(visit_to("doubling"))
    answer_rightly(visit_to("doubling"))  # too early to count
    for day in (102, 108, 126):
        assert on_day(day - 1) == []
        assert on_day(day) == ["Twice"]
        review(answer_rightly)
    answer_wrongly(visit_to("sides"))
    assert on_day(180) == ["Which side?", "Twice"]
    answer_wrongly(visit_to("doubling"))
    review(answer_rightly)
    assert "Twice" not in on_day(181)
    assert "Twice" in on_day(182)
    learner().reset()
    assert on_day(999) == []


def test_what_cannot_be_read_is_no_note_for_review():
    visit = visit_to("doubling")
    visit.answer("")
    visit.answer("what?")
    answer_rightly(visit)
    assert not waiting()


def test_a_tip_does_not_hide_the_misconception_and_keeps_a_question_in_the_review():
    answer_wrongly(visit_to("doubling"))
    review = visit_to("review")
    review.advance()
    review.tip()
    answer_rightly(review)
    assert "Last time: Squares instead." in review.feedback.plain
    assert waiting() == {"Twice": "Squares instead"}
    assert not learner().progress.done


def test_a_renamed_step_keeps_its_progress_and_its_note_for_review():
    visit = visit_to("doubling")
    answer_wrongly(visit)
    answer_rightly(visit)
    write(a=DOUBLING.replace("## Twice", "## Two times") + "- was: Twice\n")
    someone = learner()
    assert someone.progress.count(someone.course[0]) == 1
    assert waiting() == {"Two times": "Squares instead"}
    someone.reset()
    assert not learner().progress.done
    assert not waiting()


def test_the_review_in_plain_mode(cli):
    assert "Nothing to review" in cli("learn", "review", "--lessons", "mine", "--plain").err
    answer_wrongly(visit_to("doubling"))
    assert "The review holds 1 question" in cli("learn", "--lessons", "mine", "--list").out
    shown = cli("learn", "review", "--lessons", "mine", "--plain", typed="\n1000\n").out
    assert "Squares instead" in shown
    assert "What is twice" in shown
    cli("learn", "review", "--lessons", "mine", "--reset")
    assert not waiting()


def test_a_lesson_called_review_is_still_found():
    write(c="# Review of optics\n## Lenses\nText.")
    assert learner().find("review") is not REVIEW


def test_a_saved_review_opens(home):
    home.mkdir()
    shutil.copy(SAMPLES / "saved" / "review.json", home)
    assert waiting() == {"Twice": "Squares instead"}
    assert learner().review.test_score(learner().course) == "1 of 2"


@pytest.mark.parametrize("questions", [[], {"a": 1}, {"a": {"why": 1, "numbers": {}}}])
def test_a_damaged_review_is_set_aside(home, questions):
    home.mkdir()
    record = {"format": "antiquiz review", "version": 1, "questions": questions, "tests": {}}
    (home / "review.json").write_text(json.dumps(record))
    warnings = []
    Learner(Path("mine"), warnings.append, None)
    assert "review file is damaged" in warnings[0]


# The final test


def test_the_test_gives_one_try_and_no_help():
    visit = visit_to("test")
    visit.advance()
    visit.tip()
    assert not visit.feedback
    for refused in (visit.retry, lambda: visit.move(-1)):
        with pytest.raises(InputError):
            refused()
    for _ in range(2):
        assert visit.posed.step.title.startswith("Question")
        answer_wrongly(visit)
        assert not visit.open
        assert not visit.is_done(visit.posed.step)
        visit.advance()
    assert "0 of 2" in visit.posed.text
    assert len(waiting()) == 2


def test_the_test_is_mixed():
    orders = {visit_to("test", seed).lesson.steps[1].key for seed in range(10)}
    assert len(orders) == 2


def test_a_course_that_names_no_skills_has_no_test():
    write(a=DOUBLING.replace("- can:", ""), b=SIDES.replace("- can:", ""))
    with pytest.raises(InputError, match="no lesson"):
        learner().find("test")


def test_the_course_ends_with_the_test_a_summary_and_the_review():
    for name in ("doubling", "sides"):
        answer_rightly(visit_to(name))
    assert learner().lesson_at_hand() is FINAL_TEST
    with running("--lessons", "mine") as user:
        assert "the test" in user.text
        user.press("enter", "enter")
        assert "tab tip" not in user.text
        for _ in range(2):
            posed = user.page.visit.posed
            assert "Twice" not in user.text
            user.answer("1000" if "twice" in posed.text else posed.question.model)
            user.press("enter")
        assert "✗ review" in user.line_with("double a number")
        assert "✓ right" in user.line_with("tell left from right")
        user.press("enter")
        assert "1 of 2" in user.line_with("★  Final test")
        user.click("1 waiting")
        assert "Missed" in user.line_with("Twice")
        user.press("enter")
        user.answer(user.page.visit.posed.question.model)
        user.press("enter")
        assert "Nothing waits in the review" in user.text


# Code to take away


def test_code_is_saved_as_it_is_and_never_over_another_file(cli):
    write(c=CODE)
    command = "learn", "code", "--lessons", "mine", "--plain"
    assert "mine.py" in cli(*command, typed="save\nsave\n").out
    assert Path("mine.py").read_text() == "print({1: 2})\n"
    assert not Path("mine-2.py").exists()

    Path("mine.py").write_text("my changes")
    with running(*command[:-1]) as user:
        user.press("ctrl+s")
        user.until("mine-2.py")
    assert Path("mine.py").read_text() == "my changes"
    assert Path("mine-2.py").read_text() == "print({1: 2})\n"


@pytest.mark.parametrize("name", ["../up.py", "/a.py", ".profile", "a\\b.py", "no-suffix"])
def test_code_is_saved_only_in_the_current_folder(cli, name):
    write(c=CODE.replace("mine.py", name))
    assert "c.md:7: `save` takes a file's name" in " ".join(cli("check", "mine").out.split())


def test_trying_values_on_a_dial_is_no_note_for_review():
    write(c="# Dial\n## Turn\n- show: tilt()\n- angle: 90\n- solution: Level.")
    visit = visit_to("dial")
    visit.answer("40")
    answer_rightly(visit)
    assert not waiting()


def test_the_score_is_kept_even_if_the_summary_is_never_opened():
    visit = visit_to("test")
    for _ in range(2):
        visit.advance()
        answer_rightly(visit)
    assert learner().review.test_score(learner().course) == "2 of 2"


def test_a_folders_name_does_not_hide_the_test_or_the_review():
    Path("mine").rename("test-review")
    someone = Learner(Path("test-review"), pytest.fail, None)
    assert someone.find("test") is FINAL_TEST
    assert someone.find("review") is REVIEW


def test_a_broken_step_is_left_out_of_the_review_and_the_test():
    for name in ("doubling", "sides"):
        answer_wrongly(visit_to(name))
    write(a=DOUBLING.replace("`2 * n`", "`2 / 0`"))
    assert len(visit_to("review").lesson.steps) == 2
    assert visit_to("test").lesson.steps[1].title == "Question 1 of 1"


def test_an_indented_item_that_begins_like_a_new_setting_stays_text(cli):
    write(c="# Old\n## Step\nBefore you go:\n\n  - save: your work first")
    assert "save: your work first" in cli("learn", "old", "--lessons", "mine", "--plain").out

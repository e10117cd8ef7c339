"""Lessons and quizzes in the app."""

import json
from pathlib import Path

import pytest

from antiquiz.course.lesson import load_course
from antiquiz.course.progress import Progress
from antiquiz.homework.assignment import assignment
from antiquiz.tui.screens.lesson import RoundsScreen
from tests.tui.driver import play_round, running

COURSE = load_course()


def write_lesson(text):
    Path("mine").mkdir()
    Path("mine/a.md").write_text(text, encoding="utf-8")


def take_step(user, visit):
    """Try all that the step offers, and answer a question wrongly before answering it rightly."""
    while isinstance(user.page, RoundsScreen) and not user.page.session.finished:
        assert not user.overflow, user.text
        play_round(user)
    if visit.open and not visit.dial_answers:
        assert visit.posed.answer.form in user.prose, user.text
    if visit.dial:
        before = user.text
        user.press("right")
        assert user.text != before
    question = visit.posed.question
    if question:
        user.answer(question.answer.write(question.wrong[0].value))
        assert "✗ Not yet" in user.text, user.text
        assert not user.overflow, user.text
        while visit.open or visit.again:
            if visit.again:
                user.press("enter")
            user.answer(visit.posed.question.model)
        assert "✓ Right" in user.text
    elif visit.open:  # a prediction
        user.press("2", "enter")


@pytest.mark.parametrize("number", range(1, len(COURSE) + 1))
def test_every_step_fits_the_smallest_window(number):
    """Answers go straight to the visit, which saves most of the time."""

    def look():
        user.refresh()
        assert visit.saves_as or not user.overflow, user.text  # a whole program may scroll
        assert "cannot be drawn" not in user.text

    with running("learn", number, "--seed", number) as user:
        visit = user.page.visit
        while not visit.finished:
            question = visit.posed.question
            if question:
                longest = max(question.wrong, key=lambda wrong: len(wrong.reply))
                visit.answer(question.answer.write(longest.value))
                look()
                visit.retry()
                visit.answer(visit.posed.question.model)
            elif visit.open:
                replies = visit.posed.predictions
                visit.answer(max(replies, key=lambda option: len(replies[option])))
            look()
            if isinstance(user.page, RoundsScreen) or is_last_before_rounds(visit):
                user.press("pagedown")
            else:
                visit.move(1)


def is_last_before_rounds(visit):
    """There the app changes the screen."""
    following = visit.lesson.steps[visit.index + 1 :]
    return bool(following) and any("rounds(" in show.value for show in following[0].all("show"))


@pytest.mark.parametrize("number", [4, 8])
def test_a_lesson_can_be_finished_with_the_keys(number):
    """Between them these two have every kind of step."""
    lesson = COURSE[number - 1]
    with running("learn", number, "--seed", number) as user:
        visit = user.page.visit
        while not visit.finished:
            take_step(user, visit)
            assert not user.overflow, user.text
            for sign_of_trouble in ("cannot be drawn", "failed", "Unexpected error"):
                assert sign_of_trouble not in user.text, user.text
            user.press("enter")
        assert "Lesson done!" in user.text
        assert " done" in user.line_with(lesson.title)
    assert Progress(pytest.fail).count(lesson) == len(lesson.steps)


def test_a_poor_guess_adds_rounds_and_the_footer_offers_no_enter_for_a_guess():
    write_lesson('# One\n## Step\n- show: rounds(paper(60, 1), "standard", 1)\n- streak: 2')
    with running("learn", "--lessons", "mine", "--seed", 1) as user:
        play_round(user, best=False)
        assert "Round 1 of 3. Make 2 best guesses in a row." in user.text
        assert user.lines[0].endswith("simulator (no noise)")
        user.until("⏎ measure")
        user.press("enter")
        user.until(lambda: "help" in user.lines[-1] and "⏎" not in user.lines[-1], seconds=10)


def test_a_learner_finds_the_better_axis_with_the_arrow_keys():
    with running("learn", 5) as user:
        user.press("1", "enter", "enter", "enter")
        assert "That is a tie" in user.text
        user.press("left")
        assert "That is a tie" not in user.text
        user.press("enter")
        assert "Not a whole point" in user.text
        user.press("shift+left", "enter", "q")
        assert "You beat the" in user.text


def test_a_scrollbar_does_not_keep_itself_by_making_the_text_narrower():
    full_lines = "\n\n".join(["x" * 46] * 5)  # each takes two lines beside a scrollbar
    question = "- show: priority_table(paper(60, 1), 'standard')\n- count: 1\n- solution: So."
    write_lesson(f"# One\n## Step\n{full_lines}\n\n{question}\n- otherwise: {'No. ' * 200}")
    with running("learn", "--lessons", "mine") as user:
        user.answer("2")
        assert user.overflow
        user.answer("1")
        assert not user.overflow, user.text
        assert user.text.count("x" * 46) == 5


def test_the_footer_fits_beside_a_sphere_with_a_dial_and_a_tip():
    write_lesson("# One\n## Step\n- show: phase_dial(60)\n- angle: 90\n- solution: There.")
    with running("learn", "--lessons", "mine") as user:
        user.until("f2 sphere")
        assert "esc back  " in user.lines[-1]


def test_shift_on_a_dial_with_one_stop():
    write_lesson('# One\n## Step\n- show: cases(paper(90, 0), "standard", "+a", 240)')
    with running("learn", "--lessons", "mine") as user:
        user.press("shift+right")
        assert user.page.visit.value == 1
        assert "Rounds with outcome +a" in user.text


def test_home_leads_into_lesson_1_continues_and_resets():
    with running() as user:
        user.press("down")
        user.click("Start")
        user.press("enter")
    with running() as user:
        assert "Continue" in user.text
        user.press("enter")
        assert COURSE[0].steps[1].title in user.text
        user.press("escape", "r", "enter")
        assert "Continue" in user.text
        user.press("r", "y")
        assert "Start" in user.text
        user.click("Beyond the game")
        assert "Lesson 10" in user.text


def test_after_a_lesson_of_a_finished_course_the_cursor_stays_on_it():
    progress = Progress(pytest.fail)
    for lesson in COURSE:
        for step in lesson.steps:
            progress.record(step)
    with running("learn", 8) as user:
        user.press("escape")
        assert "lesson 8" in user.text
        user.press("3", "escape")
        assert "lesson 3" in user.text


def test_a_choice_is_clicked_and_a_dragged_axis_leaves_a_trace():
    with running("learn", 5, size=(120, 36)) as user:
        user.click("Yes, somewhere else")
        question = user.place_of("Predict: can")
        reply = user.place_of("Then go and find it")
        assert reply[0] == question[0]
        assert 0 < reply[1] - question[1] < 8
        user.press("enter")
        x, y = user.place_of("● +a")
        user.drag((x, y), (x - 4, y - 1), (x - 8, y - 2))
        visit = user.page.visit
        assert 20 < visit.value < 35
        assert "◆" in user.text.partition("Wins, %")[2]
        user.press("enter")
        assert "You beat the" in user.text


def test_three_arrows_in_a_lesson_are_turned_one_by_one():
    write_lesson("# One\n## Step\n- show: arrows(paper(90, 1), 0, 120, 240)")
    with running("learn", "--lessons", "mine") as user:
        before = user.page.visit.values
        user.press("down", "shift+right")
        assert user.page.visit.values == (before[0], 130, before[2])
        assert "▶v" in user.text
        assert not user.overflow


def test_a_damaged_progress_file_does_not_block_the_start(home):
    home.mkdir()
    (home / "progress.json").write_text("[/", encoding="utf-8")
    with running() as user:
        user.until("progress file is damaged")


def test_a_quiz_in_the_app_resumes_and_writes_the_hand_in(cli):
    command = "quiz", "week3", "--name", "[/ Max Born", "--out", "born.json"
    answers = [posed.question.model for posed in assignment("week3").questions("[/ Max Born")]
    with running(*command) as user:
        user.press("enter")
        user.answer("[/")
        assert "Question 1 of 8" in user.text
        assert '"[/" is not' in user.text
        for answer in answers[:3]:
            user.answer(answer)
    with running(*command) as user:
        user.press("enter")
        assert "Question 4 of 8" in user.text
        for answer in answers[3:]:
            assert not user.overflow
            user.answer(answer)
        assert "Hand that file in" in user.text
    handin = json.loads(Path("born.json").read_text(encoding="utf-8"))
    assert [entry["answer"] for entry in handin["questions"]] == answers
    assert "8/8" in cli("grade", "born.json").out


def test_a_quiz_shows_each_value_while_it_is_typed_and_in_the_summary():
    with running("quiz", "week3", "--name", "Marie Curie", "--out", "curie.json") as user:
        user.press("enter", *"5^5")
        assert "read as 3125" in user.text
        user.press("+")
        assert "not readable yet" in user.text
        user.press("1", "enter", "b")
        assert "read as +b" in user.text
        user.press("enter", *"cos 60/2")
        assert "two readings" in user.text
        user.press("enter")
        assert "Type cos(60)/2 for 0.25" in user.prose
        assert user.page.quiz.answers[2] == ""
        user.answer("58.3")
        user.press(*["pagedown"] * 5)
        assert "0.583 = 58.3%" in user.line_with(" 58.3 ")


def test_a_lesson_asks_about_two_readings_and_keeps_the_line():
    write_lesson("# One\n## Step\n- angle: 90\n- solution: A right angle.")
    with running("learn", "--lessons", "mine") as user:
        user.answer("1/2pi")
        assert "Type (1/2)*pi for 90°, or 1/(2*pi) for 9.1189°." in user.prose
        assert user.page.visit.open
        user.press("backspace", "backspace", *"*pi")
        assert "read as 90°" in user.text
        user.press("enter")
        assert "✓ Right" in user.text


def test_the_dialog_for_theta_shows_the_angle_and_asks_about_two_readings():
    with running("play", "--theta", 30) as user:
        user.press("t", *"1/3pi", "enter")
        assert "has two readings" in user.text
        user.press("backspace", "backspace", *"*pi")
        assert "read as 60°" in user.text
        user.press("enter")
        assert user.page.session.choice.game.theta == 60


@pytest.mark.parametrize("broken", ["{1/0}", '- show: rounds(paper(90, 1), "any", 1, "nonsense")'])
def test_a_step_that_cannot_be_posed_is_refused_and_then_passed_over(broken):
    write_lesson(f"# One\n## First\nA.\n## Second\n{broken}\n## Third\nC.")
    with running("learn", "--lessons", "mine") as user:
        user.press("enter")
        assert "a.md:" in user.text
        assert "◆○○" in user.text
        user.press("enter")
        assert "●○◆" in user.text


def test_a_wrong_formula_is_shown_with_how_it_was_read():
    write_lesson("# One\n## Step\n- chance: 0.3\n- solution: So.")
    with running("learn", "--lessons", "mine") as user:
        user.answer("0.1 (20%)")
        assert 'You typed "0.1 (20%)". Read as 0.1*(20%) = 0.02 = 2%' in user.prose
        user.answer("0.3 (30%)")
        assert "✓ Right" in user.text
        assert "You typed" not in user.text


def test_the_footer_warns_that_tab_will_show_the_solution():
    with running("learn", "17") as user:
        user.until("tab tip")
        user.press("tab")
        assert "Tip 1 of 1" in user.text
        assert "tab solution" in user.lines[-1]
        user.press("tab")
        assert "Solution." in user.text

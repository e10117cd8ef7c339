"""The opening, in the app and in plain mode."""

import re
import time
from pathlib import Path

import pytest

import antiquiz as aq
from antiquiz.course.vocabulary.functions import silent
from antiquiz.course.vocabulary.simulations import asking
from antiquiz.play.asking import Asking
from antiquiz.tui.screens.lesson import FRAME_SECONDS, AskingScreen
from tests.tui.driver import running

PAIRS = (("up", "down"), ("left", "right"))
SYMBOLS = re.compile(r"[νθρ°√]|[+-][abmnu]\b|Aer|seed")
LESSON = "# Intro\n\n## Hello\n\nWelcome.\n"


@pytest.mark.parametrize(
    "has_referee, place, expected", [(False, 0, 0.6), (False, 1, 0.4), (True, 0, 0.8), (True, 1, 1)]
)
def test_batches_win_what_counting_says(has_referee, place, expected):
    game = aq.load_game("sideways")
    player = Asking(asking(game if has_referee else silent(game), PAIRS), seed=1)
    question = player.questions.measurements[place]
    player.ask(question)
    player.guess(player.best(player.round)[0])
    wins = 0
    for _ in range(30):
        player.run_batch()
        wins += sum(game.answers[r.guess] == game.inputs[r.input] for r in player.batches[question])
    assert wins / 3000 == pytest.approx(expected, abs=0.03 if expected < 1 else 0)
    assert player.score(question) == pytest.approx(expected)


def what_a_careful_player_guesses(screen):
    """From the screen alone: the referee's word if that settles it, and else the qubit's."""
    answer = re.search(r"The qubit answers +(\w+)", screen)[1]
    hint = re.search(r"The referee says +it is (\w+)", screen)
    if hint and hint[1] != "sideways":
        return hint[1]
    if hint and answer in ("up", "down"):
        return "left"
    return answer


@pytest.mark.parametrize("size", [(80, 24), (160, 45)])
def test_a_newcomer_plays_it_by_clicks_alone_and_meets_no_symbol(size):
    with running("--seed", 5, size=size) as user:

        def look():
            assert not SYMBOLS.search(user.text), user.text
            assert user.overflow == 0, user.text

        def tap(words):
            """The lowest place of these words, where the cards and the footer are."""
            y = max(y for y, line in enumerate(user.lines) if words in line)
            user.do(user.pilot.click(offset=(user.lines[y].rindex(words), y)))
            look()

        def play(question):
            tap(question)
            tap(f"  {what_a_careful_player_guesses(user.text)}  ")
            tap("100 such rounds  ")

        assert "best" not in user.text.split("The course")[0]  # home gives nothing away
        user.do(user.pilot.click("#learn"))
        for question in ("up or down?", "left or right?"):
            play(question)
        tap("go on")
        play("up or down?")
        assert 'Every loss came after "it is sideways"' in user.text
        tap("go on")
        play("up or down?")
        assert "go on" not in user.text
        assert "100%" not in user.text
        play("left or right?")
        assert "won 100 of 100" in user.text
        assert 'even after "it is sideways"' in user.text
        tap("go on")
        for choice in ("It asks what", "Still every"):
            tap(choice)
            tap("go on")
        user.press(*["left"] * 6)
        tap("answer  ")
        assert "98.3%" in user.text
        tap("go on")
        tap("2 No")
        user.press("enter")
        assert "done" in user.line_with("The opening")
        assert "lesson 1" in user.text


def test_a_poor_guess_opens_no_batch_and_enter_passes_nothing():
    with running("learn", 0) as user:
        user.press("1", "3", "enter", "3", "enter", "enter")
        assert "One question" in user.text
        assert "was likelier" in user.text
        assert "of 100" not in user.text


def test_plain_mode(cli):
    # Of the four guesses one is the best, and after it the batch is on offer.
    def tries(question):
        guesses = ("up", "down", "left", "right") * 4
        return [line for guess in guesses for line in (question, guess, "100 such rounds")]

    typed = [*tries("up or down?"), *tries("left or right?"), "", *tries("up or down?"), ""]
    typed += ["tip", *tries("left or right?"), "", "2", "", "3", "", "turn 0", "", "", "1", ""]
    ran = cli("learn", 0, "--plain", "--seed", 3, typed="\n".join(typed) + "\n")
    assert "Which rounds do you lose?" in ran.out
    assert "won 100 of 100" in ran.out
    assert "Lesson done!" in ran.out
    assert not SYMBOLS.search(ran.out.partition("Turn the question")[0])  # a dial needs degrees


def test_it_starts_by_itself_only_in_the_app_and_only_with_no_progress(cli):
    with running("learn") as user:
        assert "Lesson 0" in user.text
    assert "Lesson 1:" in cli("learn", "--plain", typed="\nquit\n").out
    with running("learn") as user:
        assert "Lesson 1" in user.text


def test_a_teachers_course_has_no_lesson_0(cli):
    Path("mine").mkdir()
    Path("mine/00-intro.md").write_text(LESSON, encoding="utf-8")
    assert "Lesson 1: Intro" in cli("learn", 1, "--lessons", "mine", "--plain").out
    assert cli("learn", 0, "--lessons", "mine", "--plain").code == 2
    assert "opening" not in cli("learn", "--list", "--lessons", "mine").out


def test_a_match_shows_outcomes_by_their_meaning_and_programs_get_their_names(cli):
    ran = cli("play", "crossed-wires", "--plain", typed="a\n\nred\nquit\n")
    assert "red if axis" in ran.out
    assert "#1" not in ran.out
    assert "blue #1" in cli("solve", "crossed-wires", "--json").json["effects"]["anticipative"]


def test_a_slow_machine_shows_the_whole_batch(monkeypatch):
    update = AskingScreen.update

    def slow_update(screen):
        time.sleep(2 * FRAME_SECONDS)
        update(screen)

    with running("learn", 0, "--seed", 5, animated=True) as user:
        user.press("1")
        guess = what_a_careful_player_guesses(user.text)
        user.press(str(["up", "down", "left", "right"].index(guess) + 1))
        monkeypatch.setattr(AskingScreen, "update", slow_update)
        user.press("3")
        user.until(lambda: "of 100" in user.text, seconds=20)

"""The first screen: a picture of the game, the course, and the ways in.

The other screens are imported when they are opened. With the same in cli/commands/launch.py, this
takes the first frame from 2.85 to 2.3 times that of a bare Textual app.
"""

import math
from collections.abc import Iterable
from dataclasses import replace

from rich.text import Text
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Button

from ...core.measurement import Kind
from ...core.paper import paper_game, paper_measurement
from ...course.learner import FINAL_TEST, REVIEW, Learner
from ...course.lesson import Lesson
from ...puzzles.puzzle import shipped_keys
from ...puzzles.stars import MOST_STARS
from ...render.panels import FAINT, GOOD, Drawing
from ...views.bloch import picture
from ...views.outline import outline
from ..widgets import DrawingView, Listing, Scroll, TextView, in_frame
from .dialogs import Entry
from .page import Page

NAME = "a n t i q u i z"
LARGE_NAME = """\
┌─┐ ┌┐┌ ┌┬┐ ┬ ┌─┐ ┬ ┬ ┬ ┌─┐
├─┤ │││  │  │ │ │ │ │ │ ┌─┘
┴ ┴ ┘└┘  ┴  ┴ └─┼ └─┘ ┴ └─┘"""
PITCH = "Measure a qubit. Then hear a hint. Then guess."
TWIST = "Knowing that the hint will come can change which measurement is best."
WELCOME = "New here? Press Enter. It takes five minutes."
PROGRESS_WIDTH = 8
WAYS = {"learn": "Enter", "review": "v", "play": "p", "puzzles": "z", "lab": "l"}
"""The action of each button, and its key."""


class HomeScreen(Page):
    AUTO_FOCUS = "OptionList"
    BINDINGS = [
        Binding("c", "learn", show=False, tooltip="Open the marked lesson, as Enter does"),
        Binding("v", "review", show=False, tooltip="Review the questions that you missed"),
        Binding("p", "play", show=False, tooltip="Play a match"),
        Binding("z", "puzzles", show=False, tooltip="Solve puzzles"),
        Binding("l", "lab", show=False, tooltip="Lab: make a game of your own"),
        Binding("r", "reset", "reset", tooltip="Reset your progress in the course"),
        Binding("q", "app.quit", "quit", tooltip="Quit"),
        Binding("escape", "stay", show=False),
        *(
            Binding(str(digit), f"lesson({digit})", show=False, tooltip="Open that lesson")
            for digit in range(10)
        ),
    ]

    def __init__(self, learner: Learner) -> None:
        super().__init__()
        self.learner = learner
        self._banner = TextView(id="banner")
        self._entries = list(learner.lessons)
        self._first_number = 0 if learner.opening else 1
        if learner.has_test:
            self._entries.append(FINAL_TEST)
        self._lessons = Listing(*[""] * len(self._entries), compact=True)
        self._mark_the_lesson_at_hand()
        self._summary = TextView(id="summary")
        self._outline = TextView()
        self._ways = {action: Button(action=f"screen.{action}", id=action) for action in WAYS}

    def body(self) -> Iterable[Widget]:
        game = paper_game()
        drawing = picture(game, paper_measurement(game.theta, Kind.ANTICIPATIVE))
        assert isinstance(drawing, Drawing)  # only a larger system than a qubit gets a table
        emblem = DrawingView()
        states = [replace(mark, label="") for mark in drawing.marks if mark.symbol]
        emblem.show(replace(drawing, marks=states))  # their names would mean nothing yet
        course = Vertical(self._lessons, self._summary, id="course")
        steps = Scroll(self._outline, id="outline")
        contents = in_frame(course, "The course"), in_frame(steps, "In this lesson")
        for action, button in self._ways.items():
            button.can_focus = False
            button.border_title = WAYS[action]
        yield self._banner
        yield Horizontal(emblem, Vertical(*contents, id="contents"), id="middle")
        yield Horizontal(*self._ways.values(), id="ways")

    @property
    def _marked(self) -> Lesson:
        return self._entries[self._lessons.highlighted or 0]

    def on_screen_resume(self) -> None:
        self._mark_the_lesson_at_hand()

    def _mark_the_lesson_at_hand(self) -> None:
        self._lessons.highlighted = self._entries.index(self.learner.lesson_at_hand())

    # What is shown

    def heading(self) -> tuple[str, str]:
        return "", ""

    def show(self) -> None:
        name = LARGE_NAME if self.tall else NAME
        news = self.learner.farewell_after_visit()
        last_line = Text(TWIST, FAINT)
        if news:
            last_line = Text(news, f"bold {GOOD}")
        elif self.learner.is_new:  # the twist is theirs to find
            last_line = Text(WELCOME, GOOD)
        banner = Text.assemble((name, "bold yellow"), "\n", (PITCH, "bold"), "\n", last_line)
        self._banner.show(banner)
        numbered = enumerate(self._entries, self._first_number)
        self._lessons.show([self._line(number, lesson) for number, lesson in numbered])
        self._summary.show(Text(self._marked.summary, "italic"))
        titles = [step.title for step in self._marked.steps]
        done = [self.learner.progress.is_done(step) for step in self._marked.steps]
        self._outline.show(outline(titles, done))
        self._show_ways()

    def _line(self, number: int, lesson: Lesson) -> Text:
        label = "★" if lesson is FINAL_TEST else str(number)
        line = Text(f"{label:>2}  {lesson.title}")
        line.truncate(42 if self.wide else 37, overflow="ellipsis", pad=True)
        return Text.assemble(line, " ", self._standing(lesson))

    def _standing(self, lesson: Lesson) -> Text:
        if lesson is FINAL_TEST:
            return Text(self.learner.review.test_score(self.learner.course), GOOD)
        done = self.learner.progress.count(lesson)
        steps = len(lesson.steps)
        if done == steps:
            return Text("✓ done", GOOD)
        if done == 0:
            return Text(f"{lesson.minutes:>2} min", FAINT)
        filled = min(math.ceil(PROGRESS_WIDTH * done / steps), PROGRESS_WIDTH - 1)
        return Text.assemble(("━" * filled, GOOD), "·" * (PROGRESS_WIDTH - filled))

    def _way_in(self, lesson: Lesson) -> tuple[str, str]:
        """What Enter does, in two lines."""
        if lesson is FINAL_TEST:
            return "Take", "the test"
        name = self.learner.name_of(lesson).lower()
        done = self.learner.progress.count(lesson)
        if done == 0:
            return "Start", name
        if done < len(lesson.steps):
            return "Continue", name
        return "Repeat", name

    def _show_ways(self) -> None:
        puzzles = shipped_keys()
        stars = sum(self.learner.stars.of(key) for key in puzzles)
        solved = f"★ {stars} of {MOST_STARS * len(puzzles)}"
        waiting = len(self.learner.review.waiting(self.learner.course))
        labels = {
            "learn": self._way_in(self._marked),
            "review": ("Review", f"{waiting} waiting"),
            "play": ("Play", "a match"),
            "puzzles": ("Puzzles", solved if stars else f"{len(puzzles)} to solve"),
            "lab": ("Lab", "make a game"),
        }
        for action, (name, detail) in labels.items():
            self._ways[action].label = Content.assemble((name, "bold"), "\n", (detail, "dim"))

    # Actions

    def action_stay(self) -> None:
        """There is nowhere to go back to, and Esc pressed once too often should not quit."""

    def picked(self, index: int) -> None:
        self._open(self._entries[index])

    def action_learn(self) -> None:
        self._open(self._marked)

    def action_review(self) -> None:
        self._open(REVIEW)

    def _open(self, lesson: Lesson) -> None:
        from .lesson import lesson_screen

        self.app.push_screen(lesson_screen(self.learner, self.learner.visit(lesson)))

    def action_lesson(self, digit: int) -> None:
        """In a course with no lesson 0, that key is for lesson 10."""
        place = (digit - self._first_number) % 10
        if place < len(self.learner.lessons):
            self._lessons.highlighted = place
            self.action_learn()

    def action_play(self) -> None:
        from .play import PlayScreen

        self.app.push_screen(PlayScreen(self.learner.session))

    def action_puzzles(self) -> None:
        from .puzzle import PuzzleListScreen

        self.app.push_screen(PuzzleListScreen(self.learner.stars))

    def action_lab(self) -> None:
        from .sandbox import SandboxScreen

        self.app.push_screen(SandboxScreen(self.learner.session, self.learner.stars))

    def action_reset(self) -> None:
        def reset() -> None:
            self.learner.reset()
            self._mark_the_lesson_at_hand()

        words = "Every lesson starts afresh, and the review is emptied. Your stars stay."
        entries = {"n": Entry("No, keep it"), "y": Entry("Yes, reset", reset)}
        self.menu("Reset your progress?", words, entries)

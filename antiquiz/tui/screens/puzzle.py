"""Puzzles: the list of them, and one to solve, with its scores hidden until you commit."""

from collections.abc import Callable, Iterable
from datetime import date

from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.containers import Horizontal
from textual.reactive import var
from textual.widget import Widget
from textual.widgets import OptionList

from ...puzzles.attempt import Attempt
from ...puzzles.endless import daily_code, fresh_code
from ...puzzles.finding import find_puzzle, next_puzzle, shipped_puzzles
from ...puzzles.puzzle import Puzzle
from ...puzzles.stars import Stars
from ...render.phrases import percent, printable
from ...views import puzzle as views
from ...views.bloch import picture
from ...views.choice import choice_picture, own_table
from ...views.puzzle import stars_text
from ..widgets.board import Board, Framed, Item, framed
from ..widgets.text import entitle
from .dialogs import Typing
from .page import Page
from .steering import OWN_ACTIONS, MeasurementPage, no_measurement

TITLE_WIDTH = 25
ANGLE_SIGNS = set("0123456789+-−.,°/piπ ")


class PuzzleScreen(MeasurementPage):
    BINDINGS = [
        Binding("enter", "commit", "commit", tooltip="Commit to this measurement"),
        Binding("enter", "next", "next puzzle", tooltip="The next puzzle"),
        Binding("t", "tip", "tip", tooltip="Show or hide a tip"),
        Binding("r", "retry", "try again", tooltip="Try this puzzle again"),
        Binding("a", "answer", "answer", tooltip="Show the answer, and earn no more stars here"),
    ]

    tip_shown = var(False)

    def __init__(
        self, puzzle: Puzzle, stars: Stars, opened: Callable[[Puzzle], None] = lambda _: None
    ) -> None:
        """`opened` is told of this puzzle and those after it, so that a list can follow."""
        self.attempt = Attempt(puzzle, stars)
        super().__init__(self.attempt)
        self.puzzle = puzzle
        self.stars = stars
        self._board = Board()
        self._opened = opened
        opened(puzzle)

    def body(self) -> Iterable[Widget]:
        yield self._board

    # Actions

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        committed = self.attempt.result is not None
        if action in ("next", "retry"):
            return committed
        if action == "answer":
            return committed and not self.attempt.shows_answer
        if action in ("commit", "tip", *OWN_ACTIONS):
            return not committed
        return super().check_action(action, parameters)

    def in_footer(self, action: str) -> bool:
        if action == "second_axis":  # a coin between two axes never beats the better of them
            return False
        return super().in_footer(action)

    def on_key(self, event: events.Key) -> None:
        if event.key == "backspace":
            typed = self.attempt.typed[:-1]
        elif event.character in ANGLE_SIGNS:
            typed = self.attempt.typed + str(event.character)
        else:
            return
        with self.acting():
            self.attempt.type(typed)

    def on_paste(self, event: events.Paste) -> None:
        with self.acting():
            self.attempt.type(printable(" ".join(event.text.split())[:40]))

    def action_commit(self) -> None:
        self.attempt.commit()

    def action_answer(self) -> None:
        self.attempt.reveal()

    def action_tip(self) -> None:
        self.tip_shown = not self.tip_shown

    def action_retry(self) -> None:
        self.attempt.retry()

    def action_next(self) -> None:
        def show(puzzle: Puzzle) -> None:
            self.app.switch_screen(PuzzleScreen(puzzle, self.stars, self._opened))

        self.wait_for("Making the puzzle…", lambda: next_puzzle(self.stars, self.puzzle), show)

    # What is shown

    def heading(self) -> tuple[str, str]:
        stars = views.stars_text(self.stars.of(self.puzzle.key))
        name = self.puzzle.name
        if self.puzzle.label == daily_code(date.today()):
            name = f"Today's puzzle {self.puzzle.label}"
        return f"{name} · {self.puzzle.title}", f"your best {stars}"

    def show(self) -> None:
        if self.attempt.result is None:
            self._board.show([self._before()])
        elif self.attempt.shows_answer:
            self._board.show([self._answer()])
        else:
            self._board.show([self._score()])

    def _facts(self) -> list[Item]:
        states, hint = views.facts(self.puzzle)
        return [Framed("The states", states), Framed("The hint", hint)]

    def _before(self) -> list[list[Item]]:
        choice = self.choice
        story = Framed("The puzzle", Text(self.puzzle.story))
        if self.tip_shown:
            story = Framed("A tip", Text(self.puzzle.tip))
        if choice.objection:
            story = no_measurement(choice)
        drawing = Framed("The qubit", choice_picture(choice))
        own = Framed("Your measurement", own_table(choice))
        if self.tall:
            return [[drawing], [story, *self._facts(), own]]
        return [[drawing, own], [story, *self._facts()]]

    def _score(self) -> list[list[Item]]:
        drawing = Framed("The qubit", choice_picture(self.choice))
        outcome = Framed("Result", views.outcome(self.attempt))
        own = Framed("Your measurement", own_table(self.choice))
        if self.tall:
            return [[drawing], [outcome, *self._facts(), own]]
        return [[drawing, own], [outcome, *self._facts()]]

    def _answer(self) -> list[list[Item]]:
        attempt = self.attempt
        drawing = Framed("Yours and the best", views.result_picture(attempt))
        outcome = Framed("Result", views.outcome(attempt))
        why = Framed("Why", views.why(attempt))
        landscape = framed(views.landscape(attempt))
        if self.tallest:
            return [[drawing, *self._facts()], [outcome, why, landscape]]
        if self.tall:
            return [[drawing], [outcome, why, landscape]]
        return [[outcome, drawing], [why, landscape]]

    def prompt(self) -> str | Text:
        attempt = self.attempt
        if attempt.typed:
            return f"You typed {attempt.typed}▏ Backspace corrects it, and Enter commits."
        if attempt.result is None:
            how = "The score is hidden. Turn with ← →, drag or type an angle. Enter commits."
            return super().prompt() or how
        if not attempt.shows_answer:
            return "Press r to try again, or a for the answer, which ends this puzzle's stars."
        if self.puzzle.is_endless:
            return f"A friend gets this very puzzle with: antiquiz puzzle {self.puzzle.label}"
        return "Press Enter for the next puzzle, or r to try this one again."


class PuzzleListScreen(Page):
    """The puzzles to choose from, with the stars won so far."""

    AUTO_FOCUS = "OptionList"
    BINDINGS = [
        Binding("d", "daily", "today's", tooltip="Today's puzzle"),
        Binding("n", "fresh", "a new one", tooltip="A new puzzle, with a code to share"),
        Binding("c", "code", "type a code", tooltip="Open a puzzle by its code, number or file"),
    ]

    def __init__(self, stars: Stars) -> None:
        super().__init__()
        self.stars = stars
        self.puzzles = shipped_puzzles()
        self._list = OptionList(*self._lines(), classes="framed")
        self._preview = Board()
        self._mark(max(self.puzzles, key=lambda puzzle: stars.is_unsolved(puzzle.key)))

    def body(self) -> Iterable[Widget]:
        entitle(self._list, "In order")
        yield Horizontal(self._list, self._preview, id="middle")

    def _lines(self) -> list[Text]:
        lines = []
        for puzzle in self.puzzles:
            title = Text(puzzle.title)
            title.truncate(TITLE_WIDTH, overflow="ellipsis", pad=True)
            stars = stars_text(self.stars.of(puzzle.key))
            lines.append(Text.assemble(f"{puzzle.label:>2} ", title, " ", stars))
        return lines

    def on_screen_resume(self) -> None:
        """Show the stars as they are now."""
        for index, line in enumerate(self._lines()):
            self._list.replace_option_prompt_at_index(index, line)

    def _mark(self, puzzle: Puzzle) -> None:
        keys = [shipped.key for shipped in self.puzzles]
        if puzzle.key in keys:
            self._list.highlighted = keys.index(puzzle.key)

    def on_option_list_option_highlighted(self) -> None:
        self.update()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        with self.acting():
            self._open(self.puzzles[event.option_index])

    def heading(self) -> tuple[str, str]:
        earned = sum(self.stars.of(puzzle.key) for puzzle in self.puzzles)
        return "Puzzles · find the best measurement, with the score hidden", f"★ {earned}"

    def show(self) -> None:
        puzzle = self.puzzles[self._list.highlighted or 0]
        story = Text(puzzle.story)
        best = self.stars.best(puzzle.key)
        if best is not None:
            story.append(f"\nYour best so far: {percent(best, 2)}.", "bold")
        drawing = Framed("The qubit", picture(puzzle.game))
        self._preview.show([[[drawing, Framed(puzzle.title, story)]]])

    def prompt(self) -> str:
        return "Pick a puzzle with ↑ and ↓, and press Enter."

    def _open(self, puzzle: Puzzle) -> None:
        self.app.push_screen(PuzzleScreen(puzzle, self.stars, opened=self._mark))

    def _find(self, code: str) -> None:
        self.wait_for("Making the puzzle…", lambda: find_puzzle(code), self._open)

    def action_daily(self) -> None:
        self._find(daily_code(date.today()))

    def action_fresh(self) -> None:
        self._find(fresh_code())

    def action_code(self) -> None:
        example = "A code that someone shared with you, a number or a game file."
        self.app.push_screen(Typing("Which puzzle?", example, self._find))

"""Puzzles: the list of them, and one to solve, with its scores hidden until you commit."""

from collections.abc import Callable, Iterable
from datetime import date

from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.containers import Horizontal
from textual.reactive import var
from textual.widget import Widget

from ...puzzles.attempt import Attempt
from ...puzzles.endless import daily_code, fresh_code
from ...puzzles.finding import find_puzzle, next_puzzle, shipped_puzzles
from ...puzzles.puzzle import Puzzle
from ...puzzles.stars import Stars
from ...render.phrases import percent, printable
from ...views import puzzle as views
from ...views.bloch import picture
from ..widgets import Framed, Item, Listing, framed, in_frame
from .dialogs import Typing
from .page import Page
from .steering import OWN_ACTIONS, MeasurementPage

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
        self._opened = opened
        opened(puzzle)

    # Actions

    def allowed(self) -> dict[str, bool]:
        committed = self.attempt.result is not None
        allowed = dict.fromkeys(("commit", "tip", *OWN_ACTIONS), not committed)
        allowed |= dict.fromkeys(("next", "retry"), committed)
        allowed["answer"] = committed and not self.attempt.shows_answer
        return allowed

    def in_footer(self) -> dict[str, bool]:
        """A coin between two axes never beats the better of them."""
        return super().in_footer() | {"second_axis": False}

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
        if self.attempt.result and self.attempt.shows_answer:
            self.board.show([self._answer()])
            return
        words = [self._news(), *self._facts()]
        if self.tall:
            self.board.show([[self.picture(), [*words, self.own_angles()]]])
        else:
            self.board.show([[[self.picture(), self.own_angles()], words]])

    def _news(self) -> Framed:
        if self.attempt.result:
            return Framed("Result", views.outcome(self.attempt))
        if self.choice.objection:
            return self.no_measurement()
        if self.tip_shown:
            return Framed("A tip", Text(self.puzzle.tip))
        return Framed("The puzzle", Text(self.puzzle.story))

    def _facts(self) -> list[Item]:
        states, hint = views.facts(self.puzzle)
        return [Framed("The states", states), Framed("The hint", hint)]

    def _answer(self) -> list[list[Item]]:
        attempt = self.attempt
        drawing = Framed("Yours and the best", views.result_picture(attempt))
        outcome = self._news()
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
        self._list = in_frame(Listing(*self._lines()), "In order")
        self._mark(max(self.puzzles, key=lambda puzzle: stars.is_unsolved(puzzle.key)))

    def body(self) -> Iterable[Widget]:
        yield Horizontal(self._list, self.board, id="middle")

    def _lines(self) -> list[Text]:
        lines = []
        for puzzle in self.puzzles:
            title = Text(puzzle.title)
            title.truncate(TITLE_WIDTH, overflow="ellipsis", pad=True)
            stars = views.stars_text(self.stars.of(puzzle.key))
            lines.append(Text.assemble(f"{puzzle.label:>2} ", title, " ", stars))
        return lines

    def _mark(self, puzzle: Puzzle) -> None:
        keys = [shipped.key for shipped in self.puzzles]
        if puzzle.key in keys:
            self._list.highlighted = keys.index(puzzle.key)

    def heading(self) -> tuple[str, str]:
        earned = sum(self.stars.of(puzzle.key) for puzzle in self.puzzles)
        return "Puzzles · find the best measurement, with the score hidden", f"★ {earned}"

    def show(self) -> None:
        self._list.show(self._lines())
        puzzle = self.puzzles[self._list.highlighted or 0]
        story = Text(puzzle.story)
        best = self.stars.best(puzzle.key)
        if best is not None:
            story.append(f"\nYour best so far: {percent(best, 2)}.", "bold")
        drawing = Framed("The qubit", picture(puzzle.game))
        self.board.show([[[drawing, Framed(puzzle.title, story)]]])

    def prompt(self) -> str:
        return "Pick a puzzle with ↑ and ↓, and press Enter."

    def _page_for(self, puzzle: Puzzle) -> PuzzleScreen:
        return PuzzleScreen(puzzle, self.stars, opened=self._mark)

    def picked(self, index: int) -> None:
        self.app.push_screen(self._page_for(self.puzzles[index]))

    def _find(self, code: str) -> None:
        self.open_when_ready("Making the puzzle…", lambda: find_puzzle(code), self._page_for)

    def action_daily(self) -> None:
        self._find(daily_code(date.today()))

    def action_fresh(self) -> None:
        self._find(fresh_code())

    def action_code(self) -> None:
        example = "A code that someone shared with you, a number or a game file."
        self.app.push_screen(Typing("Which puzzle?", example, self._find))

"""The puzzles to choose from, with the stars won so far."""

from collections.abc import Iterable
from datetime import date

from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import OptionList

from ...play.puzzles.finding import daily_code, find_puzzle, fresh_code, shipped_puzzles
from ...play.puzzles.puzzle import Puzzle
from ...play.puzzles.stars import Stars
from ...views.bloch import picture
from ...views.phrases import percent
from ...views.puzzle import stars_text
from ..widgets.board import Board, Framed
from ..widgets.text import entitle
from .dialogs import Typing
from .page import Page
from .puzzle import PuzzleScreen

TITLE_WIDTH = 25


class ShelfScreen(Page):
    AUTO_FOCUS = "OptionList"
    BINDINGS = [
        Binding("d", "daily", "today's", tooltip="Today's puzzle"),
        Binding("n", "fresh", "a new one", tooltip="A new puzzle, with a code to share"),
        Binding("c", "code", "type a code", tooltip="Open a puzzle by its code or number"),
    ]

    def __init__(self, stars: Stars) -> None:
        super().__init__()
        self.stars = stars
        self.puzzles = shipped_puzzles()
        self._list = OptionList(*self._lines(), classes="framed")
        self._preview = Board()
        self._mark(min(self.puzzles, key=lambda puzzle: stars.of(puzzle.key)))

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

    def on_screen_resume(self, event: events.ScreenResume) -> None:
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
        column = [Framed("The qubit", picture(puzzle.game)), Framed(puzzle.title, story)]
        self._preview.show([[[*column]]])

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
        example = "A code that someone shared with you, or a number."
        self.app.push_screen(Typing("Which puzzle?", example, self._find))

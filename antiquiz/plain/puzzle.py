"""Puzzles as lines of text. This only prints an Attempt, and passes commands on to it."""

from contextlib import suppress
from datetime import date

from rich.text import Text

from ..errors import InputError
from ..puzzles.attempt import Attempt, typed_angles
from ..puzzles.endless import daily_code
from ..puzzles.finding import find_puzzle, next_puzzle, shipped_puzzles
from ..puzzles.puzzle import Puzzle, shipped_keys
from ..puzzles.stars import MOST_STARS, Stars
from ..render.panels import Cell, Table
from ..render.phrases import percent
from ..views import puzzle as views
from ..views.choice import own_table
from .commands import Quit, not_a_command, spelt_out
from .terminal import ask, say, warn

ANGLES = {
    "30": "one angle: measure along that axis",
    "30 120": "two angles: a coin picks one of two axes",
    "0 120 240": "three angles: three arrows, whose weights follow from their directions",
}
COMMANDS = {
    "commit": "or c: settle on your measurement, and see its score",
    "tip": "or t: something to think about",
    "facts": "or f: the puzzle once more",
    "retry": "or r: after a commit, try the same puzzle again",
    "answer": "or a: after a commit, the best measurement. It ends this puzzle's stars",
    "next": "or n: the next puzzle without stars",
    "puzzle": "or p, with a number, a code, a file, daily or new: that puzzle",
    "list": "or l: the puzzles and your stars",
    "help": "or ?: this list",
    "quit": "or q",
}


def solve_puzzles(first: Puzzle, stars: Stars) -> None:
    plain = PlainPuzzles(first, stars)
    plain.introduce()
    with suppress(EOFError):
        while True:
            try:
                plain.obey(ask(plain.prompt()).strip())
            except InputError as error:
                warn(str(error))
    say("", _total(stars))


def list_puzzles(stars: Stars) -> None:
    rows: list[list[Cell]] = []
    for puzzle in shipped_puzzles():
        best = stars.best(puzzle.key)
        score = "" if best is None else percent(best, 2)
        rows.append([puzzle.label, puzzle.title, views.stars_text(stars.of(puzzle.key)), score])
    say(Table("", ["", "puzzle", "stars", "your best"], rows, figures=False))
    say(_total(stars), f"Today's puzzle has the code {daily_code(date.today())}.")


def _total(stars: Stars) -> str:
    keys = shipped_keys()
    earned = sum(stars.of(key) for key in keys)
    return f"You have {earned} of the {MOST_STARS * len(keys)} stars of the numbered puzzles."


class PlainPuzzles:
    def __init__(self, puzzle: Puzzle, stars: Stars) -> None:
        self.stars = stars
        self.attempt = Attempt(puzzle, stars)

    def introduce(self) -> None:
        puzzle = self.attempt.puzzle
        heading = Text(f"{puzzle.name}: {puzzle.title} ", "bold")
        say("", heading + views.stars_text(self.stars.of(puzzle.key)), puzzle.story)
        say(*views.facts(puzzle))
        say("Angles are in degrees, clockwise from the top of the Bloch circle.")
        self._say_measurement()

    def prompt(self) -> str:
        if self.attempt.result:
            return "Enter goes on; or type retry, help or quit:"
        return "Type one to three angles, commit, tip, help or quit:"

    def obey(self, line: str) -> None:
        word, _, rest = line.partition(" ")
        name = spelt_out(word, COMMANDS)
        if name == "quit":
            raise Quit
        if name == "commit":
            self._commit(rest)
        elif name == "tip":
            say(f"Tip: {self.attempt.puzzle.tip}")
        elif name == "facts":
            self.introduce()
        elif name == "retry":
            self.attempt.retry()
            self.introduce()
        elif name == "answer":
            self.attempt.reveal()
            self._say_answer()
        elif name == "next" or (not line and self.attempt.result):
            self._open(next_puzzle(self.stars, after=self.attempt.puzzle))
        elif name == "puzzle":
            self._open(find_puzzle(rest))
        elif name == "list":
            list_puzzles(self.stars)
        elif name == "help":
            say(Table("Type", ["", ""], list((ANGLES | COMMANDS).items()), words=True))
        elif name in ("own", "o"):  # as in free play
            self._place(rest)
        elif name.isalpha() and name not in ("pi", "π"):
            raise InputError(not_a_command(name, COMMANDS))
        else:
            self._place(line)

    def _open(self, puzzle: Puzzle) -> None:
        self.attempt = Attempt(puzzle, self.stars)
        self.introduce()

    def _place(self, angles: str) -> None:
        if angles:
            self.attempt.choose(self.attempt.choice.along(*typed_angles(angles)))
        self._say_measurement()

    def _say_measurement(self) -> None:
        choice = self.attempt.choice
        say("Your measurement:", own_table(choice))
        if choice.objection:
            say(choice.objection)

    def _commit(self, angles: str) -> None:
        attempt = self.attempt
        if angles:  # `commit 30` must not commit to some other axis
            self._place(angles)
        attempt.commit()
        say("", views.outcome(attempt))
        if attempt.shows_answer:
            self._say_answer()
        else:
            say("Type answer to see the best measurement. The puzzle then earns no more stars.")

    def _say_answer(self) -> None:
        say(views.why(self.attempt), views.landscape(self.attempt))
        say(views.best_words(self.attempt))

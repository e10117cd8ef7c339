"""Screens to read: the review, the fast-forward, a circuit, and help."""

from collections.abc import Iterable

from rich.text import Text
from textual.widget import Widget

from ..devices.deck import Source
from ..play.session import FAST_FORWARD, Session
from ..views import charts
from ..views.glossary import GLOSSARY
from ..views.panels import Table
from ..views.round import heading
from ..views.tables import review
from .board import Board
from .page import Keys, Page
from .steering import steer, title

BACK = [("↑↓", "scroll"), ("?", "help"), ("Esc", "back")]
HOW = (
    "In the paper's game a qubit holds one of four states, and you are to name it. First you "
    "measure. Only then does a hint rule out wrong answers, and you guess. Knowing that the hint "
    "will come can change which measurement is best. Other games have other states and hints."
)
KEYS = Table(
    "Keys",
    ["", ""],
    [
        ["Enter, Esc", "go on, go back"],
        ["s a o", "the standard, the anticipative or your own measurement"],
        ["← →", "turn your axis (Shift: 10° at a time), or a lesson's dial"],
        ["x, Tab", "add or drop a second axis; turn the other one"],
        ["+ - t k", "in the paper's game: change θ, type θ, change k"],
        ["1 2 3 4", "guess, with the key beside the answer; in a lesson, Tab gives a tip"],
        ["f r l c", "fast-forward, review, lab, the last round's circuit"],
        ["b g", "another backend, another game"],
        ["Ctrl+T, Ctrl+C", "light or dark; quit"],
    ],
    words=True,
)


class ReportScreen(Page):
    def __init__(self) -> None:
        super().__init__()
        self.board = Board()

    def body(self) -> Iterable[Widget]:
        yield self.board


class HelpScreen(ReportScreen):
    def press(self, key: str) -> bool:
        return key in ("?", "f1") or super().press(key)

    def show(self) -> tuple[str, str, Keys]:
        self.board.show([[Text(f"{HOW}\n")], [KEYS], [Text()], [GLOSSARY]])
        return (
            "Help",
            "The keys come first, then the glossary.",
            [[("↑↓", "scroll"), ("PgDn", "next page"), ("Esc", "back")]],
        )


class CircuitScreen(ReportScreen):
    def __init__(self, diagrams: str) -> None:
        super().__init__()
        self.diagrams = diagrams

    def show(self) -> tuple[str, str, Keys]:
        self.board.show([[Text(self.diagrams)]])
        return "The last round's circuit", "Angles are in radians. M reads a qubit.", [BACK]


class ReviewScreen(ReportScreen):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    def press(self, key: str) -> bool:
        return steer(self, self.session, key) or super().press(key)

    def show(self) -> tuple[Text, str, Keys]:
        choice = self.session.choice
        table, words = review(choice.game, choice.measurement, self.session.match.rounds)
        self.board.show([[words], [Text()], [table]])
        return (
            title("Review", self.session),
            "",
            [[*((kind[0], kind) for kind in choice.kinds), *BACK]],
        )


class RaceScreen(ReportScreen):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.result: tuple[Source, charts.Tallies] | None = None

    def on_mount(self) -> None:
        self.press("f")
        self.update()

    def press(self, key: str) -> bool:
        if key not in ("f", "enter"):
            return super().press(key)
        label = f"ν is playing {FAST_FORWARD:,} rounds with each measurement…"
        self.wait_for(
            label, self.session.fast_forward, lambda result: setattr(self, "result", result)
        )
        return True

    def show(self) -> tuple[str, str, Keys]:
        game, prompt = self.session.choice.game, ""
        if self.result:
            source, tallies = self.result
            self.board.show(
                [charts.race_charts(tallies), [charts.race_table(game, source, tallies)]]
            )
            prompt = charts.race_verdict(tallies).plain
        return (
            f"Fast-forward · {heading(game)}",
            prompt,
            [[("Enter", "play them again"), *BACK[1:]]],
        )

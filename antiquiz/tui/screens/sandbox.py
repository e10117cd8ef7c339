"""The lab's sandbox: change a game, and see its scores and its best arrows follow."""

from collections.abc import Callable, Iterable
from functools import partial

from rich.style import Style
from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widget import Widget

from ...core.measurement import Kind
from ...play.choice import choice_for
from ...play.dragging import drag
from ...play.sandbox import MOST_STATES, Part, Referee, Sandbox, starting_points
from ...play.session import Session
from ...puzzles.dares import dares
from ...puzzles.posing import puzzle_from_game
from ...puzzles.stars import Stars
from ...render.panels import BAD, GOOD
from ...views import sandbox as views
from ...views.sandbox import Findings
from ...views.solution import named_by_meaning
from ..widgets import Board, DrawingView, Framed, Item, KeyBar, framed
from .dialogs import Entry, Typing
from .lab import EXPERIMENT, NOISE, TABLES, LabScreen
from .page import Page
from .play import PlayScreen, choose_game
from .puzzle import PuzzleScreen

CHANGE = Binding.Group("change", compact=True)
CHANGING = "Change what is marked"
WAYS_ON = {
    "p": "play",
    "z": "puzzle",
    "s": "save",
    "o": "open",
    "d": "dares",
    "1": "tables",
    "2": "noise",
    "3": "experiment",
}
"""The keys for which the footer has no room."""
PROMPTS = {
    Part.ANGLE: "Move {} with ← →, or drag it.",
    Part.CHANCE: "← → change how often {} is sent.",
    Part.ANSWER: "← → change which guess wins for {}.",
    Part.GROUP: "← → change what is said of {}.",
}
FEW = 4
"""With no more states than this, and no groups, a small window has room for a dare."""
LIES = {"l": 0.1, "m": 0.25}


class SandboxScreen(Page):
    BINDINGS = [
        Binding("enter", "type", "type", tooltip="Type what is marked"),
        Binding("left", "nudge(-1)", "change", group=CHANGE, tooltip=CHANGING),
        Binding("right", "nudge(1)", "change", group=CHANGE, tooltip=CHANGING),
        Binding("shift+left", "nudge(-10)", show=False, tooltip="Move the state by 10°"),
        Binding("shift+right", "nudge(10)", show=False, tooltip="Move the state by 10°"),
        Binding("up", "mark(-1, 0)", show=False, tooltip="Mark another state, or click it"),
        Binding("down", "mark(1, 0)", show=False, tooltip="Mark another state, or click it"),
        Binding("tab", "mark(0, 1)", show=False, tooltip="Mark another column"),
        Binding("shift+tab", "mark(0, -1)", show=False, tooltip="Mark another column"),
        Binding("n", "add", "new", tooltip="Add a state"),
        Binding("x,delete", "remove", "remove", tooltip="Remove the marked state"),
        Binding("r", "referee", "referee", tooltip="Choose what the referee says"),
        Binding("u,ctrl+z", "undo", "undo", tooltip="Undo"),
        Binding("p", "play", show=False, tooltip="Play this game"),
        Binding("z", "puzzle", show=False, tooltip="Turn this game into a puzzle"),
        Binding("s", "save", show=False, tooltip="Save this game as a file"),
        Binding("o", "open", show=False, tooltip="Open a game"),
        Binding("d", "dares", show=False, tooltip="Dares: games to invent"),
        Binding("1", f"lab({TABLES})", show=False, tooltip="The exact tables of this game"),
        Binding("2", f"lab({NOISE})", show=False, tooltip="Noise in the paper's game"),
        Binding("3", f"lab({EXPERIMENT})", show=False, tooltip="The paper's experiment"),
        Binding("q", "leave", show=False, tooltip="Quit"),
    ]

    def __init__(self, session: Session, stars: Stars) -> None:
        super().__init__()
        self.session = session
        self.stars = stars
        self.bench = session.workbench
        self.held = 0
        """The place of the marked state."""
        self.part = Part.ANGLE
        self.examined: Sandbox | None = None
        """What `findings` and `objection` are about. It trails the edits by a moment."""
        self.findings: Findings | None = None
        self.objection = ""
        self.just_met: list[str] = []
        """These dares stand in for the prompt while the game meets them, until the mark moves."""
        self._drags = 0
        self._left = Board(id="qubit")
        self._right = Board(id="details")

    @property
    def sandbox(self) -> Sandbox:
        return self.bench.sandbox

    def body(self) -> Iterable[Widget]:
        yield Horizontal(self._left, self._right, id="middle")
        ways = [self.key_entry([Binding(key, "")], name) for key, name in WAYS_ON.items()]
        yield KeyBar(Text("  ").join(ways), id="ways-on")

    # Solving

    def _solve(self) -> None:
        sandbox = self.sandbox

        def done(findings: Findings | None, objection: str) -> None:
            self.examined = sandbox
            self.findings = findings
            self.objection = objection
            met = findings.met if findings else []
            self.just_met = [dare for dare in self.just_met if dare in met]
            self.just_met += self.bench.notice(met)

        if sandbox != self.examined:
            self.catch_up(partial(views.examine, sandbox), done)

    def _open_with_solution(self, page_for: Callable[[Session], Page]) -> None:
        """The game is solved anew, since the findings on the screen may be of the last edit."""
        game = self.sandbox.game()
        self.open_when_ready(
            "Solving the game…",
            lambda: named_by_meaning(choice_for(game)),
            lambda choice: page_for(self.session.beside(choice)),
        )

    # Edits

    def action_mark(self, down: int, right: int) -> None:
        self.just_met = []
        parts = self.sandbox.parts
        self.held = (self.held + down) % len(self.sandbox.states)
        self.part = parts[(parts.index(self.part) + right) % len(parts)]

    def action_nudge(self, by: int) -> None:
        nudged = self.sandbox.nudged(self.held, self.part, by)
        self.bench.edit(nudged, gesture=(self.held, self.part))

    def action_type(self) -> None:
        def take(text: str) -> None:
            self.bench.edit(self.sandbox.typed(self.held, self.part, text))

        asked = f"The {self.part} of {self.sandbox.states[self.held].name}"
        self.app.push_screen(Typing(asked, views.EXAMPLES[self.part], take))

    def action_add(self) -> None:
        self.bench.edit(self.sandbox.added())
        self.held = len(self.sandbox.states) - 1

    def action_remove(self) -> None:
        self.bench.edit(self.sandbox.removed(self.held))

    def action_undo(self) -> None:
        self.bench.undo()

    def action_referee(self) -> None:
        most = min(len(self.sandbox.answers), MOST_STATES) - 1
        referees = {str(k): Referee(strikes=k) for k in range(most + 1)}
        referees["g"] = Referee()
        referees |= {key: Referee(lies=chance) for key, chance in LIES.items()}

        def appoint(referee: Referee) -> None:
            self.bench.appoint(referee)
            if Part.GROUP in self.sandbox.parts:
                self.part = Part.GROUP

        def type_chances() -> None:
            appoint(Referee())
            self.action_type()

        entries = {}
        for key, referee in referees.items():
            entries[key] = Entry(views.referee_words(referee), partial(appoint, referee))
        by_table = "follows a table of chances, which you type state by state…"
        entries["t"] = Entry(by_table, type_chances)
        words = "After you have measured, the referee, who knows the state,"
        self.menu("Which hint?", words, entries)

    def on_drawing_view_dragged(self, event: DrawingView.Dragged) -> None:
        """A click only marks the nearest state. It moves once the mouse does."""
        with self.acting():
            if event.started:
                angles = [state.angle for state in self.sandbox.states]
                self.held, _ = drag(angles, 1, event.degrees, held=None)
                self.part = Part.ANGLE
                self._drags += 1
            else:
                self.bench.edit(self.sandbox.moved(self.held, event.degrees), self._drags)

    def on_click(self, event: events.Click) -> None:
        if "cell" in event.style.meta:
            self.held, part = event.style.meta["cell"]
            self.part = Part(part)
            self.acted()

    # Where to go from here

    def action_play(self) -> None:
        self._open_with_solution(PlayScreen)

    def action_puzzle(self) -> None:
        make = partial(puzzle_from_game, self.sandbox.game())
        self.open_when_ready("Making the puzzle…", make, partial(PuzzleScreen, stars=self.stars))

    def action_lab(self, page: int) -> None:
        if page == TABLES:
            self._open_with_solution(LabScreen)
        else:
            self.app.push_screen(LabScreen(self.session, page))

    def action_save(self) -> None:
        def save(name: str) -> None:
            self.app.note(views.saved_words(self.bench.save(name)))

        self.sandbox.game()  # an impossible one is refused before a name is asked for
        self.app.push_screen(Typing("Save the game as", "Like mine.toml.", save))

    def action_open(self) -> None:
        bench = self.bench
        choose_game(self, "Start from which game?", starting_points(), bench.start_from, bench.open)

    def action_leave(self) -> None:
        if not self.bench.is_unsaved:
            self.app.exit()
            return
        entries = {"s": Entry("Save it", self.action_save), "q": Entry("Quit", self.app.exit)}
        self.menu("Quit?", "Your game is not saved, and would be lost.", entries)

    def action_dares(self) -> None:
        lines = [f"{'✓' if dare in self.bench.met else '○'} {dare}" for dare in dares()]
        words = "\n".join(["Change the game until it does one of these.", "", *lines])
        self.menu("Dares", words, {"d": Entry("Back to the sandbox")})

    # What is shown

    def heading(self) -> tuple[str, str]:
        state = "exact theory" if self.examined == self.sandbox else "solving…"
        return "Lab · make a game of your own", state

    def prompt(self) -> str | Text:
        if self.just_met:
            return Text(views.news(self.just_met), GOOD)
        change = PROMPTS[self.part].format(self.sandbox.states[self.held].name)
        return f"{change} ↑ ↓ next state, Tab next column."

    def show(self) -> None:
        sandbox = self.sandbox
        self.held = min(self.held, len(sandbox.states) - 1)
        if self.part not in sandbox.parts:
            self.part = Part.ANGLE

        circle = views.circle(sandbox, self.findings, self.held)
        drawing = Framed("The qubit · dotted: standard", circle)
        states = framed(views.states_table(sandbox, (self.held, self.part)))
        self._left.show([[[drawing, framed(views.scores_table(self.findings))]]])
        self._right.show([[item] for item in (states, *self._details())])
        self.call_after_refresh(self._solve)  # started sooner, the solver would slow the repaint

    def _details(self) -> list[Item]:
        referee = Text(views.referee_words(self.sandbox.referee), Style(meta={"key": "r"}))
        details: list[Item] = [Framed("The referee", referee)]
        if self.objection:
            details.append(Framed("No such game", Text(self.objection, BAD)))
        elif self.findings:
            details.append(framed(views.arrows_table(self.findings, Kind.ANTICIPATIVE)))
            if self.tallest:
                details.append(framed(views.arrows_table(self.findings, Kind.STANDARD)))
        if self.tall:
            details.append(framed(views.dares_table(self.bench.met)))
        elif len(self.sandbox.states) <= FEW and self.sandbox.referee.strikes is not None:
            waiting = [dare for dare in dares() if dare not in self.bench.met]
            details += [Framed("A dare", Text(f"{dare}.")) for dare in waiting[:1]]
        return details

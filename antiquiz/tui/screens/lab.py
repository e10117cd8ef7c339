"""The lab's pages behind the sandbox: exact tables and curves, noise, and the experiment."""

from rich.text import Text
from textual.binding import Binding
from textual.reactive import var

from ...core.measurement import Kind
from ...core.paper import PaperGame, paper_game, readout_threshold
from ...play.choice import choice_for
from ...play.experiment import ANGLES, KS, Experiment, forecast_for
from ...play.session import Session
from ...views import tables
from ...views.bloch import gallery
from ...views.choice import own_table
from ...views.curves import MOST_ERROR, noise
from ...views.curves import curves as curves_chart
from ...views.experiment import claims_table, experiment_title, size_warning
from ...views.experiment import figure as figure_chart
from ...views.round import describe, nu_wins
from ..widgets import Framed, Item, Row, framed
from .backends import Job, choose_backend
from .steering import OWN_ACTIONS, PAPER_ACTIONS, SessionPage

TABLES = 1
NOISE = 2
EXPERIMENT = 3
FEW = 6
"""With no more states and outcomes than this, the Born table fits beside the picture."""


class Watcher:
    """Shows a simulated experiment's progress. Nothing is offered or saved there."""

    def __init__(self, page: "LabScreen") -> None:
        self.status = page.progress
        self.note = page.progress

    def agree(self, offer: object) -> bool:
        return False


def _for_page(session: Session, page: int) -> Session:
    """The noise and the experiment are about the paper's game, whichever game is being played."""
    if page == TABLES or isinstance(session.choice.game, PaperGame):
        return session
    return session.beside(choice_for(paper_game()))


class LabScreen(SessionPage):
    BINDINGS = [
        Binding("enter", "run", "run", tooltip="Run the experiment"),
        Binding("pagedown", "scroll_pages(1)", "more", tooltip="Scroll down"),
        Binding("1", f"page({TABLES})", "tables", tooltip="Tables and curves"),
        Binding("2", f"page({NOISE})", "noise", tooltip="Noise: add readout error"),
        Binding("3", f"page({EXPERIMENT})", "experiment", tooltip="The paper's experiment"),
        Binding("b", "backend", "backend", tooltip="Backend: where the shots come from"),
    ]

    page = var(TABLES)
    error = var(0.0)
    """The readout error, in percent."""
    enlarged = var(0)
    """Which of the experiment's charts fills the page, counting from 1. With 0 all are shown."""

    def __init__(self, session: Session, page: int = TABLES) -> None:
        super().__init__(_for_page(session, page))
        self.page = page
        self.experiment: Experiment | None = None

    # Actions

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "page":
            return parameters != (self.page,)
        return super().check_action(action, parameters)

    def allowed(self) -> dict[str, bool]:
        if self.page == EXPERIMENT:
            return dict.fromkeys(("pick", *OWN_ACTIONS, *PAPER_ACTIONS), False) | {"next_k": True}
        return {"run": False, "backend": False}

    def in_footer(self) -> dict[str, bool]:
        shown = super().in_footer()
        shown["scroll_pages"] = not self.is_paper_game  # the paper's game always fits
        shown["page"] = self.is_paper_game
        if self.page == NOISE or not self.wide:
            shown |= dict.fromkeys(("second_axis", "three_arrows", "other_axis"), False)
        if self.page == NOISE:
            shown["pick"] = False
        if self.page == EXPERIMENT:
            shown["next_k"] = False
        return shown

    def action_page(self, page: int) -> None:
        if page == TABLES or self.is_paper_game:
            self.page = page
        else:
            self.app.push_screen(LabScreen(self.session, page))

    def action_backend(self) -> None:
        choose_backend(self, self.session)

    def action_turn(self, degrees: int) -> None:
        """On the page about noise the arrows turn the readout error, by 0.1% for each degree."""
        if self.page == NOISE:
            error = round(self.error + degrees / 10, 1)
            self.error = min(max(error, 0), MOST_ERROR)
        else:
            super().action_turn(degrees)

    def action_next_k(self) -> None:
        """The experiment has a chart for each k, and there this key enlarges them in turn."""
        if self.page == EXPERIMENT:
            self.enlarged = (self.enlarged + 1) % (len(KS) + 1)
        else:
            super().action_next_k()

    def action_run(self) -> None:
        def keep(result: Experiment) -> None:
            self.experiment = result

        session = self.session
        if session.backend.live:
            Job(self, session).start(session.experiment, keep)
        else:
            label = "Running the experiment…"
            self.wait_for(label, lambda: session.experiment(Watcher(self)), keep)

    # What is shown

    def heading(self) -> tuple[str, str]:
        if self.page == EXPERIMENT:  # after a run, the caption names the source of the shots
            return "Lab · the paper's experiment", "" if self.experiment else self.source
        if self.page == NOISE:
            return self.named("Noise in the paper's game"), "exact theory"
        return self.named("Lab"), "exact theory"

    def show(self) -> None:
        pages = {TABLES: self._tables, NOISE: self._noise, EXPERIMENT: self._experiment}
        self.board.set_class(not self.is_paper_game, "scrolling")
        self.board.show(pages[self.page]())

    def prompt(self) -> str | Text:
        choice = self.choice
        if self.page == TABLES:
            if choice.objection:
                return super().prompt()
            name = f"{choice.kind.capitalize()} ({describe(choice, choice.kind)})"
            return f"{name}: ν wins {nu_wins(choice, choice.kind)}."
        if self.page == NOISE:
            game = choice.require_paper_game()
            if readout_threshold(game.theta, game.k):
                return "Turn the readout error up with → until the advantage is gone."
            return "Anticipating gains only at k = 1 and k = 2. Press k to change it."
        if self.experiment is None:
            return "Press Enter to run the experiment."
        widest = 100 * max(point.stderr for point in self.experiment.points)
        return f"Lines are theory, letters measured (errors up to ±{widest:.2f}). Press k to zoom."

    def _tables(self) -> list[Row]:
        choice = self.choice
        game = choice.game
        drawing = self.picture()
        if choice.objection:
            return [[drawing, [Framed("Your arrows", own_table(choice)), self.no_measurement()]]]

        born = framed(tables.born_table(game, choice.measurement), "Born table: chance of both")
        priority = framed(tables.priority_table(game, choice.measurement))
        scores: list[Item] = [framed(tables.scenario_table(choice.solution))]
        if choice.kind == Kind.OWN:
            scores.append(self.own_angles())

        if not self.is_paper_game:
            rows: list[Row] = [[drawing, scores], [born], [priority]]
            if self.tall and len(game.inputs) <= FEW and len(choice.measurement.outcomes) <= FEW:
                rows = [[drawing, [*scores, born]], [priority]]
            sketches = gallery(game)
            if sketches:
                rows.insert(1, [Framed("What the states stand for", sketches)])
            return rows
        curves = [framed(chart) for chart in curves_chart(choice)]
        if not self.tall:
            return [[drawing, born, priority], curves]
        if not self.wide:
            return [[drawing, [born, priority]], curves]
        if choice.kind != Kind.OWN:
            scores.append(framed(tables.nu_table(game, choice.measurement), "ν: the best guess"))
        return [[drawing, [born, priority], scores], curves]

    def _noise(self) -> list[Row]:
        game = self.choice.require_paper_game()
        chart, words = noise(game.theta, game.k, self.error)
        return [[framed(chart)], [Framed("", words)]]

    def _experiment(self) -> list[Row]:
        if self.experiment is None:
            return [[Framed("The experiment", Text(self._introduction()))]]
        caption = Text(experiment_title(self.experiment), "bold")
        figure = [framed(chart) for chart in figure_chart(self.experiment)]
        if self.enlarged:
            return [[caption], [figure[self.enlarged - 1]]]
        return [[caption], figure, [claims_table(self.experiment)]]

    def _introduction(self) -> str:
        backend = self.session.backend
        angles, shots = self.session.experiment_size
        paper = (
            f"The paper measured each state in each of four bases, at {ANGLES} angles θ, on the "
            "device ibmq_manila. It scored every shot against every hint that could have come."
        )
        if backend.live:
            here = f"To spare your quota, hardware runs {angles} angles of {shots:,} shots."
        elif backend.simulated:
            here = "Here such circuits run on the backend above."
        else:
            here = "Here the shots of the deck above are scored."
        here += " For another backend, such as the model of that device, press b."
        warning = size_warning(*forecast_for(backend, angles, shots))
        if not warning:
            return f"{paper}\n\n{here}"
        remedy = "The command `antiquiz experiment` takes --angles and --shots."
        return f"{paper}\n\n{here}\n\n{warning}\n{remedy}"

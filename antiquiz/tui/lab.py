"""The lab: exact tables and curves, the readout error, and the paper's experiment."""

from rich.text import Text

from ..core.paper import PaperGame, readout_threshold
from ..errors import InputError
from ..play.experiment import ANGLES, KS, Experiment
from ..play.forecast import forecast_for
from ..play.session import Session
from ..views import charts, tables
from ..views.bloch import picture
from ..views.forecast import size_warning
from ..views.panels import Panel
from ..views.round import describe, nu_wins
from .jobs import Job
from .page import ARROWS, Keys, stops
from .reports import ReportScreen
from .steering import steer, steering_keys, title

PAGES = {"1": "tables and curves", "2": "noise", "3": "experiment"}


class Watcher:
    """Shows a simulated experiment's progress. Nothing is offered or saved there."""

    def __init__(self, page: "LabScreen") -> None:
        self.status = self.note = page.progress

    def agree(self, offer: object) -> bool:
        return False


class LabScreen(ReportScreen):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.page, self.error = session, "1", 0.0
        self.experiment: Experiment | None = None
        self.zoom = 0
        """1 + the k whose chart fills the page; 0 for all of them."""

    def press(self, key: str) -> bool:
        if key in PAGES:
            if key != "1" and not isinstance(self.session.choice.game, PaperGame):
                raise InputError(
                    "That page is about the paper's game. Go back, and press g to pick it."
                )
            self.page = key
        elif self.page == "2" and key in ARROWS:
            self.error = min(max(round(self.error + stops(key) / 10, 1), 0), charts.MOST_ERROR)
        elif self.page == "3" and key == "enter":
            self._run()
        elif self.page == "3" and key == "k":
            self.zoom = (self.zoom + 1) % (len(KS) + 1)
        else:
            return (self.page != "3" and steer(self, self.session, key)) or super().press(key)
        return True

    def _run(self) -> None:
        def keep(result: Experiment) -> None:
            self.experiment = result

        if self.session.backend.live:
            Job(self, self.session).start(self.session.experiment, keep)
        else:
            self.wait_for(
                "Running the experiment…", lambda: self.session.experiment(Watcher(self)), keep
            )

    def show(self) -> tuple[Text, str, Keys]:
        rows, prompt, keys = {"1": self._overview, "2": self._noise, "3": self._experiment}[
            self.page
        ]()
        self.board.show(rows)
        pages = [
            (key, name)
            for key, name in PAGES.items()
            if key != self.page and isinstance(self.session.choice.game, PaperGame)
        ]
        heading = title("Lab", self.session)
        if (
            self.page != "3" or self.experiment
        ):  # nothing here comes from shots, or the caption names them
            heading = heading.split("\n")[0]
        return heading, prompt, [keys, [*pages, ("?", "help"), ("Esc", "back")]]

    def _overview(self) -> tuple[list[list[Panel]], str, list[tuple[str, str]]]:
        choice = self.session.choice
        game, measurement = choice.game, choice.measurement
        drawing, born = picture(game, measurement), tables.born_table(game, measurement)
        priority = tables.priority_table(game, measurement)
        rows: list[list[Panel]] = [
            [drawing, tables.scenario_table(choice.solution)],
            [born],
            [priority],
        ]
        if isinstance(game, PaperGame):
            rows = (
                [[drawing], [born], [priority]]
                if 0 < self.size.width < 76
                else [[drawing, born, priority]]
            )
            rows.append([*charts.curves(choice)])
        score = nu_wins(choice, choice.kind)
        picks = [("s a o"[: 2 * len(choice.kinds) - 1], "pick"), *steering_keys(self.session)]
        description = describe(choice, choice.kind)
        prompt = f"{choice.kind.capitalize()} measurement ({description}): ν wins {score}."
        return rows, prompt, picks + [("↑↓", "scroll")] * (not isinstance(game, PaperGame))

    def _noise(self) -> tuple[list[list[Panel]], str, list[tuple[str, str]]]:
        game = self.session.choice.require_paper_game()
        chart, words = charts.noise(game.theta, game.k, self.error)
        keys = [("←→", "readout error"), ("+-", "θ"), ("k", "hint size")]
        if readout_threshold(game.theta, game.k):
            prompt = "Turn the readout error up with → until the advantage is gone."
        else:
            prompt = "Anticipating gains only at k = 1 and k = 2. Press k to change it."
        return [[chart], [words]], prompt, keys

    def _experiment(self) -> tuple[list[list[Panel]], str, list[tuple[str, str]]]:
        if result := self.experiment:
            figure, caption = charts.figure(result), Text(charts.experiment_title(result))
            rows: list[list[Panel]] = [[caption], [*figure], [charts.claims_table(result)]]
            widest = 100 * max(point.stderr for point in result.points)
            legend = "Lines: theory. s standard, a anticipative: measured"
            prompt = f"{legend}, error bars up to ±{widest:.2f}."
            keys = [("Enter", "run again"), ("k", "enlarge each chart in turn")]
            return [[caption], [figure[self.zoom - 1]]] if self.zoom else rows, prompt, keys
        words = Text(self._introduction())
        return [[words]], "Press Enter to run the experiment.", [("Enter", "run")]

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
        here += " For another backend, such as the model of that device, go back and press b."
        warning = size_warning(*forecast_for(backend, angles, shots))
        if not warning:
            return f"{paper}\n\n{here}"
        remedy = "The command `antiquiz experiment` takes --angles and --shots."
        return f"{paper}\n\n{here}\n\n{warning}\n{remedy}"

"""Rounds of the game. Free play and the lessons each add their own keys."""

from collections.abc import Iterable

from rich.text import Text
from textual import events, on
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.reactive import var
from textual.timer import Timer
from textual.widget import Widget

from ...core.measurement import OPTIMAL_KINDS, Kind
from ...devices.backends import Simulator
from ...errors import InputError
from ...play.choice import Choice
from ...play.match import MATCH_LENGTH
from ...play.round import Phase
from ...play.session import Session
from ...render.panels import BAD, FAINT
from ...render.phrases import listed
from ...views import match, steps
from ...views import round as words
from ...views.bloch import gallery
from ...views.choice import own_table
from ...views.notation import TONES
from ..cards import Cards, faces
from ..widgets import Board, Framed, Item, Listing, Scroll, TextView, in_frame
from .backends import Job, choose_backend
from .page import Page
from .steering import OWN_ACTIONS, PAPER_ACTIONS, SessionPage

PICKING = "Pick a measurement from the list"
MOST_KEYS_NAMED = 6
WARM_UP_AFTER = 0.6
"""Seconds. Loading Qiskit at once would hold up the drawing of the screen."""
HISTORY_FROM = 50
"""The rows that a window needs to list the rounds so far."""
STANDARD, ANTICIPATIVE, AXES, ARROWS = range(4)
"""The places in the list of measurements."""


class RoundScreen(SessionPage):
    """A round takes two keys: Enter measures and brings the hint, and an answer's key guesses."""

    AUTO_FOCUS = "Cards"
    BINDINGS = [
        Binding("enter,space", "measure", "measure", tooltip="Measure: start a round"),
        Binding("m", "change", "change", tooltip="Change the measurement: show the list"),
        Binding("e", "explain", "explain", tooltip="Explain the chances after each guess"),
        Binding("up", "pick_next(-1)", show=False, tooltip=PICKING),
        Binding("down", "pick_next(1)", show=False, tooltip=PICKING),
        Binding("c", "circuit", show=False, tooltip="Circuit of the last round"),
        Binding("b", "backend", show=False, tooltip="Backend: where the shots come from"),
    ]

    explaining = var(False)
    """Whether a window that is too small for both shows the working in place of the match."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._moments: list[steps.Moment] = []
        """What is left of the animation. The first is on the screen."""
        self._timer: Timer | None = None
        self._strip = TextView(id="strip")
        self._picture = Board(id="picture")
        self._picker = Listing(compact=True)
        self._picker.can_focus = False  # the page's keys move the mark
        self._own = TextView(id="own")
        self._story = TextView()
        self._working = TextView(id="working")
        parts = (self._picker, self._own, Scroll(self._story), self._working)
        self._now = Vertical(*parts, id="now")
        self._guesses = in_frame(TextView(id="guesses"), "Your guesses beside ν")
        self._history = in_frame(TextView(id="history"), "Rounds so far")
        self._tally = in_frame(TextView(id="tally"), "Match")
        self._cards = Cards(self._guess)

    def body(self) -> Iterable[Widget]:
        side = Vertical(self._now, self._guesses, self._history, self._tally, id="side")
        yield self._strip
        yield Horizontal(self._picture, side, id="middle")
        yield self._cards

    def on_mount(self) -> None:
        backend = self.session.backend
        if isinstance(backend, Simulator):
            self.set_timer(WARM_UP_AFTER, backend.warm_up)

    # What is shown

    @property
    def _picking(self) -> bool:
        return self.session.phase == Phase.MEASURE and self.session.picks_measurement

    @property
    def _shows_working(self) -> bool:
        return self.tallest or self.explaining

    def introduction(self) -> Text:
        """What to read before the first round."""
        game = self.choice.game
        if any(game.sketches) and not self.tall:
            return Text(f"{words.rules(game)} Press l to see each state drawn.")
        return Text(words.rules(game))

    def show(self) -> None:
        session = self.session
        moment = self._moments[0] if self._moments else None
        stage = steps.Stage(self.choice, session.round, session.phase, moment)
        self._strip.show(steps.strip(stage))
        self._show_picture(stage)
        self._show_now(stage)
        self._show_match()
        self._cards.show(faces(self.choice.game, session.round, session.phase))

    def _show_picture(self, stage: steps.Stage) -> None:
        game = self.choice.game
        items: list[Item] = [Framed(f"The {words.system(game)}", steps.stage_picture(stage))]
        sketches = gallery(game, stage.struck, stage.sent)
        if sketches and self.tall:
            items.append(Framed("What the states stand for", sketches))
        self._picture.show([[items]])

    def _show_now(self, stage: steps.Stage) -> None:
        in_frame(self._now, "Your measurement" if stage.phase == Phase.MEASURE else "This round")
        self._picker.display = self._picking
        self._own.display = self._picking and self.choice.kind == Kind.OWN
        if self._picking:
            self._picker.show(_lines_to_pick(self.choice))
            self._picker.highlighted = _place_in_list(self.choice)
            self._own.show(own_table(self.choice))
        if stage.phase == Phase.MEASURE:
            self._story.show(self._before_measuring())
        else:
            self._story.show(steps.story(stage))
        self._working.display = self._shows_working and stage.phase != Phase.MEASURE
        if self._shows_working and stage.played and stage.phase == Phase.RESULT:
            self._working.show(steps.working(stage.played))
        else:
            self._working.show("")

    def _before_measuring(self) -> Text:
        choice = self.choice
        if not self._picking:
            name = f"{choice.kind}: {words.describe(choice, choice.kind)}"
            return Text.assemble((name, "bold"), "\n\n", self.introduction())
        if choice.kind != Kind.OWN:
            purpose = words.purpose(choice.game, choice.kind)
            return Text.assemble((purpose, FAINT), "\n\n", self.introduction())
        if choice.objection:
            return Text(choice.objection, BAD)
        purpose = words.purpose(choice.game, choice.kind)
        if choice.has_arrows:
            purpose = "Each arrow is an outcome. The weights are those that make the three balance."
        return Text(f"{purpose}\nTurn with ← and →, or drag in the picture.", FAINT)

    def _show_match(self) -> None:
        session = self.session
        rounds = session.match_rounds if session.length is None else session.match.rounds
        # In a short window the list of measurements, or the working, takes the tally's room.
        self._tally.display = self.tall or not (session.phase == Phase.MEASURE or self.explaining)
        has_room = self.tallest or (self.tall and not self.explaining)
        self._guesses.display = has_room and not self.choice.objection
        self._history.display = self.app.size.height >= HISTORY_FROM
        self._tally.show(match.tally(rounds, session.length or MATCH_LENGTH))
        if self._guesses.display:
            game = self.choice.game
            table = match.guesses_so_far(game, self.choice.measurement, session.match.rounds)
            self._guesses.show(table)
        if self._history.display:
            self._history.show(match.history(rounds))

    def prompt(self) -> str | Text:
        session = self.session
        if session.phase == Phase.OUTCOME:
            return Text("Any key skips ahead.", FAINT)
        if session.phase == Phase.GUESS:
            return f"Your guess: press {self._keys_in_play()}, or click a card."
        if session.needs_job and self.app.job:
            return "Waiting for IBM. Look around meanwhile."
        if session.needs_job:
            return f"{session.why_no_shots} Enter offers a job."
        if session.phase == Phase.RESULT and session.noisy:
            return "These chances leave out the noise. Press Enter to go on."
        if session.phase == Phase.RESULT:
            return "Press Enter for the next round."
        if self.choice.objection:
            return super().prompt()
        if session.picks_measurement:
            return "Pick a measurement, then press Enter to measure."
        return f"Press Enter to measure the {words.system(self.choice.game)}."

    def _keys_in_play(self) -> str:
        played = self.session.round
        assert played is not None
        if len(played.in_play) > MOST_KEYS_NAMED:
            return "an answer's key"
        keys = words.answer_keys(played.game)
        return listed([keys[y] for y in played.in_play], "or")

    def in_footer(self) -> dict[str, bool]:
        session = self.session
        turning = self._picking and self.choice.kind == Kind.OWN
        shown = super().in_footer()
        if not turning:
            shown |= dict.fromkeys(OWN_ACTIONS, False)
        if turning or not self._picking:
            shown |= dict.fromkeys(PAPER_ACTIONS, False)
        return shown | {
            "pick": False,
            "three_arrows": False,
            "measure": session.between_rounds,
            "explain": session.phase != Phase.MEASURE and not self.tallest,
            "change": session.picks_measurement and not self._picking,
        }

    # Measuring

    def action_measure(self) -> None:
        session = self.session
        if not session.between_rounds or self.working:
            return  # Enter has skipped the animation, and that is all
        if self.choice.objection:
            raise InputError("These arrows are no measurement. Turn one of them first.")
        if session.has_shots:
            self._start_round()
        elif session.needs_job:
            self.order_shots()
        elif session.backend.simulated:
            label = "Running the circuits on the simulator…"
            self.wait_for(label, session.prepare_shots, lambda _: self._start_round())
        else:
            remedy = "Change the measurement, or press b for a backend."
            raise InputError(f"{session.why_no_shots} {remedy}")

    def order_shots(self) -> None:
        session = self.session
        Job(self, session).start(session.order_shots, lambda _: session.adopt_decks())

    def _start_round(self) -> None:
        played = self.session.measure()
        if self.app.animation_level == "none" or not self.is_active:
            self.session.show_hint()
        else:
            self._moments = steps.moments(played)
            self._timer = self.set_timer(self._moments[0].seconds, self._next_moment)

    def _next_moment(self) -> None:
        if len(self._moments) <= 1:
            self._end_animation()
            return
        del self._moments[0]
        self._timer = self.set_timer(self._moments[0].seconds, self._next_moment)
        self.update()

    @on(events.Key)
    @on(events.Click)
    @on(events.ScreenSuspend)
    def _end_animation(self) -> None:
        """A key skips the animation and then acts, so that its effect never depends on timing."""
        if self._timer:
            self._timer.stop()
        if self._moments:
            self._moments = []
            self.session.show_hint()
            self.update()

    # Guessing

    def _guess(self, key: str) -> None:
        self.session.guess(words.answer_keys(self.choice.game).index(key))

    # Between rounds

    def action_explain(self) -> None:
        self.explaining = not self.explaining

    def action_change(self) -> None:
        self.session.next_round()

    def action_pick_next(self, by: int) -> None:
        if self._picking:
            self.picked((_place_in_list(self.choice) + by) % self._picker.option_count)
        else:
            self.action_scroll_lines(by)

    def picked(self, index: int) -> None:
        self.session.choose(_from_list(self.choice, index))

    def action_circuit(self) -> None:
        self.open_when_ready("Drawing the circuit…", self.session.circuit, CircuitScreen)

    def action_backend(self) -> None:
        choose_backend(self, self.session)


def _place_in_list(choice: Choice) -> int:
    if choice.kind == Kind.OWN:
        return ARROWS if choice.has_arrows else AXES
    return STANDARD if choice.kind == Kind.STANDARD else ANTICIPATIVE


def _from_list(choice: Choice, place: int) -> Choice:
    if place == _place_in_list(choice):
        return choice
    if place == ARROWS:
        return choice.toggle_arrows()
    if place == AXES and choice.has_arrows:
        return choice.along(choice.axes[0])
    return choice.pick(choice.kinds[place])


def _lines_to_pick(choice: Choice) -> list[Text]:
    """They show no scores: those come in the debrief."""
    entries = [(kind, kind[0], kind.value, words.describe(choice, kind)) for kind in OPTIMAL_KINDS]
    if Kind.OWN in choice.kinds:
        entries.append((Kind.OWN, "o", "your own", "axes to turn"))
        entries.append((Kind.OWN, "w", "your own", "three arrows"))
    lines = []
    for place, (kind, key, name, detail) in enumerate(entries):
        sign = "● " if place == _place_in_list(choice) else "○ "
        title = (f"  {name:<14}", TONES[kind])
        lines.append(Text.assemble(sign, (key, "bold"), title, (detail, FAINT)))
    return lines


class CircuitScreen(Page):
    def __init__(self, diagrams: str) -> None:
        super().__init__()
        self.diagrams = diagrams

    def heading(self) -> tuple[str, str]:
        return "The last round's circuit", ""

    def show(self) -> None:
        self.board.show([[Framed("Circuit", Text(self.diagrams))]])

    def prompt(self) -> str:
        return "Angles are in radians. M reads a qubit."

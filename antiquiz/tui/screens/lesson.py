"""A lesson: steps to read, turn and answer, and in between rounds, or questions to the qubit."""

from collections.abc import Callable, Iterable

from rich.text import Text
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widget import Widget

from ...course.answers import Numeric, StrategyTable
from ...course.exhibit import Exhibit, Rounds
from ...course.learner import Learner
from ...course.visit import LessonVisit, panels
from ...errors import AntiquizError
from ...play.asking import BATCH, Asking, Questions
from ...play.round import Phase
from ...render.panels import FAINT, GOOD, Panel
from ...render.phrases import counted
from ...views import asking as views
from ...views.debrief import measuring_cost
from ...views.outline import outline
from ..cards import Cards, Face
from ..widgets import DrawingView, TextView, in_frame
from .page import TURN, Page
from .round import RoundScreen
from .step import StepScreen

TURNING = "Turn the dial; an axis can be dragged too"
TURNING_FAST = "Turn it faster"
NEXT_DIAL = "Take the next dial or arrow"
GO_ON = "go on"
ROUNDS_IN_A_FRAME = 10
FRAME_SECONDS = 0.07


def lesson_screen(learner: Learner, visit: LessonVisit) -> Page:
    """The screen for the step that the visit is at."""
    show = visit.posed.show
    if isinstance(show, Rounds):
        return RoundsScreen(learner, visit, show)
    if isinstance(show, Questions):
        return AskingScreen(learner, visit, show)
    return LessonScreen(learner, visit)


class InLesson(Page):
    """What the screens for all kinds of step share: the ways to another step."""

    BINDINGS = [
        Binding("pageup", "move(-1)", show=False, priority=True, tooltip="Back one step"),
        Binding("pagedown", "move(1)", "skip", priority=True, tooltip="Skip this step"),
    ]

    learner: Learner
    visit: LessonVisit

    def action_go_on(self) -> None:
        self.visit.advance()
        self.follow()

    def action_move(self, by: int) -> None:
        self.visit.move(by)
        self.follow()

    def follow(self) -> None:
        """Leave this page for the step that the visit has moved to."""
        if self.visit.finished:
            self.app.action_leave()
        else:
            self.app.switch_screen(lesson_screen(self.learner, self.visit))


class RoundsScreen(RoundScreen, InLesson):
    """The rounds that a step sets."""

    BINDINGS = [
        Binding("enter,space", "go_on", "go on", tooltip="Go on"),
        Binding("enter,space", "measure", "measure", tooltip="Measure: start a round"),
    ]

    def __init__(self, learner: Learner, visit: LessonVisit, rounds: Rounds) -> None:
        self.drill = learner.session_for(visit, rounds)
        super().__init__(self.drill)
        self.learner = learner
        self.visit = visit
        self._text = visit.posed.wording()

    def body(self) -> Iterable[Widget]:
        yield TextView(self._text, id="above")
        yield from super().body()

    def introduction(self) -> Text:
        """In a tall window the step's text stays above the round instead."""
        return Text() if self.tall else self._text

    def heading(self) -> tuple[str, str]:
        return self.learner.place_of(self.visit), self.source

    def prompt(self) -> str | Text:
        session = self.session
        if session.finished:
            if session.picks_measurement and session.match.rounds:
                proviso = "These figures leave out the noise. " if session.noisy else ""
                return f"{measuring_cost(session.match.rounds)}\n{proviso}Press Enter to go on."
            return f"That was {counted(self.drill.length, 'round')}. Press Enter to go on."
        number = session.rounds_played
        if session.phase != Phase.RESULT:
            number += 1
        place = f"Round {number} of {self.drill.length}. "
        if session.phase == Phase.RESULT and self.drill.why_longer:
            return f"{place}{self.drill.why_longer} Press Enter."
        return Text.assemble(place, super().prompt())

    def allowed(self) -> dict[str, bool]:
        return {"go_on": self.session.finished}


class LessonScreen(StepScreen, InLesson):
    """A step to read, or with a dial to turn or a question to answer."""

    BINDINGS = [
        Binding("enter", "answer", "answer", tooltip="Give your answer"),
        Binding("enter", "go_on", "go on", tooltip="Go on"),
        Binding("left", "turn(-1)", "turn", group=TURN, priority=True, tooltip=TURNING),
        Binding("right", "turn(1)", "turn", group=TURN, priority=True, tooltip=TURNING),
        Binding("shift+left", "leap(-1)", show=False, priority=True, tooltip=TURNING_FAST),
        Binding("shift+right", "leap(1)", show=False, priority=True, tooltip=TURNING_FAST),
        Binding("up", "next_dial(-1)", show=False, tooltip=NEXT_DIAL),
        Binding("up", "scroll_lines(-1)", show=False),
        Binding("down", "next_dial(1)", "next dial", tooltip=NEXT_DIAL),
        Binding("down", "scroll_lines(1)", show=False),
        Binding("tab", "tip", "tip", tooltip="A tip, and after the last one the solution"),
        Binding("tab", "solution", "solution", tooltip="The solution, after the last tip"),
        Binding("ctrl+r", "retry", "new numbers", tooltip="This step with new numbers"),
        Binding("ctrl+s", "save", "save code", tooltip="Save this code as a file"),
        Binding("q", "nothing", show=False),
    ]

    def __init__(self, learner: Learner, visit: LessonVisit) -> None:
        super().__init__()
        self.learner = learner
        self.visit = visit
        self._drawn: tuple[object, tuple[float, ...], list[Panel]] = (None, (), [])
        """The step and the dials that were last worked out in the background, and the result."""

    # Actions

    def allowed(self) -> dict[str, bool]:
        visit = self.visit
        return {
            "answer": visit.open,
            "go_on": not visit.open,
            "turn": visit.dial is not None,
            "leap": visit.dial is not None,
            "next_dial": len(visit.dials) > 1,
            "tip": visit.can_help and visit.has_another_tip,
            "solution": visit.can_help and not visit.has_another_tip,
            "retry": visit.gives_help,
            "save": bool(visit.saves_as),
        }

    def in_footer(self) -> dict[str, bool]:
        visit = self.visit
        has_sphere = bool(visit.dial) and self.check_action("turn_sphere", ())
        return {
            "retry": bool(visit.posed.parameters) and not visit.dial and visit.open,
            "move": len(visit.dials) <= 1 and not has_sphere,  # it makes way for their keys
        }

    def submit(self) -> None:
        visit = self.visit
        visit.answer(self.line.value)
        # A table of several rows stays on the line to be mended, as does what could not be read.
        answer = visit.posed.answer
        is_long = isinstance(answer, StrategyTable) and (len(answer.outcomes) > 1 or not visit.open)
        if not is_long and not visit.heard.objection:
            self.line.write("")

    def action_answer(self) -> None:
        self.submit()

    def action_retry(self) -> None:
        self.visit.retry()
        self.follow()

    def follow(self) -> None:
        self.clear_question()
        if self.visit.finished or isinstance(self.visit.posed.show, Rounds | Questions):
            super().follow()

    def action_turn(self, stops: int) -> None:
        self.visit.turn(stops)

    def action_leap(self, direction: int) -> None:
        assert self.visit.dial is not None
        self.visit.turn(direction * self.visit.dial.leap)

    def action_next_dial(self, by: int) -> None:
        self.visit.next_dial(by)

    def on_drawing_view_dragged(self, event: DrawingView.Dragged) -> None:
        if self.visit.can_drag:
            with self.acting():
                self.visit.drag(event.degrees, event.started)

    def action_tip(self) -> None:
        self.visit.tip()

    def action_solution(self) -> None:
        """The same key under another name, so that the footer gives warning."""
        self.visit.tip()

    def action_save(self) -> None:
        self.visit.save()
        self.app.notes.append(self.visit.feedback.plain)  # printed after the exit, to be copied

    def action_nothing(self) -> None:
        """A q here is more likely typing than a wish to quit."""

    # What is shown

    def heading(self) -> tuple[str, str]:
        return self.learner.place_of(self.visit), ""

    def show(self) -> None:
        visit = self.visit
        posed = visit.posed
        self.line.placeholder = "your answer"
        if visit.dial and visit.dial_answers:
            self.line.placeholder = f"Enter takes {visit.value:g}; or type a value"
        self.show_question(posed.step.title, posed.text, posed.answer, visit.open)
        reply = visit.feedback
        if visit.how_read and not isinstance(posed.answer, StrategyTable):  # its cells show that
            reply = Text.assemble((visit.how_read + "\n", FAINT), reply)
        self.show_reply(reply)
        self.show_exhibit(self._panels(), visit.trace())
        self.show_notes(self._taught())
        titles = [step.title for step in visit.lesson.steps]
        done = [visit.is_done(step) for step in visit.lesson.steps]
        heading = "This lesson" if self.learner.name_of(visit.lesson) else visit.lesson.title
        self.show_outline(heading, outline(titles, done, visit.index))

    def _taught(self) -> list[Text]:
        """What the earlier steps have taught, the latest first."""
        visit = self.visit
        notes = []
        for index, taught in sorted(visit.taught.items(), reverse=True):
            if index < visit.index:
                title = visit.lesson.steps[index].title
                notes.append(Text.assemble((f"{title}  ", "bold"), taught))
        return [*notes, Text(f"The aim: {visit.lesson.summary}", FAINT)]

    def prompt(self) -> str | Text:
        visit = self.visit
        if self.catching_up:
            return Text("Working…", FAINT)
        if visit.again and visit.owed:
            return f"{visit.still_owed} Press Enter for fresh numbers."
        if visit.again:
            return "Press Enter to try one with fresh numbers."
        answer = visit.posed.answer
        if answer and not visit.open:
            return "Press Enter to go on."
        sentences = []
        if visit.saves_as:
            sentences.append(f"↓ scrolls. Ctrl+S saves it as {visit.saves_as}.")
        if visit.dial:
            means = "← → or the mouse" if visit.can_drag else "← →"
            sentences.append(f"Change {visit.dial.name} with {means}.")
        if answer is None:
            sentences.append("Press Enter to go on.")
        elif visit.dial_answers:
            sentences.append("Then press Enter.")
        else:
            sentences.append(f"Type {answer.form}, then Enter.")
        if isinstance(answer, Numeric) and not visit.dial:
            sentences.append("A formula will do.")
        return " ".join(sentences)

    def _panels(self) -> list[Panel]:
        posed = self.visit.posed
        values = self.visit.values
        if not (isinstance(posed.show, Exhibit) and posed.show.slow):
            return self._quick_panels()

        def keep(drawn: list[Panel] | None, problem: str) -> None:
            self._drawn = (posed, values, [Text(problem)] if drawn is None else drawn)

        drawn_step, drawn_values, drawn = self._drawn
        if drawn_step is not posed or drawn_values != values:
            self.catch_up(lambda: panels(posed, values), keep)
        return drawn if drawn_step is posed else []

    def _quick_panels(self) -> list[Panel]:
        """A teacher's exhibit that cannot be drawn says so in its place, and the lesson goes on."""
        visit = self.visit
        try:
            return panels(visit.posed, visit.values, self.line.value, visit.turning)
        except AntiquizError as error:
            return [Text(str(error))]


class AskingScreen(InLesson):
    """A step in which the learner asks the qubit, with a card for each move."""

    AUTO_FOCUS = "Cards"
    BINDINGS = [
        Binding("enter", "go_on", GO_ON, tooltip="Go on"),
        Binding("tab", "tip", "tip", tooltip="A tip"),
    ]

    def __init__(self, learner: Learner, visit: LessonVisit, questions: Questions) -> None:
        super().__init__()
        self.asking = Asking(questions, visit.seed_of_rounds)
        self.learner = learner
        self.visit = visit
        self._shown = BATCH
        """How many rounds of the latest batch the animation has reached."""
        self._tip = ""
        self._picture = DrawingView()
        self._happened = TextView(id="happened")
        self._cards = Cards(self._take_card)

    def body(self) -> Iterable[Widget]:
        posed = self.visit.posed
        yield in_frame(TextView(posed.wording(), id="task"), posed.step.title)
        yield Horizontal(self._picture, self._happened, id="middle")
        yield self._cards

    # Actions

    def _moves(self) -> dict[str, Callable[[], None]]:
        moves = views.moves(self.asking)
        if self.asking.done and not self.asking.awaits_guess:
            moves[GO_ON] = self.action_go_on
        return moves

    def _take_card(self, key: str) -> None:
        move = list(self._moves().values())[int(key) - 1]
        self._tip = ""
        self._shown = BATCH
        move()
        if move == self.asking.run_batch and self.app.animation_level != "none":
            self._shown = 0
            self.set_timer(FRAME_SECONDS, self._show_more)

    def _show_more(self) -> None:
        self._shown = min(self._shown + ROUNDS_IN_A_FRAME, BATCH)
        self.update()
        if self._shown < BATCH:  # a repeating timer would drop frames on a slow machine
            self.set_timer(FRAME_SECONDS, self._show_more)

    def allowed(self) -> dict[str, bool]:
        done = self.asking.done
        return {"go_on": done, "tip": bool(self.asking.questions.tip) and not done}

    def action_tip(self) -> None:
        self._tip = self.asking.questions.tip

    # What is shown

    def heading(self) -> tuple[str, str]:
        return self.learner.place_of(self.visit), views.SOURCE

    def show(self) -> None:
        asking = self.asking
        asked = asking.round
        question = asked.question if asked else asking.learned
        true = asked.input if asked and not asking.awaits_guess else None
        self._picture.show(views.compass(asking.game, question, true))
        self._happened.show(Text("\n").join(self._lines()))
        numbered = enumerate(self._moves(), 1)
        self._cards.show([Face(str(key), name, "open", playable=True) for key, name in numbered])

    def _lines(self) -> list[Text]:
        """The round at hand above the scores, or between rounds the batches in full."""
        asking = self.asking
        lines = []
        if asking.round:
            lines += views.heard(asking, asking.round)
            lines += [*views.result(asking, asking.round), Text()]
        for question in asking.questions.measurements:
            if asking.round:
                lines.append(views.tally(asking, question))
            elif question in asking.batches:
                shown = self._shown if question is asking.learned else BATCH
                lines += [*views.batch(asking, question, shown), Text()]
            else:
                lines += [views.tally(asking, question), Text()]
        return lines

    def prompt(self) -> str | Text:
        if self._tip:
            return f"Tip: {self._tip}"
        if self._shown < BATCH:
            return " "
        advice = views.advice(self.asking)
        if self.asking.done and not self.asking.round:
            return Text(f"{advice} Press Enter to go on.".strip(), GOOD)
        if self.asking.round or self.asking.batches:
            return advice
        return f"{advice} Press a card's number, or click it."

"""A lesson: steps to read, turn and answer, and rounds of the game in between."""

from collections.abc import Iterable

from rich.text import Text
from textual.widget import Widget

from ..course.answers import StrategyTable
from ..course.learner import Learner
from ..course.question import PosedStep
from ..course.shows import Exhibit, Rounds
from ..course.visit import LessonVisit, panels
from ..errors import AntiquizError
from ..play.round import Phase
from ..play.session import Session
from ..views.panels import Panel
from ..views.phrases import counted
from .page import ARROWS, Keys, Page, TextView, stops
from .play import RoundScreen
from .steering import source_line
from .step import StepScreen

MOVES = [("PgUp", "back"), ("PgDn", "skip"), ("F1", "help"), ("Esc", "home")]


def lesson_screen(learner: Learner, visit: LessonVisit) -> Page:
    if isinstance(rounds := visit.posed.show, Rounds):
        return RoundsScreen(learner, visit, rounds, learner.session_for(visit, rounds))
    return LessonScreen(learner, visit)


def _title(learner: Learner, visit: LessonVisit) -> str:
    steps = visit.lesson.steps
    dots = "".join(
        "◆" if i == visit.index else "●" if s.key in visit.progress.done else "○"
        for i, s in enumerate(steps)
    )
    return f"Lesson {learner.course.index(visit.lesson) + 1} · {visit.lesson.title}  {dots}"


def _follow(page: Page, learner: Learner, visit: LessonVisit) -> bool:
    """Leave this screen if the walk has moved on to what it cannot show."""
    if visit.finished:
        page.shell.news = learner.farewell(visit.lesson)
        page.shell.back()
    elif isinstance(page, RoundsScreen) or isinstance(visit.posed.show, Rounds):
        page.app.switch_screen(lesson_screen(learner, visit))
    else:
        return False
    return True


class LessonScreen(StepScreen):
    def __init__(self, learner: Learner, visit: LessonVisit) -> None:
        super().__init__()
        self.learner, self.visit = learner, visit
        self._left = False
        self._slow: tuple[object, float, list[Panel]] = (None, 0, [])
        """The step and the dial's value last worked out in the background, and the result."""

    def press(self, key: str) -> bool:
        visit, before = self.visit, self.visit.posed
        if key == "enter" and visit.open:
            visit.answer(self.line.value)
            # What could not be read stays on the line, to be mended.
            if not isinstance(before.answer, StrategyTable) and not visit.heard.objection:
                self.line.value = ""
        elif key == "enter":
            visit.advance()
        elif key in ARROWS and visit.dial:
            visit.turn(stops(key, visit.dial.leap))
        elif key == "tab":
            visit.tip()
        elif key == "ctrl+r":
            visit.retry()
        elif key in ("pageup", "pagedown"):
            visit.move(1 if key == "pagedown" else -1)
        else:
            return key != "q" and super().press(
                key
            )  # a q here is more likely typing than a wish to quit
        if visit.posed is not before or visit.finished:
            self.line.value = ""
            self._left = _follow(self, self.learner, visit)
        return True

    def update(self) -> None:
        if not self._left:
            super().update()

    def _panels(self) -> list[Panel]:
        posed, value = self.visit.posed, self.visit.value
        if not (isinstance(posed.show, Exhibit) and posed.show.slow):
            return _drawn(posed, value, self.line.value)
        if self._slow[0] is not posed or self._slow[1] != value:
            self.wait_for(
                "Working…",
                lambda: (posed, value, _drawn(posed, value)),
                lambda r: setattr(self, "_slow", r),
            )
        return self._slow[2] if self._slow[0] is posed else []

    def show(self) -> tuple[str, str, Keys]:
        visit, posed = self.visit, self.visit.posed
        self.show_step(
            posed.step.title, posed.wording(), self._panels(), visit.feedback, visit.open
        )
        self.show_reading(posed.answer)
        keys = [("Enter", "answer" if visit.open else "try again" if visit.again else "go on")]
        keys += [("←→", "turn")] * bool(visit.dial) + [("Tab", "tip")] * bool(
            visit.open and posed.question
        )
        keys += [("^R", "new numbers")] * bool(
            posed.parameters and not visit.dial and not visit.again
        )
        if visit.open and posed.answer:
            self.line.placeholder = (
                "turn with ← → (Shift: faster), then press Enter"
                if visit.dial_answers
                else f"type {posed.answer.form}"
            )
        if visit.open:
            prompt = (
                f"← and → change {visit.dial.name}."
                if visit.dial and not visit.dial_answers
                else ""
            )
        elif visit.again:
            prompt = "Press Enter to try one with fresh numbers."
        else:
            prompt = (
                f"← and → change {visit.dial.name}. Enter goes on."
                if visit.dial and not posed.answer
                else "Press Enter to go on."
            )
        return _title(self.learner, visit), prompt, [keys + MOVES]


def _drawn(posed: PosedStep, value: float, typed: str = "") -> list[Panel]:
    """A teacher's exhibit that cannot be drawn says so in its place, and the lesson goes on."""
    try:
        return panels(posed, value, typed)
    except AntiquizError as error:
        return [Text(str(error))]


class RoundsScreen(RoundScreen):
    def __init__(
        self, learner: Learner, visit: LessonVisit, rounds: Rounds, session: Session
    ) -> None:
        super().__init__(session)
        self.learner, self.visit, self.count, self.posed = learner, visit, rounds.count, visit.posed
        self._intro = TextView(id="intro")

    def body(self) -> Iterable[Widget]:
        yield self._intro
        yield from super().body()

    @property
    def played_out(self) -> bool:
        return self.session.finished

    def press(self, key: str) -> bool:
        if key == "enter" and self.played_out:
            self.visit.advance()
        elif key in ("pageup", "pagedown"):
            self.visit.move(1 if key == "pagedown" else -1)
        else:
            return super().press(key)
        return _follow(self, self.learner, self.visit)

    def show(self) -> tuple[Text, str, Keys]:
        prompt, keys = self.show_round()
        self._intro.show(self.posed.wording())
        if self.played_out:
            prompt, keys = (
                f"That was {counted(self.count, 'round')}. Press Enter to go on.",
                [("Enter", "go on")],
            )
        else:
            number = self.session.rounds_played
            if self.session.phase != Phase.RESULT:
                number += 1
            prompt = f"Round {number} of {self.count}. {prompt}"
        title = Text.assemble(_title(self.learner, self.visit), "\n", source_line(self.session))
        return (
            title,
            prompt,
            [[key for key in keys if key[0] not in ("x", "Tab", "s", "a")] + MOVES],
        )

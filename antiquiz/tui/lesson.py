"""A lesson: steps to read, turn and answer, and rounds of the game in between."""

from collections.abc import Iterable

from rich.text import Text
from textual.widget import Widget

from ..core.errors import AntiquizError
from ..course.answers import Grid
from ..course.exhibits import Exhibit, Rounds
from ..course.question import Posed
from ..course.school import School
from ..course.walk import Walk, panels
from ..devices.session import Session
from ..views.panels import Panel, counted
from .page import ARROWS, Keys, Page, Words, stops
from .play import RoundScreen
from .steering import source_line
from .step import StepScreen
from .timeline import MEASURE, RESULT

MOVES = [("PgUp", "back"), ("PgDn", "skip"), ("F1", "help"), ("Esc", "home")]


def lesson_screen(school: School, walk: Walk) -> Page:
    if isinstance(rounds := walk.posed.show, Rounds):
        return RoundsScreen(school, walk, rounds, school.session_for(walk, rounds))
    return LessonScreen(school, walk)


def _title(school: School, walk: Walk) -> str:
    steps = walk.lesson.steps
    dots = "".join(
        "◆" if i == walk.index else "●" if s.key in walk.progress.done else "○"
        for i, s in enumerate(steps)
    )
    return f"Lesson {school.course.index(walk.lesson) + 1} · {walk.lesson.title}  {dots}"


def _follow(page: Page, school: School, walk: Walk) -> bool:
    """Leave this screen if the walk has moved on to what it cannot show."""
    if walk.finished:
        page.shell.news = school.farewell(walk.lesson)
        page.shell.back()
    elif isinstance(page, RoundsScreen) or isinstance(walk.posed.show, Rounds):
        page.app.switch_screen(lesson_screen(school, walk))
    else:
        return False
    return True


class LessonScreen(StepScreen):
    def __init__(self, school: School, walk: Walk) -> None:
        super().__init__()
        self.school, self.walk = school, walk
        self._left = False
        self._slow: tuple[object, float, list[Panel]] = (None, 0, [])
        """The step and the dial's value that were last worked out off the UI thread, and the result."""

    def press(self, key: str) -> bool:
        walk, before = self.walk, self.walk.posed
        if key == "enter" and walk.open:
            walk.answer(self.line.value)
            # What could not be read stays on the line, to be mended.
            if not isinstance(before.answer, Grid) and not walk.heard.objection:
                self.line.value = ""
        elif key == "enter":
            walk.advance()
        elif key in ARROWS and walk.dial:
            walk.turn(stops(key, walk.dial.leap))
        elif key == "tab":
            walk.tip()
        elif key == "ctrl+r":
            walk.retry()
        elif key in ("pageup", "pagedown"):
            walk.move(1 if key == "pagedown" else -1)
        else:
            return key != "q" and super().press(
                key
            )  # a q here is more likely typing than a wish to quit
        if walk.posed is not before or walk.finished:
            self.line.value = ""
            self._left = _follow(self, self.school, walk)
        return True

    def update(self) -> None:
        if not self._left:
            super().update()

    def _panels(self) -> list[Panel]:
        posed, value = self.walk.posed, self.walk.value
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
        walk, posed = self.walk, self.walk.posed
        self.show_step(posed.step.title, posed.wording(), self._panels(), walk.feedback, walk.open)
        self.show_reading(posed.answer)
        keys = [("Enter", "answer" if walk.open else "try again" if walk.again else "go on")]
        keys += [("←→", "turn")] * bool(walk.dial) + [("Tab", "tip")] * bool(
            walk.open and posed.question
        )
        keys += [("^R", "new numbers")] * bool(
            posed.parameters and not walk.dial and not walk.again
        )
        if walk.open and posed.answer:
            self.line.placeholder = (
                "turn with ← → (Shift: faster), then press Enter"
                if walk.dial_answers
                else f"type {posed.answer.form}"
            )
        if walk.open:
            prompt = (
                f"← and → change {walk.dial.name}." if walk.dial and not walk.dial_answers else ""
            )
        elif walk.again:
            prompt = "Press Enter to try one with fresh numbers."
        else:
            prompt = (
                f"← and → change {walk.dial.name}. Enter goes on."
                if walk.dial and not posed.answer
                else "Press Enter to go on."
            )
        return _title(self.school, walk), prompt, [keys + MOVES]


def _drawn(posed: Posed, value: float, typed: str = "") -> list[Panel]:
    """A teacher's exhibit that cannot be drawn says so in its place, and the lesson goes on."""
    try:
        return panels(posed, value, typed)
    except AntiquizError as error:
        return [Text(str(error))]


class RoundsScreen(RoundScreen):
    def __init__(self, school: School, walk: Walk, rounds: Rounds, session: Session) -> None:
        super().__init__(session, rounds.free, game_too=False)
        self.school, self.walk, self.count, self.posed = school, walk, rounds.count, walk.posed
        self._intro = Words(id="intro")

    def body(self) -> Iterable[Widget]:
        yield self._intro
        yield from super().body()

    @property
    def played_out(self) -> bool:
        return len(self.session.match.rounds) >= self.count and self.step in (MEASURE, RESULT)

    def press(self, key: str) -> bool:
        if key == "enter" and self.played_out:
            self.walk.advance()
        elif key in ("pageup", "pagedown"):
            self.walk.move(1 if key == "pagedown" else -1)
        else:
            return super().press(key)
        return _follow(self, self.school, self.walk)

    def show(self) -> tuple[Text, str, Keys]:
        prompt, keys = self.show_round()
        self._intro.show(self.posed.wording())
        if self.played_out:
            prompt, keys = (
                f"That was {counted(self.count, 'round')}. Press Enter to go on.",
                [("Enter", "go on")],
            )
        else:
            prompt = f"Round {len(self.session.match.rounds) + (self.step != RESULT)} of {self.count}. {prompt}"
        title = Text.assemble(_title(self.school, self.walk), "\n", source_line(self.session))
        return (
            title,
            prompt,
            [[key for key in keys if key[0] not in ("x", "Tab", "s", "a")] + MOVES],
        )

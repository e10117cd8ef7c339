"""The first screen: the course, where you are in it, and the way to free play."""

from collections.abc import Iterable

from rich.text import Text
from textual.widget import Widget

from ..course.learner import Learner
from ..views.panels import FAINT, GOOD
from .page import Keys, Page, Scroll, TextView, clickable

PITCH = "Measure a qubit. Then hear a hint. Then guess.\n"
TWIST = "Knowing that the hint will come can change which measurement is best.\n"


class HomeScreen(Page):
    """The other screens are imported when they are first opened, to keep the start quick."""

    def __init__(self, learner: Learner) -> None:
        super().__init__()
        self.learner, self._at, self._list = learner, 0, TextView()
        self._scroll = Scroll(self._list, id="course")

    def body(self) -> Iterable[Widget]:
        yield self._scroll

    def on_screen_resume(self) -> None:
        course = self.learner.course
        self._at = course.index(self.learner.progress.next_lesson(course) or course[0])

    def press(self, key: str) -> bool:
        learner, self.shell.news = self.learner, ""
        if key.isdecimal() and (int(key) or 10) <= len(learner.course):
            self._at, key = (int(key) or 10) - 1, "enter"
        if key == "enter":
            from .lesson import lesson_screen  # imported here to save start-up time

            self.app.push_screen(lesson_screen(learner, learner.visit(learner.course[self._at])))
        elif key == "p":
            from .play import PlayScreen  # imported here to save start-up time

            self.app.push_screen(PlayScreen(learner.session))
        elif key == "l":
            from .lab import LabScreen  # imported here to save start-up time

            self.app.push_screen(LabScreen(learner.session))
        elif key == "r":
            from .dialogs import Menu  # imported here to save start-up time

            menu = Menu(
                "Reset your progress?",
                "Every lesson starts afresh.",
                {"n": "No, keep it", "y": "Yes, reset"},
            )
            self.app.push_screen(
                menu, lambda key: learner.progress.reset(learner.course) if key == "y" else None
            )
        elif key in ("up", "down"):
            self._at = (self._at + (1 if key == "down" else -1)) % len(learner.course)
            self._scroll.scroll_to(y=self._at + 8 - self._scroll.size.height, animate=False)
        elif key != "escape":
            return super().press(key)
        return True

    def show(self) -> tuple[str, str, Keys]:
        course, progress = self.learner.course, self.learner.progress
        lines = [Text(), Text.assemble((PITCH, "bold"), TWIST)]
        for place, lesson in enumerate(course):
            done, steps, marked = progress.count(lesson), len(lesson.steps), place == self._at
            name = Text(
                f"{'▶' if marked else ' '} {place + 1:>2}  {lesson.title}", "bold blue" * marked
            )
            name.truncate(44, overflow="ellipsis", pad=True)
            dots = Text.assemble(
                ("●" * done, GOOD), ("○" * (steps - done), FAINT), " done" * (done == steps)
            )
            lines.append(clickable(Text.assemble(name, dots), str(place + 1)))
        lines += [
            Text(),
            Text(course[self._at].summary, "italic"),
            Text(),
            Text(self.shell.news, f"bold {GOOD}"),
        ]
        self._list.show(Text("\n").join(lines))
        done = progress.count(course[self._at])
        verb = (
            "start" if not done else "continue" if done < len(course[self._at].steps) else "repeat"
        )
        keys = [
            ("Enter", verb),
            ("↑↓", "lesson"),
            ("p", "play"),
            ("l", "lab"),
            ("r", "reset"),
            ("?", "help"),
            ("q", "quit"),
        ]
        return (
            "antiquiz",
            f"Press Enter to {verb} lesson {self._at + 1}, or p to play the game now.",
            [keys],
        )

"""Homework in the app. Answers are saved as they are typed in, and never marked here."""

from rich.text import Text

from ..classroom.assignment import GAME
from ..classroom.handin import Quiz
from ..course.visit import panels
from ..views.phrases import printable
from .page import Keys
from .step import StepScreen


class QuizScreen(StepScreen):
    """`index` runs from -1, the introduction, to one past the last question, the summary."""

    def __init__(self, quiz: Quiz) -> None:
        super().__init__()
        self.quiz, self.index, self.objection = quiz, -1, ""

    @property
    def asking(self) -> bool:
        return 0 <= self.index < len(self.quiz.questions)

    @property
    def _changed(self) -> bool:
        return self.line.value != printable(self.quiz.answers[self.index])

    def press(self, key: str) -> bool:
        quiz, end = self.quiz, len(self.quiz.questions)
        if key not in ("enter", "pageup", "pagedown"):
            return super().press(key)
        typed = self.line.value
        # Paging past a saved answer leaves it as it is, even one that came in unreadable.
        if self.asking and typed.strip() and (key == "enter" or self._changed):
            self.objection = quiz.echo(self.index, typed).objection
            if self.objection:
                return True
            quiz.answer(self.index, typed)
        if key != "enter":
            self.index = min(max(self.index + (1 if key == "pagedown" else -1), -1), end)
        elif self.index == end:
            self.app.exit()
        else:
            self.index = next((index for index in quiz.open if index > self.index), end)
        self.objection, self.line.value = (
            "",
            printable(quiz.answers[self.index]) if self.asking else "",
        )
        self.line.cursor_position = len(self.line.value)
        return True

    def show(self) -> tuple[str, str, Keys]:
        quiz, count = self.quiz, len(self.quiz.questions)
        if self.asking:
            posed = quiz.questions[self.index]
            title = f"Question {self.index + 1} of {count}: {posed.step.title}"
            self.show_step(title, posed.wording(), panels(posed), Text(self.objection), True)
            self.show_reading(posed.answer)
            self.line.placeholder = f"type {posed.answer.form}" if posed.answer else ""
            prompt, does = "", "save"
        elif self.index < 0:
            saving = "Each answer is saved as you go, and you can change it."
            words = f"{GAME}\n\n{saving} Your teacher marks them."
            self.show_step(f"{count} questions", Text(words), [], Text(), False)
            prompt, does = "Press Enter to begin, or to go on where you stopped.", "begin"
        else:
            self.show_step("Your answers", Text(quiz.summary), [quiz.table()], Text(), False)
            prompt, does = "Press Enter to finish, or PgUp to change an answer.", "finish"
        keys = [
            ("Enter", does),
            ("PgUp", "back"),
            ("PgDn", "skip"),
            ("F1", "help"),
            ("Esc", "quit"),
        ]
        return f"Quiz {quiz.assignment.code} · {quiz.name}", prompt, [keys]

"""Homework in the app. Answers are saved as they are typed in, and never marked here."""

from rich.text import Text
from textual.binding import Binding

from ..course.visit import panels
from ..files.keeper import Keeper
from ..render.panels import FAINT
from ..render.phrases import printable
from ..tui.screens.step import StepScreen
from ..views.outline import outline
from .handin import Quiz

INTRODUCTION = -1


class QuizScreen(StepScreen):
    """`index` runs from the INTRODUCTION to one past the last question, which is the summary."""

    BINDINGS = [
        Binding("enter", "begin", "begin", tooltip="Begin, or go on where you stopped"),
        Binding("enter", "save", "save", tooltip="Save this answer"),
        Binding("enter", "finish", "finish", tooltip="Finish"),
        Binding("pageup", "move(-1)", "previous", priority=True, tooltip="The question before"),
        Binding("pagedown", "move(1)", "skip", priority=True, tooltip="The next question"),
        Binding("escape", "app.quit", "quit", tooltip="Quit"),
    ]

    def __init__(self, quiz: Quiz) -> None:
        super().__init__()
        self.quiz = quiz
        self.index = INTRODUCTION
        self.summary = len(quiz.questions)
        self.objection = ""

    @property
    def asking(self) -> bool:
        return INTRODUCTION < self.index < self.summary

    # Actions

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        allowed = {
            "begin": self.index == INTRODUCTION,
            "save": self.asking,
            "finish": self.index == self.summary,
        }
        if action in allowed:
            return allowed[action]
        return super().check_action(action, parameters)

    def action_begin(self) -> None:
        self._go_to_next_open()

    def action_save(self) -> None:
        self.submit()

    def submit(self) -> None:
        if self._saved():
            self._go_to_next_open()

    def action_finish(self) -> None:
        self.app.exit()

    def action_move(self, by: int) -> None:
        # Paging past a saved answer leaves it as it is, even one that came in unreadable.
        changed = self.asking and self.line.value != printable(self.quiz.answers[self.index])
        if changed and not self._saved():
            return
        self._go_to(min(max(self.index + by, INTRODUCTION), self.summary))

    def _saved(self) -> bool:
        """Save the line, unless it cannot be read. An empty line changes nothing."""
        typed = self.line.value
        if not typed.strip():
            return True
        self.objection = self.quiz.echo(self.index, typed).objection
        if self.objection:
            return False
        self.quiz.answer(self.index, typed)
        return True

    def _go_to_next_open(self) -> None:
        later = [index for index in self.quiz.open if index > self.index]
        self._go_to(min(later, default=self.summary))

    def _go_to(self, index: int) -> None:
        self.index = index
        self.objection = ""
        self.clear_question()
        if self.asking:
            self.line.write(printable(self.quiz.answers[index]))

    # What is shown

    def heading(self) -> tuple[str, str]:
        return f"Quiz {self.quiz.assignment.code} · {self.quiz.name}", ""

    def show(self) -> None:
        quiz = self.quiz
        if self.asking:
            posed = quiz.questions[self.index]
            title = f"Question {self.index + 1} of {len(quiz.questions)}: {posed.step.title}"
            self.show_question(title, posed.text, posed.answer, asks=True)
            self.show_exhibit(panels(posed))
        elif self.index == INTRODUCTION:
            saving = "Each answer is saved as you go, and you can change it."
            words = Text(f"{quiz.assignment.introduction}\n\n{saving} Your teacher marks them.")
            self.show_question(f"{len(quiz.questions)} questions", words, None, asks=False)
            self.show_exhibit([])
        else:
            self.show_question("Your answers", Text(quiz.summary), None, asks=False)
            self.show_exhibit([quiz.table()])
        kept = f"You can quit at any time. {Keeper.current.to_go_on} to come back to your answers."
        note = quiz.assignment.introduction if self.asking else kept
        self.show_notes([Text(note, FAINT)])
        self.show_reply(Text(self.objection))
        titles = [posed.step.title for posed in quiz.questions]
        answered = [index not in quiz.open for index in range(len(titles))]
        self.show_outline("Answered", outline(titles, answered, self.index))

    def prompt(self) -> str:
        if self.asking:
            answer = self.quiz.questions[self.index].answer
            return f"Type {answer.form}." if answer else ""
        if self.index == INTRODUCTION:
            return "Press Enter to begin, or to go on where you stopped."
        return "Press Enter to finish, or PgUp to change an answer."

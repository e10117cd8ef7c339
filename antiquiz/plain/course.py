"""The course as lines of text. A LessonVisit has the rules; this prints it and passes lines on."""

import sys
from contextlib import suppress

from ..course.answers import StrategyTable
from ..course.exhibit import Rounds
from ..course.learner import FINAL_TEST, REVIEW, Learner
from ..course.lesson import Lesson
from ..course.visit import LessonVisit, panels
from ..errors import DiskError, InputError
from ..files.shell import argument
from ..formulas.readings import read
from ..formulas.typed import LARGE_AMOUNT
from ..play.asking import Asking, Questions
from ..render.panels import Table
from ..render.phrases import counted
from ..views import asking as views
from .commands import Quit
from .game import lesson_rounds
from .terminal import ask, say, warn

STEP_HELP = "At any step you can type tip, retry (new numbers), back, skip or quit."


def contents(learner: Learner) -> None:
    rows = []
    for number, lesson in enumerate(learner.lessons, 0 if learner.opening else 1):
        done = f"{learner.progress.count(lesson)} of {len(lesson.steps)}"
        rows.append([str(number), lesson.title, done, str(lesson.minutes)])
    say(Table("", ["", "lesson", "steps done", "minutes"], rows, words=True))
    _mention_review(learner)
    if learner.has_test:
        score = learner.review.test_score(learner.course) or "not taken"
        say(f"Final test: {score}. `{_command(learner, FINAL_TEST)}` starts it.")


def _command(learner: Learner, entry: Lesson) -> str:
    if learner.folder:
        return f"antiquiz learn {entry.key} --lessons {argument(learner.folder)}"
    return f"antiquiz learn {entry.key}"


def _mention_review(learner: Learner) -> None:
    if learner.to_review():
        say(f"{learner.to_review()} `{_command(learner, REVIEW)}` starts it.")


def study(learner: Learner, lesson: Lesson, yes: bool) -> None:
    """This lesson, and then the unfinished ones. `yes` agrees beforehand to a job on hardware."""
    say(STEP_HELP)
    with suppress(EOFError):
        while True:
            _take_lesson(learner, lesson, yes)
            following = learner.next_up()
            if following is None or following is lesson is FINAL_TEST:
                return
            typed = ask(f'Enter opens "{following.title}"; quit stops:')
            if typed.strip():
                return
            lesson = following


def _take_lesson(learner: Learner, lesson: Lesson, yes: bool) -> None:
    visit = learner.visit(lesson)
    name = learner.name_of(lesson)
    say("", f"{name}: {lesson.title}" if name else lesson.title)
    while not visit.finished:
        posed = visit.posed
        say("", f"Step {visit.index + 1} of {len(visit.lesson.steps)}: {posed.step.title}")
        say(posed.wording())
        if isinstance(posed.show, Rounds):
            _take_rounds(learner, visit, posed.show, yes)
        elif isinstance(posed.show, Questions):
            _take_questions(visit, posed.show)
        else:
            _take_step(visit)
    say("", learner.farewell(lesson))
    if name:
        _mention_review(learner)


def _take_rounds(learner: Learner, visit: LessonVisit, rounds: Rounds, yes: bool) -> None:
    how_many = counted(rounds.count, "round")
    typed = ask(f"Enter starts {how_many}:")
    if _obey_if_command(visit, typed):
        return
    lesson_rounds(learner.session_for(visit, rounds), yes)
    visit.advance()


def _take_questions(visit: LessonVisit, questions: Questions) -> None:
    asking = Asking(questions, visit.seed_of_rounds)
    posed = visit.posed
    say(views.compass(asking.game), f"These are {views.SOURCE}.")
    while visit.posed is posed and not visit.finished:
        moves = views.moves(asking)
        numbered = {str(number): name for number, name in enumerate(moves, 1)}
        offer = "; ".join(f"{number} {name}" for number, name in numbered.items())
        if asking.done:
            offer += "; Enter goes on"
        typed = ask(f"{views.advice(asking)} ({offer}):".strip()).strip()
        name = numbered.get(typed, typed)
        if name in moves:
            moves[name]()
            _say_asked(asking)
        elif not typed and asking.done:
            visit.advance()
        elif typed.lower() == "tip" and questions.tip:
            say(questions.tip)
        elif not _obey_if_command(visit, typed):
            say("Type one of the numbers.")


def _say_asked(asking: Asking) -> None:
    if asking.round is None:
        say(*(views.tally(asking, question) for question in asking.batches))
    elif asking.awaits_guess:
        say(*views.heard(asking, asking.round))
    else:
        say(*views.result(asking, asking.round))


def _take_step(visit: LessonVisit) -> None:
    """Take lines until the visit moves to another step, or to fresh numbers for this one."""
    posed = visit.posed
    _say_exhibit(visit)
    if visit.dial:
        how = f"by typing + or -, or `turn` and a value, like `turn {visit.value:g}`"
        say(f"Here you change {visit.dial.name} {how}.")
    if len(visit.dials) > 1:
        all_values = " ".join(f"{value:g}" for value in visit.values)
        say(f"`next` takes the next one, and `turn {all_values}` sets them all.")
    if visit.saves_as:
        say(f"Type `save` to keep this code as {visit.saves_as}.")
    while visit.posed is posed and not visit.finished:
        typed = ask(_prompt(visit))
        if _obey_if_command(visit, typed):
            continue
        if visit.open:
            _answer(visit, typed)
        else:
            visit.advance()


def _say_exhibit(visit: LessonVisit) -> None:
    say(*panels(visit.posed, visit.values, turning=visit.turning))


def _prompt(visit: LessonVisit) -> str:
    answer = visit.posed.answer
    if visit.open and answer:
        if visit.dial_answers:
            return f"Answer ({answer.form}; Enter gives {visit.value:g}):"
        return f"Answer ({answer.form}):"
    if visit.again and visit.owed:
        return f"{visit.still_owed} Enter brings fresh numbers:"
    if visit.again:
        return "Enter tries one with fresh numbers:"
    return "Enter goes on:"


def _answer(visit: LessonVisit, typed: str) -> None:
    # Only a person can be asked what they meant. A pipe's next line is for the next prompt.
    visit.answer(typed, can_ask=sys.stdin.isatty())
    answer = visit.posed.answer
    if isinstance(answer, StrategyTable):
        say(answer.table(typed))
    elif visit.heard.value or visit.how_read:
        if visit.heard.ambiguous:
            warn(visit.heard.objection)
        say(visit.how_read or f"Read as {visit.heard.in_full}")
    say(visit.feedback)


def _obey_if_command(visit: LessonVisit, typed: str) -> bool:
    """Carry the line out if it is a command, and say whether it was one."""
    match typed.lower().split():
        case ["quit" | "q" | "exit"]:
            raise Quit
        case ["tip" | "hint" | "?"]:
            visit.tip()
            say(visit.feedback or "This step has no tips.")
        case ["help"]:
            say(STEP_HELP)
        case ["save"] if visit.saves_as:
            _save(visit)
        case ["retry" | "back"] if not visit.gives_help:
            say("In the test each question comes once.")
        case ["retry"]:
            visit.retry()
        case ["skip"]:
            visit.move(1)
        case ["back"]:
            visit.move(-1)
        case ["+"] if visit.dial:
            visit.turn(1)
            _say_exhibit(visit)
        case ["-"] if visit.dial:
            visit.turn(-1)
            _say_exhibit(visit)
        case ["turn", number] if visit.dial:
            _turn_to(visit, [number])
        case ["turn", *numbers] if len(visit.dials) > 1:
            _turn_to(visit, numbers)
        case ["next"] if len(visit.dials) > 1:
            visit.next_dial()
            _say_exhibit(visit)
        case _:
            return False
    return True


def _save(visit: LessonVisit) -> None:
    try:
        visit.save()
        say(visit.feedback)
    except DiskError as error:
        warn(str(error))


def _turn_to(visit: LessonVisit, numbers: list[str]) -> None:
    """One number is for the dial that is being turned. Several are for all the dials."""
    try:
        values = tuple(read(number, LARGE_AMOUNT).value for number in numbers)
        if len(values) == 1:
            visit.turn_to(values[0])
        else:
            visit.turn_all_to(values)
        _say_exhibit(visit)
    except InputError as error:
        warn(str(error))

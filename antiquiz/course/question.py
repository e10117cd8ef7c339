"""A step with its numbers drawn: its text, its exhibit, and a question that marks answers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ..core.paper import STATES
from ..core.tolerances import TIE
from ..errors import InputError, located
from ..formulas.evaluator import finite
from ..formulas.readings import MOST_SHOWN
from ..formulas.statements import Contradiction
from ..render.wording import Wording
from .answers import HALF_A_HUNDREDTH, PLAIN_NUMBER, WITHIN, Answer, Numeric, Pick, StrategyTable
from .draws import Draw, as_text
from .exhibit import Exhibit, Show
from .lesson import QUESTIONS, Setting, Step
from .vocabulary.registry import in_degrees

TRY_AGAIN = "Have another go, or take a tip."


@dataclass(frozen=True)
class Wrong:
    """A wrong answer that the lesson's author foresaw."""

    value: Any
    misconception: str
    """Its name in a teacher's report."""
    reply: str
    """What the learner is told."""
    place: str


@dataclass(frozen=True)
class Mark:
    right: bool
    reply: str
    misconception: str = ""
    read_as: str = ""
    """How the answer was read, where that may explain the mark. Otherwise empty."""
    value: float | None = None
    """The number that was marked."""
    chosen: str = ""
    """The same in words, if it had to be chosen among several readings."""


ROUNDED_TOO_EARLY = Mark(
    False, "Close, but two decimals leave it open. Give three.", "Rounds too early"
)


@dataclass(frozen=True)
class Question:
    answer: Answer
    """The kind of answer that is wanted."""
    right: tuple[Any, ...]
    """Each of these values is right."""
    accept: Callable[[Any], bool]
    """Whether some other value is right too."""
    wrong: tuple[Wrong, ...]
    otherwise: str
    """The reply to a wrong answer that is not among `wrong`."""
    tips: tuple[str, ...]
    solution: str

    @property
    def model(self) -> str:
        """A right answer, as one would type it."""
        return self.answer.write(self.right[0])

    def mark(self, typed: str) -> Mark:
        """Raises InputError if the answer cannot be read."""
        if isinstance(self.answer, Numeric):
            return self._mark_readings(self.answer, typed)
        given = self.answer.read(typed)
        mark = self._mark_value(given)
        words = given if isinstance(given, str) else self.answer.write(given)
        if mark.right or words == typed.strip() or PLAIN_NUMBER.fullmatch(typed):
            return mark
        return replace(mark, read_as=words)

    def _mark_readings(self, answer: Numeric, typed: str) -> Mark:
        """Any fair reading may be right.

        But an unusual one does not count beside a foreseen mistake, or one could bet on both.
        """
        try:
            readings = answer.readings(typed)
        except Contradiction as error:
            return Mark(
                False, "Give one value.", "States two different values", read_as=error.values
            )
        marked = [(reading, self._mark_value(reading.value)) for reading in readings]
        mistakes = [(reading, mark) for reading, mark in marked if mark.misconception]
        right = [(reading, mark) for reading, mark in marked if mark.right]
        if mistakes:
            right = [(reading, mark) for reading, mark in right if not reading.unusual]
        taken, mark = (right or mistakes or marked)[0]

        chosen = taken.shown if taken.question or taken is not readings[0] else ""
        read_as = ""
        if mark.right and chosen:
            read_as = taken.in_full
        elif not mark.right and (chosen or not PLAIN_NUMBER.fullmatch(typed)):
            read_as = ", or ".join(reading.in_full for reading in readings[:MOST_SHOWN])
        return replace(mark, read_as=read_as, value=taken.value, chosen=chosen)

    def _mark_value(self, given: Any) -> Mark:
        answer: Any = self.answer  # Any, since each kind of answer has its own type of value
        report = ""
        if isinstance(answer, StrategyTable):
            report = answer.report(given) + " "

        passes = answer.passes_for if isinstance(answer, Numeric) else answer.same
        if self.accept(given) or any(passes(given, value) for value in self.right):
            return Mark(True, report + self.solution)
        for wrong in self.wrong:
            if answer.same(given, wrong.value):
                return Mark(False, report + wrong.reply, wrong.misconception)
        if isinstance(answer, Numeric):
            return self._mark_as_rounded(answer, given)
        return Mark(False, report + self.otherwise)

    def _mark_as_rounded(self, answer: Numeric, given: float) -> Mark:
        """The number matches nothing, but it may be a known value rounded to two decimals."""
        exact = self.right[0]
        near_wrong = [wrong for wrong in self.wrong if answer.rounds_to(given, wrong.value)]
        if answer.rounds_to(given, exact):
            if near_wrong:
                return ROUNDED_TOO_EARLY
            return Mark(True, self.solution)
        if near_wrong:
            return Mark(False, near_wrong[0].reply, near_wrong[0].misconception)
        needs_three_decimals = answer.within < HALF_A_HUNDREDTH
        if needs_three_decimals and given == round(finite(exact), 2):
            return ROUNDED_TOO_EARLY
        return Mark(False, self.otherwise)


@dataclass(frozen=True)
class PosedStep:
    """A step with its numbers drawn."""

    step: Step
    parameters: dict[str, Any]
    """The values that were drawn, by name."""
    text: str
    """Markdown. To show it, use `wording`."""
    show: Show | None
    question: Question | None
    predictions: dict[str, str]
    """For each prediction on offer, what to say to it."""

    @property
    def answer(self) -> Answer | None:
        """The kind of answer that the step waits for, if it waits for one."""
        if self.predictions:
            return Pick(tuple(self.predictions))
        if self.question:
            return self.question.answer
        return None

    def wording(self) -> Wording:
        """The text, and the numbered choices if there are any."""
        answer = self.answer
        if isinstance(answer, Pick) and answer.phrases:
            return Wording(self.text, answer.among)
        return Wording(self.text)


def pose(step: Step, seed: str) -> PosedStep:
    """Draw the step's numbers from this seed, and work out all its settings with them."""
    drawn = Draw(step, seed)
    show = drawn.read("show", partial(_show, drawn))
    predictions = _predictions(drawn)
    question = _question(drawn)
    with located(step.place):
        text = drawn.filled_markdown(step.text)
    return PosedStep(step, drawn.parameters, text, show, question, predictions)


def _show(drawn: Draw, formula: str) -> Show:
    show = drawn.value(formula)
    if not isinstance(show, Show):
        raise InputError("that is nothing to show. Try circle(paper(90, 1)).")
    if not isinstance(show, Exhibit) and drawn.step.first("predict", *QUESTIONS):
        raise InputError("rounds take the whole step. Ask in the next one.")
    return show


def _predictions(drawn: Draw) -> dict[str, str]:
    predictions = {}
    for setting in drawn.step.all("predict"):
        with located(setting.place):
            option, reply = _parts(setting, "prediction | reply")
            option = drawn.filled(option)
            predictions[option] = drawn.filled(reply)
    return predictions


def _question(drawn: Draw) -> Question | None:
    asked = drawn.step.first(*QUESTIONS)
    if asked is None:
        return None
    answer, right = _answer_and_right_values(drawn, asked)

    wrong = []
    tips = []
    for setting in drawn.step.all("wrong", "tip"):
        with located(setting.place):
            if setting.key == "tip":
                tips.append(drawn.filled(setting.value))
            else:
                wrong.append(_wrong(drawn, setting, answer))

    usual_reply = "" if isinstance(answer, StrategyTable) else TRY_AGAIN  # a table has its report
    otherwise = drawn.read("otherwise", drawn.filled, usual_reply)
    solution = drawn.read("solution", drawn.filled)
    accept = partial(_is_accepted, drawn, answer)
    return Question(answer, right, accept, tuple(wrong), otherwise, tuple(tips), solution)


def _answer_and_right_values(drawn: Draw, asked: Setting) -> tuple[Answer, tuple[Any, ...]]:
    value_of = partial(_in_unit_of_answer, drawn)
    value = drawn.read(asked.key, value_of)
    among = drawn.read("among", value_of, STATES)
    within = drawn.read("within", value_of, WITHIN.get(asked.key))
    right = value if isinstance(value, tuple) else (value,)

    answer: Answer
    with located(asked.place):
        if asked.key == "table" and isinstance(value, StrategyTable):
            answer = value
            right = (value.model,)
        elif asked.key == "pick" and isinstance(among, tuple) and among:
            answer = Pick(tuple(as_text(option) for option in among))
        elif asked.key in WITHIN and isinstance(within, float) and within > 0:
            lenient = asked.key == "chance" and not drawn.step.first("within")
            answer = Numeric(asked.key, within, lenient)
        else:
            raise InputError(
                "`table` takes strategy(...), `among` a list, and `within` a positive number."
            )
        for right_value in right or (None,):  # an empty list is refused as a missing value is
            _require_writable(answer, right_value)
            if asked.key == "chance" and not -TIE < finite(right_value) < 1 + TIE:
                remedy = "Divide by 100, or ask for a `number`."
                raise InputError(f"a chance is from 0 to 1, but this is {right_value:g}. {remedy}")
    return answer, right


def _wrong(drawn: Draw, setting: Setting, answer: Answer) -> Wrong:
    formula, misconception, reply = _parts(setting, "formula | misconception | reply")
    value = _in_unit_of_answer(drawn, formula)
    reply = drawn.filled(reply)
    _require_writable(answer, value)
    return Wrong(value, misconception, reply, setting.place)


def _is_accepted(drawn: Draw, answer: Answer, given: Any) -> bool:
    """A table is right if each cell has a best guess. Other answers may pass by `accept:`."""
    if isinstance(answer, StrategyTable):
        return not answer.faults(given)
    return bool(drawn.read("accept", partial(drawn.value, answer=given), False))


def _in_unit_of_answer(drawn: Draw, formula: str) -> Any:
    """Where the question asks for an angle, the formula pi/3 gives 60."""
    value = drawn.value(formula)
    if drawn.step.first("angle", "axis"):
        return in_degrees(value)
    return value


def _parts(setting: Setting, form: str) -> list[str]:
    """The setting's value, cut at its bars into as many parts as `form` has."""
    bars = form.count("|")
    # Bars with spaces round them come first, so that the bar of a ket such as |0> cuts nothing.
    separator = " | " if setting.value.count(" | ") >= bars else "|"
    parts = [part.strip() for part in setting.value.split(separator, bars)]
    if len(parts) <= bars or "" in parts:
        raise InputError(f"write it as `- {setting.key}: {form}`.")
    return parts


def _require_writable(answer: Answer, value: Any) -> None:
    """Refuse a value that nobody could type as this kind of answer."""
    try:
        answer.write(value)
    except InputError:
        raise
    except (ValueError, TypeError):
        raise InputError(f"the formula must give {answer.form}.") from None

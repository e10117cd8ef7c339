"""A step with its numbers drawn: the text to read, the thing to see, and how to mark an answer."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from rich.text import Text

from ..core.game import Game
from ..core.paper import STATES
from ..errors import InputError, located
from ..formats.numbers.formula import evaluate, finite
from ..views.panels import listed
from .answers import WITHIN, Answer, Grid, Numeric, Pick
from .demonstrations import demonstrations
from .exhibits import EXHIBITS, Exhibit, Rounds
from .functions import FUNCTIONS, game_beside, in_degrees, measurement, taking_degrees
from .lesson import QUESTIONS, Setting, Step

QUOTES = str.maketrans(
    {"“": '"', "”": '"', "„": '"', "‘": "'", "’": "'", "−": "-", "–": "-", "`": ""}
)
COMMON_NAMES = taking_degrees(FUNCTIONS | EXHIBITS)


@dataclass(frozen=True)
class Wrong:
    value: Any
    misconception: str
    reply: str
    place: str


@dataclass(frozen=True)
class Mark:
    right: bool
    reply: str
    misconception: str = ""


@dataclass(frozen=True)
class Question:
    """Any of `right` is right, and so is whatever `accept` passes."""

    answer: Answer
    right: tuple[Any, ...]
    accept: Callable[[Any], bool]
    wrong: tuple[Wrong, ...]
    otherwise: str
    tips: tuple[str, ...]
    solution: str

    @property
    def model(self) -> str:
        """A right answer, as one would type it."""
        return self.answer.write(self.right[0])

    def mark(self, typed: str) -> Mark:
        """Raises InputError if the answer cannot be read."""
        answer: Any = self.answer
        given = answer.read(typed)
        report = answer.report(given) + " " if isinstance(answer, Grid) else ""
        if self.accept(given) or any(answer.same(given, value) for value in self.right):
            return Mark(True, report + self.solution)
        vague = Mark(
            False, "Close, but two decimals leave it open. Give three.", "Rounds too early"
        )
        known = [wrong for wrong in self.wrong if answer.same(given, wrong.value)]
        if isinstance(answer, Numeric) and not known:
            known = [wrong for wrong in self.wrong if answer.rounds_to(given, wrong.value)]
            if answer.rounds_to(given, self.right[0]):
                return vague if known else Mark(True, self.solution)
        if known:
            return Mark(False, report + known[0].reply, known[0].misconception)
        if (
            isinstance(answer, Numeric)
            and answer.within < 0.005
            and given == round(finite(self.right[0]), 2)
        ):
            return vague
        return Mark(False, report + self.otherwise)


@dataclass(frozen=True)
class PosedStep:
    step: Step
    parameters: dict[str, Any]
    text: str
    show: Exhibit | Rounds | None
    question: Question | None
    predictions: dict[str, str]
    """For each prediction on offer, what to say to it."""

    @property
    def answer(self) -> Answer | None:
        if self.predictions:
            return Pick(tuple(self.predictions))
        return self.question.answer if self.question else None

    def wording(self) -> Text:
        """The text, and the numbered choices if there are any."""
        text, answer = emphasised(self.text), self.answer
        if isinstance(answer, Pick) and answer.phrases:
            text.append("\n")
            for number, phrase in enumerate(answer.among, 1):
                text.append(f"\n {number} ", "bold").append(phrase)
        return text


def emphasised(text: str) -> Text:
    """Markdown's *stress*, **terms** and `keys`, and nothing else."""
    parts = re.split(r"(\*\*[^*]+\*\*|(?<![\w)])\*[^*\s][^*]*\*|`[^`]+`)", text)
    styles = ("italic" if re.match(r"\*[^*]", part) else "bold" for part in parts[1::2])
    return Text.assemble(
        *((part.strip("*`"), next(styles)) if i % 2 else part for i, part in enumerate(parts))
    )


def stable_hash(*words: object) -> int:
    """A number that depends on these words alone: not on the machine, nor on any library's generator."""
    return int.from_bytes(hashlib.sha256("\n".join(map(str, words)).encode()).digest()[:8])


def _strategy(game: Game, named: str | float, rows: tuple[str, ...] = ()) -> Grid:
    chosen = measurement(game, named)
    return Grid(game, chosen, rows or chosen.outcomes)


def draw(step: Step, seed: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The step's drawn parameters, and every name that its formulas can use."""
    own = demonstrations(stable_hash(seed, step.key) % 10**9) | {"strategy": _strategy}
    names = COMMON_NAMES | taking_degrees(own)
    names["game"] = partial(game_beside, step.folder)
    parameters = {}
    for setting in step.all("draw", "let"):
        with located(setting.place):
            if not (found := re.fullmatch(r"(\w+) *=(.+)", setting.value.translate(QUOTES))):
                raise InputError(f"write it as `- {setting.key}: name = formula`.")
            name, value = found[1], evaluate(found[2], names)
            if setting.key == "draw":
                if (
                    not isinstance(value, tuple)
                    or not value
                    or not all(isinstance(v, str | float) for v in value)
                ):
                    raise InputError(
                        "draw from a list of numbers or words, like [30, 60] or steps(20, 80, 5)."
                    )
                value = parameters[name] = value[stable_hash(seed, step.key, name) % len(value)]
            names[name] = value
    return parameters, names


def pose(step: Step, seed: str) -> PosedStep:
    parameters, names = draw(step, seed)
    show = None
    if shown := step.first("show"):
        with located(shown.place):
            if not isinstance(show := _value(shown.value, names), Exhibit | Rounds):
                raise InputError("that is nothing to show. Try circle(paper(90, 1)).")
            if isinstance(show, Rounds) and step.first("predict", *QUESTIONS):
                raise InputError("rounds take the whole step. Ask in the next one.")
    predictions = {}
    for setting in step.all("predict"):
        with located(setting.place):
            option, reply = (_filled(part, names) for part in _parts(setting, "prediction | reply"))
            predictions[option] = reply
    asked = step.first(*QUESTIONS)
    question = _question(step, asked, names) if asked else None
    with located(step.place):
        return PosedStep(step, parameters, _filled(step.text, names), show, question, predictions)


def _question(step: Step, asked: Setting, names: dict[str, Any]) -> Question:
    def as_answer(formula: str, names: dict[str, Any]) -> Any:
        """An answer of pi/3 to a question on an angle is 60."""
        value = _value(formula, names)
        return in_degrees(value) if asked.key in ("angle", "axis") else value

    def optional(key: str, default: Any, read: Callable[..., Any] = as_answer) -> Any:
        if not (setting := step.first(key)):
            return default
        with located(setting.place):
            return read(setting.value, names)

    value, among = optional(asked.key, None), optional("among", STATES)
    within = optional("within", WITHIN.get(asked.key))
    right = value if isinstance(value, tuple) else (value,)

    def accept(given: Any) -> bool:
        if isinstance(answer, Grid):
            return not answer.faults(given)
        return bool(
            optional("accept", False, lambda text, _: _value(text, names | {"answer": given}))
        )

    answer: Answer
    with located(asked.place):
        if asked.key == "table" and isinstance(value, Grid):
            answer, right = value, (tuple(best[0] for best in value.best()),)
        elif asked.key == "pick" and isinstance(among, tuple) and among:
            answer = Pick(tuple(map(_shown, among)))
        elif asked.key in WITHIN and isinstance(within, float) and within > 0:
            answer = Numeric(asked.key, within, asked.key == "chance" and not step.first("within"))
        else:
            raise InputError(
                "`table` takes strategy(...), `among` a list, and `within` a positive number."
            )
        for each in right or [None]:
            _require_writable(answer, each)
            if asked.key == "chance" and not -1e-9 < finite(each) < 1 + 1e-9:
                raise InputError(
                    f"a chance is from 0 to 1, but this is {each:g}. Divide by 100, or ask for a `number`."
                )
    wrong, tips = [], []
    for setting in step.all("wrong", "tip"):
        with located(setting.place):
            if setting.key == "tip":
                tips.append(_filled(setting.value, names))
                continue
            formula, misconception, reply = _parts(setting, "formula | misconception | reply")
            mistaken = as_answer(formula, names)
            wrong.append(Wrong(mistaken, misconception, _filled(reply, names), setting.place))
            _require_writable(answer, wrong[-1].value)
    otherwise = optional(
        "otherwise", "" if isinstance(answer, Grid) else "Have another go, or take a tip.", _filled
    )
    return Question(
        answer,
        right,
        accept,
        tuple(wrong),
        otherwise,
        tuple(tips),
        optional("solution", "", _filled),
    )


def _require_writable(answer: Answer, value: Any) -> None:
    try:
        answer.write(value)
    except InputError:
        raise
    except (ValueError, TypeError):
        raise InputError(f"the formula must give {answer.form}.") from None


def _parts(setting: Setting, form: str) -> list[str]:
    bar = (
        " | " if setting.value.count(" | ") >= form.count("|") else "|"
    )  # the bar of a ket has no space after it
    parts = [part.strip() for part in setting.value.split(bar, form.count("|"))]
    if len(parts) <= form.count("|") or not all(parts):
        raise InputError(f"write it as `- {setting.key}: {form}`.")
    return parts


def _value(formula: str, names: dict[str, Any]) -> Any:
    return evaluate(formula.translate(QUOTES), names)


def _filled(text: str, names: dict[str, Any]) -> str:
    if re.search(r"[{}]", re.sub(r"\{[^{}]+\}|\{\{|\}\}", "", text)):
        raise InputError(
            "a { or } has no partner. Write {formula}, or {{ and }} for the braces themselves."
        )
    return re.sub(
        r"\{\{|\}\}|\{([^{}]+)\}",
        lambda found: _shown(_value(found[1], names)) if found[1] else found[0][0],
        text,
    )


def _shown(value: Any) -> str:
    if isinstance(value, str | tuple):
        return value if isinstance(value, str) else listed([_shown(item) for item in value])
    try:
        return f"{round(finite(value), 4) + 0.0:,.4f}".rstrip("0").rstrip(".")
    except ValueError:
        raise InputError("only numbers, words and lists of them can stand in text.") from None

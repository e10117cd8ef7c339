"""Drawing a step's numbers, and working out its formulas and text with them."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import InputError, located
from ..formulas.evaluator import evaluate, finite
from ..render.fences import MATRIX, split_at_fences
from ..render.markdown import LINE_BREAK, TABLE_RULE, as_value
from ..render.matrices import matrix_text, terms
from ..render.phrases import listed, rounded
from .lesson import Setting, Step
from .vocabulary.registry import names_for

# A word processor curls quotes and lengthens minus signs. Markdown puts a formula in backticks.
PLAIN_SIGNS = str.maketrans(
    {"“": '"', "”": '"', "„": '"', "‘": "'", "’": "'", "−": "-", "–": "-", "`": ""}
)
# name = formula
DEFINITION = re.compile(r"(?P<name>\w+) *=(?P<formula>.+)")
# In text: {formula}, or {{ or }} for a brace itself.
BRACES = re.compile(r"\{\{|\}\}|\{(?P<formula>[^{}]+)\}")


def stable_hash(*words: object) -> int:
    """A number that depends on these words alone, and not on the machine or on any library."""
    text = "\n".join(str(word) for word in words)
    digest = hashlib.sha256(text.encode()).digest()
    return int.from_bytes(digest[:8])


class Draw:
    """A step's `draw:` and `let:` settings, worked out for one seed.

    Homework relies on a seed giving the same numbers on every machine and in every release.
    """

    def __init__(self, step: Step, seed: str) -> None:
        self.step = step
        self.seed = seed
        self.parameters: dict[str, Any] = {}
        """The values that were drawn, by name."""
        self.positions: list[int] = []
        """Where each stood in its list. Draws with the same positions give the same question."""
        self.chance = Fraction(1)
        """How likely a seed is to give just these positions."""
        simulator_seed = stable_hash(seed, step.key) % 10**9
        self.names = names_for(simulator_seed, step.folder)
        """Every name that the step's formulas can use."""
        for setting in step.all("draw", "let"):
            with located(setting.place):
                self._define(setting)

    def _define(self, setting: Setting) -> None:
        definition = DEFINITION.fullmatch(setting.value.translate(PLAIN_SIGNS))
        if not definition:
            raise InputError(f"write it as `- {setting.key}: name = formula`.")
        name = definition["name"]
        value = evaluate(definition["formula"], self.names)
        if setting.key == "draw":
            value = self._pick(name, value)
        self.names[name] = value

    def _pick(self, name: str, options: Any) -> Any:
        is_list = isinstance(options, tuple) and len(options) > 0
        if not is_list or not all(isinstance(option, str | float) for option in options):
            examples = "[30, 60] or steps(20, 80, 5)"
            raise InputError(f"draw from a list of numbers or words, like {examples}.")
        position = stable_hash(self.seed, self.step.key, name) % len(options)
        self.positions.append(position)
        self.chance /= len(options)
        self.parameters[name] = options[position]
        return options[position]

    def read(self, key: str, reader: Callable[[str], Any], default: Any = None) -> Any:
        """What `reader` makes of the step's setting with this key. An error names its line."""
        setting = self.step.first(key)
        if setting is None:
            return default
        with located(setting.place):
            return reader(setting.value)

    def value(self, formula: str, **more_names: Any) -> Any:
        return evaluate(formula.translate(PLAIN_SIGNS), self.names | more_names)

    def filled(self, text: str) -> str:
        """The text, with each {formula} replaced by its value."""
        _require_partners(text)
        return BRACES.sub(self._replacement, text)

    def filled_markdown(self, markdown: str) -> str:
        """The same for a step's text, where code stays as it is and a value is never a list."""
        parts = []
        for part, fence in split_at_fences(markdown):
            if fence is None:
                _require_partners(part)
                part = BRACES.sub(self._replacement_in_markdown, part)
            elif fence.language == MATRIX:
                part = self.filled(part)
                for line in part.split("\n"):
                    terms(line)  # refuses uneven rows now, while the place is known
            parts.append(part)
        return "\n".join(parts)

    def _replacement_in_markdown(self, braces: re.Match[str]) -> str:
        before = braces.string[: braces.start()].rpartition("\n")[2]
        has_table = bool(TABLE_RULE.search(braces.string))
        return as_value(self._replacement(braces), before, has_table)

    def _replacement(self, braces: re.Match[str]) -> str:
        if braces["formula"]:
            return as_text(self.value(LINE_BREAK.sub(" ", braces["formula"])))
        return "{" if braces[0] == "{{" else "}"


def _require_partners(text: str) -> None:
    outside_braces = BRACES.sub("", text)
    if "{" in outside_braces or "}" in outside_braces:
        remedy = "Write {formula}, or {{ and }} for the braces themselves."
        raise InputError("a { or } has no partner. " + remedy)


def numbers_only(step: Step, seed: str) -> Draw:
    """The same draw, without the work of the `let:` settings that come after the last `draw:`."""
    settings = step.all("draw", "let")
    while settings and settings[-1].key == "let":
        settings.pop()
    return Draw(replace(step, settings=tuple(settings)), seed)


def as_text(value: Any) -> str:
    """A word as it is, a list as "a, b and c", a number with up to four decimals, or a matrix."""
    if isinstance(value, str):
        return value
    if isinstance(value, np.ndarray):
        return matrix_text(value)
    if isinstance(value, tuple):
        return listed([as_text(item) for item in value])
    try:
        number = rounded(finite(value), 4)
    except ValueError:
        raise InputError(
            "only numbers, words, matrices and lists of them can stand in text."
        ) from None
    return f"{number:,.4f}".rstrip("0").rstrip(".")

"""Names, numbers and lists from a user's program, as plain Python values or a clear error."""

import math
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np

from ..errors import InputError, WrongType, one_line
from .tolerances import ROUNDING

LONGEST_NAME = 100
LONGEST_LIST = 100_000
"""Far above every limit of a game. It stops a generator that never ends."""


def shown(value: object) -> str:
    """A value as a message quotes it: short, and on one line."""
    text = " ".join(repr(value).split())
    if len(text) > 50:
        return text[:49] + "…"
    return text


def native(value: Any) -> Any:
    """Python's own number or string in place of NumPy's. Anything else stays as it is."""
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        return value.item()
    return value


def is_whole(value: object) -> bool:
    """Whether this is an integer, Python's or NumPy's. True and False are not."""
    value = native(value)
    return isinstance(value, int) and not isinstance(value, bool)


def is_name(value: object) -> bool:
    return isinstance(native(value), str) or is_whole(value)


def label(name: object) -> str:
    """A name as it is shown and compared. A whole number will do."""
    remedy = f"Use 1 to {LONGEST_NAME} printable characters, in quotes."
    if not is_name(name):
        raise WrongType(f"{shown(name)} is not a name. {remedy}")
    text = unicodedata.normalize("NFC", " ".join(str(name).split()))
    has_controls = any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text)
    if has_controls or not 0 < len(text) <= LONGEST_NAME:
        raise InputError(f"{shown(name)} is not a name. {remedy}")
    return text


def distinct(names: Iterable[object], what: str) -> tuple[str, ...]:
    """The labels of `names`, of which no two may be the same."""
    labels = tuple(label(name) for name in names)
    for name, count in Counter(labels).items():
        if count > 1:
            remedy = f"Give each {what} its own name."
            raise InputError(f'The {what} name "{name}" is repeated. {remedy}')
    return labels


def as_list(values: Any, form: str) -> list[Any]:
    """The items of a list, tuple, set, array or generator. `form` shows how to write one."""
    if isinstance(values, set | frozenset):
        # A set's own order changes from one run of Python to the next.
        return sorted(values, key=str)
    values = native(values)
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise WrongType(f"{shown(values)} is not a list. {form}")
    items = list(islice(values, LONGEST_LIST + 1))
    if len(items) > LONGEST_LIST:
        raise InputError(f"The list has over {LONGEST_LIST:,} entries. {form}")
    return items


def as_mapping(values: object, form: str) -> Mapping[Any, Any]:
    if not isinstance(values, Mapping):
        raise WrongType(f"{shown(values)} is not a dictionary. {form}")
    return values


def answer_names(answers: object) -> tuple[str, ...]:
    """The names given as `answers`. One string stands for a list of one."""
    form = 'Write it like answers=["a", "b"] or answers=[0].'
    if isinstance(answers, Mapping):
        raise WrongType(f"`answers` takes no weights: each is right or wrong in full. {form}")
    if isinstance(answers, str):
        answers = [answers]
    return distinct(as_list(answers, form), "answer")


def outcome_names(outcomes: object) -> tuple[Any, ...]:
    """The outcomes of a measurement. They stay as given, so a strategy gets 0 and not "0"."""
    form = 'Write it like Measurement(["0", "1"], [[1, 0], [0, 1]]).'
    if isinstance(outcomes, set | frozenset):
        # Only 0, 1, 2, … say by themselves which effect is whose.
        if len(outcomes) > 1 and outcomes != set(range(len(outcomes))):
            raise WrongType(f"A set has no order, so it pairs no outcome with an effect. {form}")
        outcomes = sorted(outcomes)
    if isinstance(outcomes, str | Mapping):
        outcomes = list(outcomes)
    names = tuple(native(name) for name in as_list(outcomes, form))
    for name in names:
        try:
            hash(name)  # results are dictionaries, with the outcomes as keys
        except TypeError:
            raise WrongType(f"{shown(name)} cannot name an outcome. {form}") from None
    return names


def real(value: Any, what: str) -> float:
    """A real number of any library as a float, which may be infinite or NaN."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if not isinstance(value, str | bytes):
        try:
            number = complex(value)
            # A trace or an expectation value comes as a complex number, with rounding error.
            if abs(number.imag) < ROUNDING:
                return number.real
        except OverflowError:
            return math.inf
        except (TypeError, ValueError):
            pass
    raise WrongType(f"{what} is {shown(value)}. Use one real number, without quotes.")


def finite_real(value: object, what: str) -> float:
    number = real(value, what)
    if not math.isfinite(number):
        raise InputError(f"{what} is {shown(value)}. Use a finite number.")
    return number


def whole_number(value: object, what: str, low: int, high: int) -> int:
    """An integer within these limits. A float such as 1e6 will do."""
    value = native(value)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not isinstance(value, int) or isinstance(value, bool) or not low <= value <= high:
        wanted = f"a whole number from {low:,} to {high:,}"
        raise InputError(f"{what} must be {wanted}, not {shown(value)}.")
    return value


def weight(value: object, what: str) -> float:
    """A prior or a hint's weight. The upper limit leaves room to add them up."""
    number = real(value, f"its {what}")
    if isinstance(native(value), bool) or not 0 <= number <= 1e300:
        remedy = "Use a finite number that is not negative."
        raise InputError(f"its {what} is {shown(value)}. {remedy}")
    return number


def paragraph(text: object, what: str) -> str:
    """Free text on one line, without characters that would act on a terminal."""
    if not isinstance(text, str):
        raise WrongType(f'`{what}` is {shown(text)}. Write it like {what}="Some text."')
    return one_line(text)


def is_instance(value: object, library: str, *classes: str) -> bool:
    """`isinstance` for a library that may not be loaded, and that we do not want to load."""
    module = sys.modules.get(library)
    return any(isinstance(value, getattr(module, name, ())) for name in classes)

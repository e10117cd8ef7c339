"""Numbers, angles and labels as people type them."""

import math
import re
import unicodedata
from collections.abc import Sequence

from .errors import InputError, require_range
from .formula import evaluate, finite

SIGNS = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "‐": "-", "×": "*", "·": "*", "÷": "/", "⁄": "/", "π": "pi"}
    | {"²": "^2", "³": "^3", "º": "°", "˚": "°"}
)
DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"


def plain(text: str) -> str:
    """Lower case, with look-alike signs made ASCII."""
    return unicodedata.normalize("NFKC", text.translate(SIGNS)).translate(SIGNS).strip().casefold()


def parse_number(text: str) -> float:
    """Sines and cosines take degrees, unless the formula has a pi in it.

    >>> [parse_number(text) for text in ("1/2", "0,5", "50 %", "½", "√4/4", "1 in 2")]
    [0.5, 0.5, 0.5, 0.5, 0.5, 0.5]
    """
    formula = plain(text).lstrip("=").replace(",", ".").replace("°", "")
    formula = re.sub(r" (?:in|out of|of) ", "/", formula)
    formula = re.sub(rf"(?:√|sqrt) *({DECIMAL})", r"sqrt(\1)", formula).replace("√", "sqrt")
    formula = re.sub(r"(cos|sin)\^2 *(\([^()]*\))", r"\1\2^2", formula)
    formula = re.sub(DECIMAL, lambda found: repr(float(found[0])), formula)
    formula = re.sub(r"([\d)]) *(pi|sqrt|cos|sin|tan|\()", r"\1*\2", formula)
    formula = re.sub(rf"({DECIMAL}) *%", r"(\1/100)", formula)
    formula = re.sub(r"(.*)%$", r"(\1)/100", formula)
    unit = 1 if "pi" in formula else math.pi / 180
    names = {
        "pi": math.pi,
        "sqrt": math.sqrt,
        "cos": lambda angle: math.cos(angle * unit),
        "sin": lambda angle: math.sin(angle * unit),
        "tan": lambda angle: math.tan(angle * unit),
        **dict.fromkeys(("atan", "arctan"), lambda ratio: math.atan(ratio) / unit),
    }
    try:
        return finite(evaluate(formula, names))
    except ValueError:
        raise InputError(f'"{text[:40]}" is not a number. Type it like 0.25, 1/4 or 25%.') from None


def ungrouped(text: str) -> str:
    """Without thousands separators, for where only a whole number makes sense."""
    text = plain(text)
    return re.sub(r"\D", "", text) if re.fullmatch(r"[1-9]\d{0,2}([,._' ]\d{3})+", text) else text


def parse_count(text: str, what: str, low: int, high: int) -> int:
    try:
        value = parse_number(ungrouped(text))
    except InputError:
        value = math.nan
    if not value.is_integer() or abs(value) > 1e15:
        raise InputError(f'{what} must be a whole number from {low:,} to {high:,}, not "{text[:40]}".')
    return require_range(what, int(value), low, high)


def parse_angle(text: str) -> float:
    """In degrees.

    >>> [round(parse_angle(text), 1) for text in ("60", "60°", "22,5", "pi/3", "1.05rad")]
    [60.0, 60.0, 22.5, 60.0, 60.2]
    """
    number = re.sub(r" *(°|deg(rees?)?|rad(ians?)?)$", "", plain(text))
    unit = plain(text)[len(number) :]
    try:
        value = parse_number(number.replace("%", "?"))
    except InputError:
        raise InputError(f'"{text[:40]}" is not an angle. Type it like 60, 22.5, pi/3 or 1.05rad.') from None
    if "rad" not in unit and (unit or "pi" not in number):
        return value
    degrees = value * 180 / math.pi if abs(value) < 1e300 else value
    return 90.0 if 90 < degrees < 90.02 else round(degrees, 12)  # 1.571rad means a right angle


def radians_note(text: str) -> str:
    """A remark on a bare number that was probably meant as radians; otherwise empty."""
    if not re.fullmatch(r"\d*[.,]\d+", plain(text)) or not 0 < (value := parse_angle(text)) < 1.6:
        return ""
    return f"{value:g} is taken as degrees. It looks like radians: for that, type {value:g}rad."


def parse_label(text: str, labels: Sequence[str]) -> str:
    """The label that `text` names, whatever its case, spacing or kind of minus. `a` means `+a`."""
    if text.strip() in labels:
        return text.strip()
    typed = "".join(plain(text).split())
    for spelling in (typed, "+" + typed):
        found = [label for label in labels if "".join(plain(label).split()) == spelling]
        if len(found) == 1:
            return found[0]
    raise InputError(f'"{text[:40]}" is not one of {", ".join(labels)}.')

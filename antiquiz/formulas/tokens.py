"""Text cut into numbers, words and signs: the first step in reading any formula."""

import codecs
import re
import unicodedata
import warnings
from dataclasses import dataclass

from ..core.lookup import visible
from ..errors import InputError
from .arithmetic import CONSTANTS, FUNCTIONS

LONGEST = 300
"""The most characters in a formula. With the parser's limit on depth, this bounds all the work."""

RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
LOWERED = "₀₁₂₃₄₅₆₇₈₉"
FRACTIONS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
LOOK_ALIKES = {
    "-": "−–—‐‑‒",
    "*": "×·⋅∙•∗✕\u2062",  # the last is the invisible times of equation editors
    "/": "÷⁄∕",
    "^": "ˆ",
    "°": "º˚ᵒ",
    "'": "’",
}
SIGNS = {alike: sign for sign, alikes in LOOK_ALIKES.items() for alike in alikes}
UNITS = {
    **dict.fromkeys(("°", "deg", "degree", "degrees"), "°"),
    **dict.fromkeys(("rad", "radian", "radians"), "rad"),
}
SPELLINGS = {"**": "^", "√": "sqrt", "π": "pi"}
"""Other ways to write a sign or a word, in any formula."""
TYPED_SPELLINGS = SPELLINGS | {
    **dict.fromkeys("[{", "("),
    **dict.fromkeys("]}", ")"),
    "x": "*",
    "j": "i",
    "percent": "%",
    "outof": "in",
    "log_2": "log2",
    "log_10": "log10",
}

# The pieces that typed numbers and lessons share. A group's name is the kind of its token.
_BOTH = rf"""
    (?P<space>    \s+ )
  | (?P<fraction> [{FRACTIONS}] | [{RAISED[:10]}]+ / [{LOWERED}]+ )
  | (?P<raised>   \^? [{RAISED}]+ )
"""
# The next piece of a typed number.
TYPED = re.compile(
    _BOTH
    + rf"""
  | (?P<number>   (?: [1-9]\d{{0,2}} (?: [ '_]\d{{3}} (?!\d) )+ (?: [.,]\d* )?    # 1 000 000
                    | \d+ [.,] \d{{3,}} (?: [ ]\d+ )+                             # 0.707 107
                    | \d [\d.,]*
                    | [.,] \d+
                  ) (?: [ ]? e [ ]? [-+]? \d+ )? )
  | (?P<word>     log (?: ₂ | ₁₀ | _? (?: 2 | 10 ) (?! [\d.,] ) )
                | out \s+ of
                | π
                | [^\W\d_π{RAISED}{LOWERED}{FRACTIONS}]+ )
  | (?P<sign>     \*\* | . )
    """,
    re.VERBOSE | re.DOTALL,
)
# The next piece of a lesson's formula. A name starts as a sign, and `lesson_tokens` completes it.
LESSON = re.compile(
    _BOTH
    + r"""
  | (?P<comment>  \# .* )
  | (?P<quoted>   [rRuU]? (?P<quote> "{3} | '{3} | ["'] ) (?: \\. | [^\\] )*? (?P=quote) )
  | (?P<number>   0 [xXoObB] [\da-fA-F_]+
                | (?: \d [\d_]* \.? [\d_]* | \. \d [\d_]* ) (?: [eE] [-+]? \d [\d_]* )? )
  | (?P<sign>     \*\* | <= | >= | . )
    """,
    re.VERBOSE | re.DOTALL,
)
_JOINING = [*FUNCTIONS, *UNITS, "pi", "i", "j"]
"""Words that may be typed with no space between them. Not e, or sine would be read as sin e."""
_RUN_TOGETHER = re.compile("|".join(sorted(_JOINING, key=len, reverse=True)))
# The digits and the signs of an exponent.
_EXPONENT_PIECE = re.compile(r"\d+|[-+]")
# A backslash, and the ASCII text after it.
_ESCAPE = re.compile(r"\\[ -~]+")


@dataclass(frozen=True)
class Token:
    kind: str
    """number, fraction, word, quoted, sign or end."""
    text: str
    spaced: bool = False
    """Whether a space stands before it. That tells `1/2 pi` from `1/2pi`."""

    def means(self, *texts: str) -> bool:
        return self.kind in ("word", "sign") and self.text in texts


END = Token("end", "")


def typed_tokens(text: str) -> list[Token]:
    """As a person types a number. Commas and points stay in it, since they have two uses.

    >>> [token.text for token in typed_tokens("2,5×10⁴ π")]
    ['2,5', '*', '10', '^', '(', '4', ')', 'pi']
    """
    _require_short(text)
    tokens: list[Token] = []
    spaced = False
    for found in TYPED.finditer(_ordinary(text)):
        kind = str(found.lastgroup)
        if kind in ("word", "sign"):
            tokens += _typed_words(found[0], spaced)
        elif kind != "space":
            tokens += _spelled_out(kind, found[0], spaced)
        spaced = kind == "space"
    return tokens


def lesson_tokens(text: str) -> list[Token]:
    """As a lesson writes a formula: case matters, quotes hold words, and a comma separates."""
    _require_short(text)
    tokens: list[Token] = []
    spaced = False
    rest = text
    while rest:
        found = LESSON.match(rest)
        assert found is not None, "any character is at least a sign"
        kind = str(found.lastgroup)
        piece = found[0]
        if kind == "sign" and piece.isidentifier() and piece not in SIGNS:
            kind = "word"
            piece = _name_at_start(rest)
        rest = rest[len(piece) :]
        if kind in ("word", "sign"):
            sign = SIGNS.get(piece, piece)
            if kind == "sign":
                sign = SPELLINGS.get(sign, sign)
            if visible(sign):
                tokens.append(Token("word" if sign.isidentifier() else kind, sign, spaced))
        elif kind == "quoted":
            tokens.append(Token(kind, _unquoted(piece, found["quote"]), spaced))
        elif kind not in ("space", "comment"):
            tokens += _spelled_out(kind, piece, spaced)
        spaced = kind == "space"
    return tokens


def _require_short(text: str) -> None:
    if len(text) > LONGEST:
        raise InputError(f"It is longer than {LONGEST} characters.")


def _ordinary(text: str) -> str:
    """Lower case and ordinary letters, but raised and lowered digits and fractions as they are."""
    letters = []
    for letter in text:
        if letter in RAISED + LOWERED + FRACTIONS:
            letters.append(letter)
            continue
        for part in unicodedata.normalize("NFKC", SIGNS.get(letter, letter)).casefold():
            letters.append(SIGNS.get(part, part))
    return visible("".join(letters))


def _typed_words(text: str, spaced: bool) -> list[Token]:
    """One word or sign, or several words that were typed with no space, as in `ipi`."""
    word = "".join(unicodedata.normalize("NFKC", text).split())
    pieces = _RUN_TOGETHER.findall(word)
    if word in FUNCTIONS or word in CONSTANTS or "".join(pieces) != word:
        pieces = [word]
    tokens = []
    for piece in pieces:
        spelling = TYPED_SPELLINGS.get(piece, piece)
        tokens.append(Token("word" if spelling.isalnum() else "sign", spelling, spaced))
        spaced = False
    return tokens


def _spelled_out(kind: str, text: str, spaced: bool) -> list[Token]:
    """A number as it is, ½ as the fraction 1/2, and ⁻³ as ^(-3)."""
    if kind == "number":
        return [Token(kind, text, spaced)]
    digits = unicodedata.normalize("NFKC", text).replace("⁄", "/").replace("−", "-")
    if kind == "fraction":
        return [Token(kind, digits, spaced)]
    if text == "⁰":  # nobody raises to the power 0, and it looks like a degree sign
        return [Token("sign", "°")]
    exponent = []
    for piece in _EXPONENT_PIECE.findall(digits):
        piece_kind = "number" if piece.isdigit() else "sign"
        exponent.append(Token(piece_kind, piece))
    return [Token("sign", "^"), Token("sign", "("), *exponent, Token("sign", ")")]


def _name_at_start(text: str) -> str:
    """A name may have letters of any script, with their accents, and then digits too."""
    end = 1
    while end < len(text) and text[: end + 1].isidentifier():
        end += 1
    return text[:end]


def _unquoted(text: str, quote: str) -> str:
    """The words between the quotes. A backslash works as in Python."""
    prefix, _, rest = text.partition(quote)
    words = rest.removesuffix(quote)
    if prefix.lower() == "r":
        return words

    def escaped(found: re.Match[str]) -> str:
        return codecs.decode(found[0], "unicode_escape")

    try:
        with warnings.catch_warnings(action="ignore"):
            return _ESCAPE.sub(escaped, words)
    except UnicodeError:
        raise InputError("A backslash in quotes must be doubled.") from None

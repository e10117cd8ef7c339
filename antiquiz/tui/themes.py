"""The light and the dark look.

Views name a terminal's basic colours, such as "red". Each palette says what those look like.
"""

from dataclasses import dataclass

from rich.terminal_theme import TerminalTheme
from textual.color import Color
from textual.theme import Theme


@dataclass(frozen=True)
class Palette:
    background: str
    panel: str
    frame: str
    text: str
    red: str
    green: str
    yellow: str
    """The anticipative measurement."""
    blue: str
    """The standard measurement."""
    magenta: str
    """A measurement of the player's own."""


DARK = Palette(
    background="#14171f",
    panel="#262c3b",
    frame="#465069",
    text="#e4e7ee",
    red="#ff7b7b",
    green="#6fd59a",
    yellow="#ffae4a",
    blue="#66b3ff",
    magenta="#d9a0ff",
)
LIGHT = Palette(
    background="#fcfcfa",
    panel="#e4e8f0",
    frame="#aab2c4",
    text="#14171f",
    red="#c01c28",
    green="#14733a",
    yellow="#b04f00",
    blue="#135fb3",
    magenta="#8632b0",
)


def app_theme(name: str, palette: Palette) -> Theme:
    """The colours that app.tcss uses."""
    return Theme(
        name,
        primary=palette.blue,
        accent=palette.yellow,
        success=palette.green,
        error=palette.red,
        foreground=palette.text,
        background=palette.background,
        surface=palette.background,
        panel=palette.panel,
        dark=palette == DARK,
        variables={"frame": palette.frame},
    )


def terminal_theme(palette: Palette) -> TerminalTheme:
    """The eight basic colours, in a terminal's order. Cyan is drawn as blue."""
    black = palette.background
    white = palette.text
    tones = [palette.red, palette.green, palette.yellow, palette.blue, palette.magenta]
    basic = [Color.parse(colour).rgb for colour in (black, *tones, palette.blue, white)]
    return TerminalTheme(background=basic[0], foreground=basic[-1], normal=basic)

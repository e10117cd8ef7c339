"""The light and the dark look.

Views name a terminal's basic colours, such as "red". Each theme says what those look like.
"""

from rich.terminal_theme import TerminalTheme
from textual.color import Color
from textual.theme import Theme

DARK = Theme(
    "dark",
    foreground="#e4e7ee",
    background="#14171f",
    surface="#14171f",
    panel="#262c3b",
    error="#ff7b7b",  # red
    success="#6fd59a",  # green
    accent="#ffae4a",  # yellow, for the anticipative measurement
    primary="#66b3ff",  # blue, for the standard one
    variables={"magenta": "#d9a0ff", "frame": "#465069"},  # magenta is for one's own
)
LIGHT = Theme(
    "light",
    dark=False,
    foreground="#14171f",
    background="#fcfcfa",
    surface="#fcfcfa",
    panel="#e4e8f0",
    error="#c01c28",
    success="#14733a",
    accent="#b04f00",
    primary="#135fb3",
    variables={"magenta": "#8632b0", "frame": "#aab2c4"},
)


def terminal_theme(theme: Theme) -> TerminalTheme:
    """The eight basic colours, in a terminal's order. Cyan is drawn as blue."""
    tones = [theme.error, theme.success, theme.accent, theme.primary, theme.variables["magenta"]]
    colours = [theme.background, *tones, theme.primary, theme.foreground]
    basic = [Color.parse(str(colour)).rgb for colour in colours]
    return TerminalTheme(background=basic[0], foreground=basic[-1], normal=basic)

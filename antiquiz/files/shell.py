"""Words for a command that the user will paste into a terminal."""

import os
import re
import shlex

BARE = re.compile(r"[\w./:+=-]+")
"""No shell reads anything into these."""
SPECIAL_IN_DOUBLE_QUOTES = re.compile(r'["“”„$`!%\\]')
"""Each of these means something to at least one of bash, zsh, cmd and PowerShell."""
POWERSHELL_QUOTE = re.compile("['‘’‚‛]")
"""PowerShell takes curly quotes for straight ones."""


def argument(text: object, windows: bool = os.name == "nt") -> str:
    """The text as one word of a command, in quotes only if it needs them."""
    word = str(text)
    if BARE.fullmatch(_without_separators(word, windows)):
        return word
    return quoted(word, windows)


def quoted(word: str, windows: bool) -> str:
    """In double quotes, which every shell knows, unless a shell would change the word there.

    Single quotes are the fallback. On Windows they work in PowerShell, but not in cmd.
    """
    special = SPECIAL_IN_DOUBLE_QUOTES.search(_without_separators(word, windows))
    if not special and not word.endswith("\\"):  # a last backslash would escape the quote
        return f'"{word}"'
    if windows:
        doubled = POWERSHELL_QUOTE.sub(r"\g<0>\g<0>", word)
        return f"'{doubled}'"
    return shlex.quote(word)


def _without_separators(word: str, windows: bool) -> str:
    """On Windows a backslash only separates folders."""
    if windows:
        return word.replace("\\", "/")
    return word

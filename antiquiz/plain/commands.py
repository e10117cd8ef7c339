"""What the game, the course and the puzzles have in common when a command is typed."""

from collections.abc import Iterable

from ..errors import suggest


class Quit(EOFError):
    """The player has had enough, which we treat like the end of input."""


def spelt_out(word: str, commands: Iterable[str]) -> str:
    """A command's full name, from its first letter or its other name. Any other word stays."""
    by_first_letter = {name[0]: name for name in commands}
    short_forms = by_first_letter | {"?": "help", "exit": "quit"}
    return short_forms.get(word.lower(), word.lower())


def not_a_command(word: str, commands: Iterable[str]) -> str:
    return f'"{word[:40]}" is not a command. {suggest(word, commands)}'

"""The sandbox as lines of text. This only prints a Workbench, and passes edits on to it."""

from ..core.game import Game
from ..core.inputs import MAX_ANSWERS
from ..core.lookup import parse_label
from ..core.measurement import OPTIMAL_KINDS
from ..errors import AntiquizError, InputError
from ..formulas.typed import parse_count, parse_number
from ..play.sandbox import Part, Referee, Workbench
from ..puzzles.posing import puzzle_from_game
from ..puzzles.stars import Stars
from ..render.panels import Table
from ..views import sandbox as views
from .commands import Quit, not_a_command
from .puzzle import solve_puzzles
from .terminal import ask, say, warn

COMMANDS = {
    "angle": "A 30: move the state A, in degrees clockwise from the top",
    "chance": "A 40%: how often A is sent",
    "answer": "A cat, dog: the guesses that win for A",
    "group": "A red: what the referee says of A. Or by chance: red: 75%, blue: 25%",
    "new": "add a state",
    "remove": "A: take that state away",
    "referee": "silent, strikes 2, names (the group), or lies 10% (about the group)",
    "undo": "take back the last change",
    "dares": "games to invent",
    "play": "play this game",
    "puzzle": "find its best measurement yourself",
    "save": "mine.toml: write a game file",
    "open": "trine: start from a shipped game, or a file",
    "back": "return to the match",
    "help": "this list",
    "quit": "leave antiquiz",
}


def tinker(bench: Workbench) -> Game | None:
    """Obey commands until one leads out. The result is the game that is to be played, if any."""
    _report(bench)
    while True:
        line = ask("Type a change such as angle A 30; or play, back, help or quit:")
        word, _, rest = line.strip().partition(" ")
        word = word.lower()
        before = bench.sandbox
        try:
            if word == "back":
                return None
            if word == "play":
                return bench.sandbox.game()
            _obey(bench, word, rest.strip())
        except AntiquizError as error:
            warn(str(error))
        if bench.sandbox != before or not word:
            _report(bench)


def _obey(bench: Workbench, word: str, rest: str) -> None:
    sandbox = bench.sandbox
    names = [state.name for state in sandbox.states]
    match word:
        case "angle" | "chance" | "answer" | "group":
            name, value = _name_and_value(rest, names)
            if not value:
                raise InputError(f"Write it like {word} {COMMANDS[word]}")
            bench.edit(sandbox.typed(names.index(name), Part(word), value))
        case "new":
            bench.edit(sandbox.added())
        case "remove":
            bench.edit(sandbox.removed(names.index(parse_label(rest, names))))
        case "referee":
            bench.appoint(_referee(rest))
        case "undo":
            bench.undo()
        case "dares":
            say(views.dares_table(bench.met))
        case "puzzle":
            solve_puzzles(puzzle_from_game(sandbox.game()), Stars(warn))
        case "save":
            say(views.saved_words(bench.save(rest)))
        case "open":
            bench.open(rest)
        case "help" | "?":
            say(Table("In the sandbox, type", ["", ""], list(COMMANDS.items()), words=True))
        case "quit" | "q" | "exit":
            raise Quit
        case _ if word:
            raise InputError(not_a_command(word, COMMANDS))


def _name_and_value(text: str, names: list[str]) -> tuple[str, str]:
    """A name from a file may have spaces in it."""
    for name in sorted(names, key=len, reverse=True):
        if text.startswith(f"{name} "):
            return name, text.removeprefix(name).strip()
    name, _, value = text.partition(" ")
    return parse_label(name, names), value.strip()


def _referee(text: str) -> Referee:
    word, _, number = text.lower().partition(" ")
    if word == "silent":
        return Referee(strikes=0)
    if word == "strikes":
        return Referee(strikes=parse_count(number or "1", "The number struck out", 0, MAX_ANSWERS))
    if word == "names":
        return Referee()
    if word == "lies" and number and 0 <= parse_number(number) <= 1:
        return Referee(lies=parse_number(number))
    raise InputError(f"After `referee`, type {COMMANDS['referee']}.")


def _report(bench: Workbench) -> None:
    sandbox = bench.sandbox
    say("", views.states_table(sandbox), f"The referee {views.referee_words(sandbox.referee)}.")
    try:
        findings = views.examine(sandbox)
    except AntiquizError as error:
        say(f"No such game. {error}")
        return
    say(views.scores_table(findings))
    say(*(views.arrows_table(findings, kind) for kind in OPTIMAL_KINDS))
    news = views.news(bench.notice(findings.met))
    if news:
        say(news)

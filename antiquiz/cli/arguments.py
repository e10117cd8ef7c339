"""The commands and their options. Values stay text here, and are read where their range is known."""

from argparse import SUPPRESS, ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .. import __version__
from ..errors import InputError

# Name: (placeholder, or "" for a switch; help).
OPTIONS = {
    "theta": ("ANGLE", "the angle between the two bases: 60, 22.5, pi/3 or 1.05rad (default 90)"),
    "exclude": ("K", "how many wrong answers the hint rules out (default 1, or the game's own)"),
    "seed": ("N", "repeat the same chance events"),
    "backend": (
        "NAME",
        "simulator (default), or a model of a device: manila, fake_manila, fake_NAME",
    ),
    "qubit": ("N", "the qubit of the model or device to use"),
    "hardware": ("", "run on a live IBM device with your account; asks before sending"),
    "device": ("NAME", "with --hardware: this device, not the least busy"),
    "instance": ("NAME", "with --hardware: this instance; the only way to use a paid one"),
    "yes": ("", "with --hardware: send the job without asking"),
    "deck": ("FILE", "use saved shots, offline"),
    "lessons": ("DIR", "a folder of your own lessons, in place of the course"),
    "theme": ("NAME", "dark (default) or light"),
    "no-braille": ("", "draw with blocks, for fonts that have no braille"),
    "plain": ("", "lines of text only, for screen readers and pipes"),
    "json": ("", "print the result as JSON"),
    "list": ("", "list the lessons and your progress"),
    "reset": ("", "forget your progress in the course"),
    "rounds": (
        "N",
        "rounds with each measurement, up to 10,000,000 (default 100,000; on hardware 1,000)",
    ),
    "save": ("DECK", "keep the shots in this file"),
    "angles": ("N", "how many angles, evenly spaced up to 90 degrees (default 25)"),
    "shots": ("N", "shots for each circuit (default 20,000)"),
    "csv": ("FILE", "write the table to this file"),
    "svg": ("FILE", "write the figure to this file"),
    "code": ("CODE", "the assignment's code, like week3"),
    "out": ("PATH", "where to write"),
    "cover": ("LIST", "the lessons to ask about, like 1-3,6 (default 1-5)"),
    "questions": ("N", "how many questions (default 8)"),
    "overwrite": ("", "replace sheets that are in the folder already"),
    "name": ("NAME", "your name, as it is on the sheet"),
    "roster": ("ROSTER", "the class list, to see who is missing"),
    "name-column": ("HEADING", "the roster's column of names, or several as First+Last"),
    "encoding": ("NAME", "the roster's encoding, if it is not UTF-8, UTF-16 or cp1252"),
    "semicolon": ("", "separate the gradebook's cells with ; as Excel expects in much of Europe"),
}
SHOT_OPTIONS = "seed backend qubit hardware device instance yes deck"
LOOKS = "theme no-braille"
GAME = (
    "game",
    "?",
    "a game file, or trine, tetrahedron, six-states, bb84, divisor, chromatic (default: the paper's)",
)


@dataclass(frozen=True)
class Command:
    """`runs` is module.function in this package. An option marked ! is required."""

    runs: str
    about: str
    subject: tuple[str, str | None, str] | None
    options: str
    examples: tuple[str, ...]


COMMANDS = {
    None: Command(
        "launch.home",
        "Learn quantum measurement: measure a qubit, hear a hint, and guess.\nWith no command, the app opens",
        None,
        f"theta exclude {SHOT_OPTIONS} lessons {LOOKS}",
        ("", "--plain", "--backend manila", "solve --help"),
    ),
    "play": Command(
        "launch.play",
        "go straight to the game",
        GAME,
        f"theta exclude {SHOT_OPTIONS} lessons {LOOKS}",
        ("play --theta 60 -k 2", "play trine --backend manila", "play --seed 7", "play --hardware"),
    ),
    "learn": Command(
        "launch.learn",
        "go straight to the course",
        ("lesson", "?", "a lesson's number, or a word of its title (default: where you stopped)"),
        f"lessons list reset theta exclude {SHOT_OPTIONS} {LOOKS}",
        ("learn", "learn 5 --plain", "learn --list", "learn --lessons my-lessons"),
    ),
    "solve": Command(
        "solve.solve",
        "print the exact chances, the best measurements and the best guesses",
        GAME,
        "theta exclude json",
        ("solve --theta pi/3", "solve tetrahedron -k 2 --json"),
    ),
    "run": Command(
        "run.run",
        "let the best guesser play many rounds with each measurement",
        GAME,
        f"rounds theta exclude {SHOT_OPTIONS} save json",
        ("run --rounds 1e6 --seed 1", "run --hardware --save class.json", "run --deck class.json"),
    ),
    "experiment": Command(
        "experiment.experiment",
        "run the paper's experiment, and see which of its claims hold",
        None,
        f"angles shots {SHOT_OPTIONS} csv svg save json",
        (
            "experiment --backend manila --svg figure.svg",
            "experiment --hardware --angles 5 --shots 1000",
        ),
    ),
    "check": Command(
        "check.check",
        "check lessons: every solution must pass, and every listed wrong answer fail",
        ("folder", "?", "a folder of lessons (default: the course)"),
        "json",
        ("check", "check my-lessons"),
    ),
    "assign": Command(
        "classroom.assign",
        "write a worksheet for each student, and the answer key",
        ("roster", None, "the class list: CSV, or a name on each line"),
        "code! out! cover questions overwrite name-column encoding json",
        (
            "assign class.csv --code week3 --out sheets",
            "assign class.csv --code week4 --cover 6-7 --questions 5 --out week4",
        ),
    ),
    "quiz": Command(
        "classroom.quiz",
        "answer your own worksheet's questions, and write the file to hand in",
        ("code", None, "the code on your sheet"),
        f"name! out! {LOOKS}",
        ('quiz week3 --name "Marie Curie" --out week3.json',),
    ),
    "grade": Command(
        "classroom.grade",
        "mark hand-ins",
        ("handins", "+", "hand-in files, or folders of them"),
        "csv roster code semicolon name-column encoding json",
        ("grade handins --roster class.csv --csv marks.csv",),
    ),
}


def _describe(parser: ArgumentParser, command: Command) -> None:
    parser.description = command.about[0].upper() + command.about[1:].rstrip(".") + "."
    parser.epilog = "examples:\n" + "\n".join(
        f"  antiquiz {example}".rstrip() for example in command.examples
    )
    parser.formatter_class = RawDescriptionHelpFormatter
    if command.subject:
        name, count, words = command.subject
        parser.add_argument(name, nargs=count, metavar=name.upper(), help=words)
    for entry in (*command.options.split(), "plain"):
        placeholder, words = OPTIONS[name := entry.rstrip("!")]
        kind: dict[str, Any] = {"metavar": placeholder} if placeholder else {"action": "store_true"}
        flags = ["-k", "--exclude"] if name == "exclude" else [f"--{name}"]
        parser.add_argument(*flags, help=words, default=SUPPRESS, required=name != entry, **kind)


def parse(argv: Sequence[str]) -> Namespace:
    """Options that were not given are None. They may come before the command or after it."""
    parser = ArgumentParser(
        prog="antiquiz", usage="antiquiz [COMMAND] [OPTIONS]", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"antiquiz {__version__}")
    commands = parser.add_subparsers(
        dest="command", title="commands", metavar="COMMAND", prog="antiquiz"
    )
    for name, command in COMMANDS.items():
        _describe(
            commands.add_parser(name, help=command.about, allow_abbrev=False) if name else parser,
            command,
        )
    given = vars(parser.parse_args(argv))
    for option in COMMANDS[None].options.split():
        if (
            option.replace("-", "_") in given
            and option not in COMMANDS[given["command"]].options.split()
        ):
            raise InputError(f"--{option} does not apply to `{given['command']}`. Leave it out.")
    return Namespace(**{name.replace("-", "_"): None for name in (*OPTIONS, "game")} | given)

"""The commands and their options.

Values stay text here. Each command reads its own, because it knows their range.
"""

from argparse import SUPPRESS, ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .. import __version__
from ..errors import InputError

# The options that take a value: what the help calls that value, and the help itself.
OPTIONS = {
    "theta": ("ANGLE", "the angle between the two bases: 60, 22.5, pi/3 or 1.05rad (default 90)"),
    "exclude": ("K", "how many wrong answers the hint rules out (default 1, or the game's own)"),
    "seed": ("N", "repeat the same chance events"),
    "backend": (
        "NAME",
        "simulator (default), or a model of a device: manila, fake_manila, fake_NAME",
    ),
    "qubit": ("N", "the qubit of the model or device to use"),
    "device": ("NAME", "with --hardware: this device, not the least busy"),
    "instance": ("NAME", "with --hardware: this instance; the only way to use a paid one"),
    "deck": ("FILE", "use saved shots, offline"),
    "lessons": ("DIR", "a folder of your own lessons, in place of the course"),
    "theme": ("NAME", "dark (default) or light"),
    "rounds": (
        "N",
        "rounds with each measurement, up to 10,000,000 (default 100,000; on hardware 1,000)",
    ),
    "save": ("DECK", "keep the shots in this file"),
    "angles": ("N", "how many angles, evenly spaced up to 90 degrees (default 25)"),
    "shots": ("N", "shots for each circuit (default 20,000)"),
    "csv": ("FILE", "write the table to this file"),
    "svg": ("FILE", "write the figure to this file"),
    "code": (
        "CODE",
        "the assignment's code, like week3; week3@3 takes the newest set of questions",
    ),
    "out": ("PATH", "where to write"),
    "cover": ("LIST", "the lessons to ask about, like 1-3,6; 0 is the opening (default 1-5)"),
    "questions": ("N", "how many questions (default 8)"),
    "variants": ("N", "how many versions of each question, up to 100 (default 20)"),
    "name": ("NAME", "your name, as it is on the sheet"),
    "roster": ("ROSTER", "the class list, to see who is missing"),
    "check": ("CHECK", "the check on your sheet, which catches a mistyped code or name"),
    "into": ("COLUMN", "make the --csv a copy of the roster, with the scores in this column"),
    "out-of": ("N", "scale the marks to this maximum (default: one point for each question)"),
    "feedback": ("DIR", "write a page of feedback for each student into this folder"),
    "same": ("NAMES", '"Bob Born=Robert Born": whose a hand-in is; can be given several times'),
    "name-column": ("HEADING", "the roster's column of names, or several as First+Last"),
    "encoding": ("NAME", "the roster's encoding, if it is not UTF-8, UTF-16 or cp1252"),
}
# The options that take no value, and their help.
SWITCHES = {
    "hardware": "run on a live IBM device with your account; asks before sending",
    "yes": "with --hardware: send the job without asking",
    "no-braille": "draw with blocks, for fonts that have no braille",
    "no-animation": "show a round's outcome and hint at once",
    "plain": "lines of text only, for screen readers and pipes",
    "json": "print the result as JSON",
    "list": "list them all, with your progress",
    "reset": "forget your progress in the course",
    "overwrite": "replace sheets that are there already, or marks that you have typed",
    "semicolon": "separate the gradebook's cells with ; as Excel expects in much of Europe",
}
GAME_OPTIONS = ("theta", "exclude")
SHOT_OPTIONS = ("seed", "backend", "qubit", "hardware", "device", "instance", "yes", "deck")
SCREEN_OPTIONS = ("theme", "no-braille", "no-animation")
GRADE_OPTIONS = ("roster", "csv", "into", "out-of", "feedback", "same", "code")
ROSTER_OPTIONS = ("name-column", "encoding")


@dataclass(frozen=True)
class Subject:
    """What a command works on, like the `trine` of `antiquiz solve trine`."""

    name: str
    help: str
    nargs: str | None = None
    """As in argparse: None for exactly one, "?" for one or none, "+" for one or more."""


@dataclass(frozen=True)
class Command:
    function: str
    """Written as module.function, in the folder commands/. It is imported only when it runs."""
    about: str
    options: tuple[str, ...]
    """Every command takes --plain as well."""
    examples: tuple[str, ...]
    subject: Subject | None = None
    required: tuple[str, ...] = ()
    """Further options, which must be given."""


A_GAME = Subject(
    "game",
    "a game file, or sideways, crossed-wires, long-shots, monty-hall, trine, tetrahedron, "
    "six-states, bb84, divisor, chromatic, upright (default: the paper's)",
    nargs="?",
)

COMMANDS = {
    None: Command(
        function="launch.home",
        about="Learn quantum measurement: measure a qubit, hear a hint, and guess.\n"
        "With no command, the app opens",
        options=(*GAME_OPTIONS, *SHOT_OPTIONS, "lessons", *SCREEN_OPTIONS),
        examples=("", "--plain", "--backend manila", "solve --help"),
    ),
    "play": Command(
        function="launch.play",
        about="go straight to the game",
        subject=A_GAME,
        options=(*GAME_OPTIONS, *SHOT_OPTIONS, "lessons", *SCREEN_OPTIONS),
        examples=(
            "play --theta 60 -k 2",
            "play trine --backend manila",
            "play --seed 7",
            "play --hardware",
        ),
    ),
    "learn": Command(
        function="launch.learn",
        about="go straight to the course",
        subject=Subject(
            "lesson",
            "a lesson's number, a word of its title, review, or test (default: where you stopped)",
            nargs="?",
        ),
        options=("lessons", "list", "reset", *GAME_OPTIONS, *SHOT_OPTIONS, *SCREEN_OPTIONS),
        examples=(
            "learn",
            "learn 5 --plain",
            "learn review",
            "learn --list",
            "learn --lessons my-lessons",
        ),
    ),
    "puzzle": Command(
        function="launch.puzzle",
        about="find the best measurement of a new game, with the score hidden",
        subject=Subject(
            "puzzle",
            "a number, a code like WEEK3, daily, new, or a game file (default: the next unsolved)",
            nargs="?",
        ),
        options=("list", "lessons", "deck", *SCREEN_OPTIONS),
        examples=("puzzle", "puzzle 7 --plain", "puzzle daily", "puzzle WEEK3", "puzzle --list"),
    ),
    "solve": Command(
        function="solve.solve",
        about="print the exact chances, the best measurements and the best guesses",
        subject=A_GAME,
        options=(*GAME_OPTIONS, "json"),
        examples=("solve --theta pi/3", "solve tetrahedron -k 2 --json"),
    ),
    "run": Command(
        function="run.run",
        about="let the best guesser play many rounds with each measurement",
        subject=A_GAME,
        options=("rounds", *GAME_OPTIONS, *SHOT_OPTIONS, "save", "json"),
        examples=(
            "run --rounds 1e6 --seed 1",
            "run --hardware --save class.json",
            "run --deck class.json",
        ),
    ),
    "experiment": Command(
        function="experiment.experiment",
        about="run the paper's experiment, and see which of its claims hold",
        options=("angles", "shots", *SHOT_OPTIONS, "csv", "svg", "save", "json"),
        examples=(
            "experiment --backend manila --svg figure.svg",
            "experiment --hardware --angles 5 --shots 1000",
        ),
    ),
    "check": Command(
        function="check.check",
        about="check lessons: every solution must pass, and every listed wrong answer fail",
        subject=Subject(
            "folder", "a folder of lessons or puzzles (default: the shipped ones)", nargs="?"
        ),
        options=("json",),
        examples=("check", "check my-lessons"),
    ),
    "bank": Command(
        function="homework.bank",
        about="write homework as a question bank, which Moodle or Canvas poses and marks",
        subject=Subject("file", "ending in .xml for Moodle, or in .zip for Canvas"),
        options=("code", "cover", "questions", "variants", "lessons"),
        examples=(
            "bank week3.xml --code week3@3",
            "bank week4.zip --code week4@3 --cover 6-7 --questions 5 --variants 30",
        ),
    ),
    "assign": Command(
        function="homework.assign",
        about="write a worksheet for each student, and the answer key",
        subject=Subject("roster", "the class list: CSV, .xlsx, .ods, or a name on each line"),
        required=("code", "out"),
        options=("cover", "questions", "lessons", "overwrite", *ROSTER_OPTIONS, "json"),
        examples=(
            "assign class.csv --code week3@3 --out sheets",
            "assign class.csv --code week4@3 --cover 6-7 --questions 5 --out week4",
        ),
    ),
    "quiz": Command(
        function="homework.quiz",
        about="answer your own worksheet's questions, and write the file to hand in",
        subject=Subject("code", "the code on your sheet"),
        required=("name", "out"),
        options=("check", "lessons", *SCREEN_OPTIONS),
        examples=('quiz week3 --name "Marie Curie" --out week3.json',),
    ),
    "grade": Command(
        function="homework.grade",
        about="mark hand-ins",
        subject=Subject("handins", "hand-ins, tables of typed answers, zips or folders", nargs="+"),
        options=(*GRADE_OPTIONS, "lessons", "overwrite", "semicolon", *ROSTER_OPTIONS, "json"),
        examples=(
            "grade handins --roster class.csv --csv marks.csv --feedback feedback",
            'grade submissions.zip --roster export.csv --into "Week 3" --csv upload.csv',
        ),
    ),
    "web": Command(
        function="web.web",
        about="write the app as a static site, for students to open from a link",
        subject=Subject("dir", "a new or empty folder, or a site to bring up to date"),
        options=("lessons", "deck"),
        examples=("web site", "web site --lessons my-lessons --deck class.json"),
    ),
}


def parse(argv: Sequence[str]) -> Namespace:
    """Options that were not given are None. They may come before the command or after it."""
    given = vars(_parser().parse_args(argv))

    # argparse takes any of these in front of the command, whether that command knows them or not.
    command = given["command"]
    for option in COMMANDS[None].options:
        if _attribute(option) in given and option not in COMMANDS[command].options:
            raise InputError(f"--{option} does not apply to `{command}`. Leave it out.")

    defaults = {_attribute(name): None for name in (*OPTIONS, *SWITCHES, A_GAME.name)}
    return Namespace(**(defaults | given))


def _attribute(option: str) -> str:
    return option.replace("-", "_")


def _parser() -> ArgumentParser:
    usage = "antiquiz [COMMAND] [OPTIONS]"
    parser = ArgumentParser(prog="antiquiz", usage=usage, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"antiquiz {__version__}")
    subparsers = parser.add_subparsers(
        dest="command", title="commands", metavar="COMMAND", prog="antiquiz"
    )
    for name, command in COMMANDS.items():
        if name is None:
            _set_up(parser, command)
        else:
            _set_up(subparsers.add_parser(name, help=command.about, allow_abbrev=False), command)
    return parser


def _set_up(parser: ArgumentParser, command: Command) -> None:
    examples = [f"  antiquiz {example}".rstrip() for example in command.examples]
    parser.description = command.about[0].upper() + command.about[1:] + "."
    parser.epilog = "\n".join(["examples:", *examples])
    parser.formatter_class = RawDescriptionHelpFormatter

    subject = command.subject
    if subject:
        placeholder = subject.name.upper()
        parser.add_argument(
            subject.name, nargs=subject.nargs, metavar=placeholder, help=subject.help
        )
    for option in command.required:
        _add_option(parser, option, required=True)
    for option in (*command.options, "plain"):
        _add_option(parser, option, required=False)


def _add_option(parser: ArgumentParser, name: str, required: bool) -> None:
    flags = [f"--{name}"]
    if name == "exclude":
        flags.insert(0, "-k")
    settings: dict[str, Any]
    if name in SWITCHES:
        settings = {"action": "store_true", "help": SWITCHES[name]}
    else:
        placeholder, words = OPTIONS[name]
        settings = {"metavar": placeholder, "help": words}
    if name == "same":
        settings["action"] = "append"
    # With a default, the command's parser would overwrite what was given in front of the command.
    parser.add_argument(*flags, default=SUPPRESS, required=required, **settings)

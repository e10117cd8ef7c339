"""Lessons as Markdown files: a title, then steps, each with text and `- key: value` settings."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from ..errors import InputError, located, suggest
from ..files.folders import shipped_lessons
from ..files.reading import read_text
from ..files.records import VERSION, require_version
from ..formulas.typed import parse_count
from ..render.fences import MATRIX, fences
from ..render.phrases import printable

QUESTIONS = ("chance", "count", "number", "angle", "axis", "pick", "table")
"""The settings that ask a question."""
ABOUT_A_QUESTION = ("among", "accept", "within", "otherwise", "solution", "streak", "homework")
ONCE = (*QUESTIONS, *ABOUT_A_QUESTION, "show", "save")
"""The settings that a step may have only once."""
KEYS = (*ONCE, "draw", "let", "wrong", "tip", "predict", "was")
"""Every setting of a step."""
NEED_A_QUESTION = (*ABOUT_A_QUESTION, "wrong", "tip")
LESSON_KEYS = ("version", "let", "can")
"""The settings that may stand above the first step."""
HOMEWORK_SETS = ("first-homework", "second-homework")
"""The folders, among the shipped lessons, of the sets of questions that have been released."""

# - key: value
SETTING = re.compile(r" *[-*] +(?P<key>[A-Za-z]+) *:(?P<value>.*)")
# These were no settings in the first release, so an indented list may begin with one of them.
INDENTED_WORD = re.compile(r" +[-*] +(save|streak|was) *:", re.IGNORECASE)
# ### Title, or ##Title with no space.
BAD_HEADING = re.compile(r"###|##\w")
# The end of a line, unless an item of a list follows it.
LINE_BREAK = re.compile(r" *\n(?![-*] |\d+\. ) *")
BLANK_LINES = re.compile(r"\n\n+")
# A README, a hidden file, or an editor's temporary copy.
NOT_A_LESSON = re.compile(r"readme|[.~]", re.IGNORECASE)
# A lesson that an editor has given an ending of its own, such as 01-tilt.md.txt or 01-tilt.rtf.
OTHER_ENDING = re.compile(r"(^\d.*|\.md)\.(txt|rtf|docx?)$|\.markdown$", re.IGNORECASE)
DIGITS = re.compile(r"\d+")
# The 01 in 01-one-qubit.
LEADING_NUMBER = re.compile(r"^\d+(?=\D)")
# The 01 and the .md in 01-one-qubit.md.
NUMBER_OR_SUFFIX = re.compile(r"^\d+|\.md$")
# Anything but letters and digits.
PUNCTUATION = re.compile(r"[\W_]+")


@dataclass(frozen=True)
class Setting:
    key: str
    value: str
    place: str
    """The file and line, for messages."""


@dataclass(frozen=True)
class Step:
    key: str
    """`lesson/title`. Progress and drawn numbers follow it, so steps can be moved and added."""
    title: str
    text: str
    """Markdown, with its formulas still in it."""
    settings: tuple[Setting, ...]
    place: str
    folder: Path

    def all(self, *keys: str) -> list[Setting]:
        """The settings with any of these keys, in the order of the file."""
        return [setting for setting in self.settings if setting.key in keys]

    def first(self, *keys: str) -> Setting | None:
        for setting in self.settings:
            if setting.key in keys:
                return setting
        return None

    @property
    def code(self) -> str:
        """What stands in its first fence that is not a matrix. Empty if there is none."""
        for fence in fences(self.text.split("\n")):
            if fence.language != MATRIX:
                return fence.content
        return ""

    @property
    def keys(self) -> list[str]:
        """Its key, and those that it had under the earlier titles named by `was:`."""
        lesson_key = self.key.partition("/")[0]
        earlier = [f"{lesson_key}/{slug(setting.value)}" for setting in self.all("was")]
        return [self.key, *earlier]


@dataclass(frozen=True)
class Lesson:
    key: str
    title: str
    summary: str
    steps: tuple[Step, ...]

    @property
    def skill(self) -> str:
        """What a learner can do after the lesson, if it says so with `can:`."""
        setting = self.steps[0].first("can")
        return setting.value if setting else ""

    @property
    def minutes(self) -> int:
        """About how long it takes, to five minutes. A homework question needs pencil and paper."""
        total = 0.0
        for step in self.steps:
            if step.first("homework"):
                total += 3
            elif step.first(*QUESTIONS):
                total += 1.5
            else:
                total += 0.5
        return max(5 * round(total / 5), 5)

    @property
    def tested(self) -> list[Step]:
        """The final test takes one of the last two homework questions, which build on the rest."""
        if not self.skill:
            return []
        return [step for step in self.steps if step.first("homework")][-2:]


# A folder of lessons


def load_course(folder: Path | None = None) -> list[Lesson]:
    """The lessons in a folder, or else the shipped course."""
    return [read_lesson(path) for path in lesson_files(folder)]


def load_opening() -> Lesson:
    """Lesson 0. It stands apart, so that it is in no teacher's course, and moves no number."""
    return read_lesson(shipped_lessons() / "opening" / "00-opening.md")


def lesson_files(folder: Path | None) -> list[Path]:
    folder = folder or shipped_lessons()
    if not folder.is_dir():
        remedy = "Name the folder that holds the lessons' .md files."
        raise InputError(f"{folder} is not a folder. {remedy}")
    files = []
    for path in folder.iterdir():
        if path.suffix.lower() == ".md" and not NOT_A_LESSON.match(path.name):
            files.append(path)
    if not files:
        remedy = " ".join(misnamed_lessons(folder))
        remedy = remedy or "A lesson is a .md file that starts with `# Title`."
        raise InputError(f"{folder} holds no lessons. {remedy}")
    return sorted(files, key=_padded_name)


def misnamed_lessons(folder: Path) -> list[str]:
    """A message for each file that seems meant as a lesson, but is not read as one."""
    remedy = "If it is a lesson, save it as plain text, with a name that ends in .md."
    return [
        f"{path}: this file is skipped. {remedy}"
        for path in sorted(folder.iterdir())
        if OTHER_ENDING.search(path.name) and not NOT_A_LESSON.match(path.name)
    ]


def _padded_name(path: Path) -> str:
    """The file's name with zeros before each number, so that 2 sorts before 10."""
    return DIGITS.sub(lambda digits: digits[0].zfill(9), path.name)


def find_lesson(course: Sequence[Lesson], name: str) -> Lesson:
    """By number, by file name, or by words from the title."""
    if name.strip().isdecimal():
        number = parse_count(name, "The lesson", 1, len(course))
        return course[number - 1]
    wanted = slug(NUMBER_OR_SUFFIX.sub("", name))
    for lesson in course:
        if wanted and (wanted in lesson.key or wanted in slug(lesson.title)):
            return lesson
    remedy = f"Give a number from 1 to {len(course)}, or a word of its title."
    raise InputError(f'There is no lesson "{name}". {remedy}')


def slug(text: str) -> str:
    """
    >>> slug("What ν scores!")
    'what-ν-scores'
    """
    lower_case = unicodedata.normalize("NFC", text).casefold()
    return PUNCTUATION.sub("-", lower_case).strip("-")


# One lesson


def read_lines(path: Path) -> tuple[list[str], set[int]]:
    """A lesson's lines, and the places of those that belong to a fence."""
    with located(str(path)):
        content = read_text(path).expandtabs(4)
    lines = [printable(line).rstrip() for line in content.split("\n")]
    return lines, {index for fence in fences(lines, str(path)) for index in fence.span}


def read_lesson(path: Path) -> Lesson:
    lines, fenced = read_lines(path)
    top = next((index for index, line in enumerate(lines) if line), 0)
    heading = lines[top].strip()
    if not heading.startswith("# "):
        raise InputError(f"{path}:{top + 1}: a lesson starts with its title, as `# Title`.")

    # Each section runs from one of these lines to the next.
    step_starts = [index for index, line in enumerate(lines) if line.startswith("## ")]
    bounds = [*(index for index in step_starts if index not in fenced), len(lines)]
    summary, shared = _section(path, lines, fenced, top, bounds[0], LESSON_KEYS)
    _require_known_version(shared)

    lesson_key = _lesson_key(path)
    steps: dict[str, Step] = {}
    for start, end in pairwise(bounds):
        title = lines[start].removeprefix("## ").strip()
        place = f"{path}:{start + 1}"
        key = f"{lesson_key}/{slug(title)}"
        if key in steps:
            raise InputError(f'{place}: two steps are called "{title}". Give each its own title.')
        text, settings = _section(path, lines, fenced, start, end, KEYS)
        steps[key] = Step(key, title, text, (*shared, *settings), place, path.parent)
        _require_settings_fit(steps[key])
    if not steps:
        remedy = "Start each with a line `## Title`."
        raise InputError(f"{path}:{top + 1}: the lesson has no steps. {remedy}")

    lesson_title = heading.removeprefix("# ").strip()
    return Lesson(lesson_key, lesson_title, _unwrapped(summary), tuple(steps.values()))


def _lesson_key(path: Path) -> str:
    """The file's name without its number. A teacher's own lesson has its folder's name in front."""
    name = slug(LEADING_NUMBER.sub("", path.stem))
    folder = path.parent.resolve()
    shipped = shipped_lessons().resolve()
    if shipped in (folder, folder.parent):
        return name
    return f"{slug(folder.name)}:{name}"


def _section(
    path: Path, lines: list[str], fenced: set[int], start: int, end: int, allowed: tuple[str, ...]
) -> tuple[str, list[Setting]]:
    """The text and the settings under the heading lines[start]. A fenced line is always text."""
    prose: list[str] = []
    settings: list[Setting] = []
    in_setting = False
    for index in range(start + 1, end):
        line = lines[index]
        if index in fenced:
            prose.append(line)
            in_setting = False
            continue
        place = f"{path}:{index + 1}"
        if BAD_HEADING.match(line):
            raise InputError(f"{place}: a step starts with two # and a space, as `## Title`.")
        setting = None
        if in_setting or not INDENTED_WORD.match(line):
            setting = _setting(line, place, allowed)
        if setting:
            settings.append(setting)
            in_setting = True
        elif in_setting and line:  # a setting runs on until a blank line
            longer = f"{settings[-1].value} {line.strip()}"
            settings[-1] = replace(settings[-1], value=longer)
        else:
            prose.append(line)
            in_setting = False
    return "\n".join(prose).strip("\n"), settings


def _setting(line: str, place: str, allowed: tuple[str, ...]) -> Setting | None:
    """The setting that starts on this line, if one does."""
    found = SETTING.match(line)
    if not found:
        return None
    key = found["key"].lower()
    if line.startswith(" ") and key not in KEYS:  # an indented list in the text
        return None
    if key not in allowed:
        # Authors write `hint` for `tip`, but here a hint is part of the game.
        remedy = suggest(found["key"].replace("hint", "tip"), allowed)
        raise InputError(f'{place}: "{found["key"]}" is not a setting here. {remedy}')
    return Setting(key, found["value"].strip(), place)


def _unwrapped(summary: str) -> str:
    """Each paragraph on one line. The home screen shows it, and cannot wait for the parser."""
    paragraphs = BLANK_LINES.split(summary)
    return "\n\n".join(LINE_BREAK.sub(" ", paragraph.strip()) for paragraph in paragraphs)


def _require_known_version(settings: list[Setting]) -> None:
    for setting in settings:
        if setting.key == "version" and setting.value != str(VERSION):
            with located(setting.place):
                require_version(parse_count(setting.value, "the version", 1, 10**6))


def _require_settings_fit(step: Step) -> None:
    """Refuse settings that make no sense together."""
    _require_at_most_one(step.all(*QUESTIONS))
    for key in ONCE:
        _require_at_most_one(step.all(key))

    question = step.first(*QUESTIONS)
    if question is None:
        has_rounds = any("rounds(" in show.value for show in step.all("show"))
        stray = step.first(*(key for key in NEED_A_QUESTION if key != "streak" or not has_rounds))
        if stray:
            remedy = f"Add one of: {', '.join(QUESTIONS)}."
            raise InputError(f"{stray.place}: `{stray.key}` needs a question. {remedy}")
        return

    prediction = step.first("predict")
    if prediction:
        remedy = "Put this in a step of its own."
        raise InputError(f"{prediction.place}: a step has a question or a prediction. {remedy}")
    if not step.first("solution"):
        raise InputError(f"{question.place}: the question needs a worked `- solution:`.")


def _require_at_most_one(settings: list[Setting]) -> None:
    if len(settings) > 1:
        extra = settings[1]
        raise InputError(f"{extra.place}: `{extra.key}` is one too many. A step asks one question.")

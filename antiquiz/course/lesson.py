"""Lessons as Markdown files: a title, then steps, each some text and a list of `- key: value` settings."""

import re
import textwrap
import unicodedata
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from ..errors import InputError, located, suggest
from ..formats.files import read_text, require_version, shipped_lessons
from ..formats.numbers.typed import parse_count
from ..views.panels import printable

QUESTIONS = ("chance", "count", "number", "angle", "axis", "pick", "table")
ONCE = (*QUESTIONS, "among", "accept", "within", "show", "otherwise", "solution", "homework")
KEYS = (*ONCE, "draw", "let", "wrong", "tip", "predict")


@dataclass(frozen=True)
class Setting:
    key: str
    value: str
    place: str


@dataclass(frozen=True)
class Step:
    """`key` is `lesson/title`. Progress and drawn numbers follow it, so steps can be moved and added."""

    key: str
    title: str
    text: str
    settings: tuple[Setting, ...]
    place: str
    folder: Path

    def all(self, *keys: str) -> list[Setting]:
        return [setting for setting in self.settings if setting.key in keys]

    def first(self, *keys: str) -> Setting | None:
        return next(iter(self.all(*keys)), None)


@dataclass(frozen=True)
class Lesson:
    key: str
    title: str
    summary: str
    steps: tuple[Step, ...]


def lesson_files(folder: Path | None) -> list[Path]:
    place = folder or shipped_lessons()
    if not place.is_dir():
        raise InputError(
            f"{place} is not a folder. Name the folder that holds the lessons' .md files."
        )
    files = [
        p
        for p in place.iterdir()
        if p.suffix.lower() == ".md" and not re.match(r"(?i)readme|[.~]", p.name)
    ]
    if not files:
        raise InputError(
            f"{place} holds no lessons. A lesson is a .md file that starts with `# Title`."
        )
    return sorted(
        files, key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(9), path.name)
    )


def load_course(folder: Path | None = None) -> list[Lesson]:
    return [read_lesson(path) for path in lesson_files(folder)]


def find_lesson(course: list[Lesson], name: str) -> Lesson:
    """By number, by file name, or by words from the title."""
    if name.strip().isdecimal():
        return course[parse_count(name, "The lesson", 1, len(course)) - 1]
    wanted = slug(re.sub(r"^\d+|\.md$", "", name))
    for lesson in course:
        if wanted and (wanted in lesson.key or wanted in slug(lesson.title)):
            return lesson
    raise InputError(
        f'There is no lesson "{name}". Give a number from 1 to {len(course)}, or a word of its title.'
    )


def slug(text: str) -> str:
    return re.sub(r"[\W_]+", "-", unicodedata.normalize("NFC", text).casefold()).strip("-")


def read_lesson(path: Path) -> Lesson:
    with located(str(path)):
        lines = [printable(line).rstrip() for line in read_text(path).expandtabs(4).split("\n")]
    key = slug(re.sub(r"^\d+(?=\D)", "", path.stem))
    if path.parent.resolve() != shipped_lessons().resolve():
        key = f"{slug(path.parent.resolve().name)}:{key}"
    top = next((number for number, line in enumerate(lines) if line), 0)
    if not lines[top].lstrip().startswith("# "):
        raise InputError(f"{path}:{top + 1}: a lesson starts with its title, as `# Title`.")
    starts = [
        top,
        *(number for number, line in enumerate(lines) if line.startswith("## ")),
        len(lines),
    ]
    summary, shared = _section(path, lines, top, starts[1], ("version", "let"))
    for setting in shared:
        if setting.key == "version":
            with located(setting.place):
                require_version(parse_count(setting.value, "the version", 1, 10**6))
    steps: dict[str, Step] = {}
    for start, end in pairwise(starts[1:]):
        title, place = lines[start][3:].strip(), f"{path}:{start + 1}"
        if slug(title) in steps:
            raise InputError(f'{place}: two steps are called "{title}". Give each its own title.')
        text, settings = _section(path, lines, start, end, KEYS)
        steps[slug(title)] = Step(
            f"{key}/{slug(title)}", title, text, (*shared, *settings), place, path.parent
        )
        _require_sense(steps[slug(title)])
    if not steps:
        raise InputError(
            f"{path}:{top + 1}: the lesson has no steps. Start each with a line `## Title`."
        )
    return Lesson(key, lines[top].strip()[2:].strip(), summary, tuple(steps.values()))


def _section(
    path: Path, lines: list[str], start: int, end: int, keys: tuple[str, ...]
) -> tuple[str, list[Setting]]:
    prose: list[str] = []
    settings: list[Setting] = []
    in_setting = False
    for number, line in enumerate(lines[start + 1 : end], start + 2):
        if re.match(r"###|##\w", line):
            raise InputError(
                f"{path}:{number}: a step starts with two # and a space, as `## Title`."
            )
        found = re.match(r" *[-*] +([A-Za-z]+) *:(.*)", line)
        if found and (line[0] != " " or found[1].lower() in KEYS):
            if found[1].lower() not in keys:
                remedy = suggest(found[1].replace("hint", "tip"), keys)
                raise InputError(f'{path}:{number}: "{found[1]}" is not a setting here. {remedy}')
            settings.append(Setting(found[1].lower(), found[2].strip(), f"{path}:{number}"))
            in_setting = True
        elif in_setting and line:
            last = settings.pop()
            settings.append(Setting(last.key, f"{last.value} {line.strip()}", last.place))
        else:
            in_setting = False
            prose.append(line)
    blocks = filter(str.strip, re.split(r"\n\n+", "\n".join(prose).strip("\n")))
    return "\n\n".join(map(_paragraph, blocks)), settings


def _paragraph(block: str) -> str:
    """Indented blocks keep their lines, and so does each item of a list."""
    if block.startswith("    "):
        return textwrap.indent(textwrap.dedent(block), "  ")
    return re.sub(r" *\n(?![-*] |\d+\. ) *", " ", block.strip())


def _require_sense(step: Step) -> None:
    for group in (QUESTIONS, *((key,) for key in ONCE)):
        for extra in step.all(*group)[1:]:
            raise InputError(
                f"{extra.place}: `{extra.key}` is one too many. A step asks one question."
            )
    if question := step.first(*QUESTIONS):
        for stray in step.all("predict"):
            raise InputError(
                f"{stray.place}: a step has a question or a prediction. Put this in a step of its own."
            )
        if not step.first("solution"):
            raise InputError(f"{question.place}: the question needs a worked `- solution:`.")
    else:
        for stray in step.all(
            "wrong", "tip", "solution", "among", "accept", "within", "otherwise", "homework"
        ):
            raise InputError(
                f"{stray.place}: `{stray.key}` needs a question. Add one of: {', '.join(QUESTIONS)}."
            )

"""The manual's examples run, its links lead somewhere, and its lists are whole."""

import doctest
import pkgutil
import re
import shlex
import sys
from importlib import import_module
from pathlib import Path

import pytest

import antiquiz
from antiquiz.cli.arguments import COMMANDS, parse
from antiquiz.course.lesson import KEYS
from antiquiz.course.vocabulary.registry import NAMES
from antiquiz.plain.jobs import TerminalDialog
from tests.helpers import ROOT
from tests.tui.driver import running

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
# A fenced block: its language, the name of a file to save it in (or nothing), and its text.
CODE_BLOCK = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
# [words](file#anchor), where the anchor may be missing.
LINK = re.compile(r"\]\(([^)#]+)#?([^)]*)\)")


def opens_the_app(options):
    if options.list or options.reset or options.plain:
        return False
    return options.command in (None, "play", "learn", "quiz", "puzzle")


def run_example(cli, line):
    words = shlex.split(line, comments=True)[1:]
    options = parse(words)
    if options.command == "web":  # it may have to fetch, so tests/web runs it instead
        return
    if not opens_the_app(options):
        ran = cli(*words)
        assert ran.code == 0, (line, ran.err)
        assert ran.out, line
        return
    with running(*words) as user:
        if options.hardware:
            user.until("Send this job")
            user.press("n")
            user.until(lambda: not user.app.job)
        elif options.command == "quiz":
            user.press("enter")
            user.answer(user.page.quiz.questions[0].question.model)
        user.until("? help")  # a screen is up, with its footer
        assert user.app.return_code is None, line


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_run(page, cli, ibm, monkeypatch):
    monkeypatch.setattr(TerminalDialog, "agree", lambda *_: True)
    for language, file_name, block in CODE_BLOCK.findall(TEXTS[page]):
        if file_name:
            Path(file_name).parent.mkdir(exist_ok=True)
            Path(file_name).write_text(block, encoding="utf-8")
        for line in block.splitlines():
            if language == "sh" and line.startswith("antiquiz"):
                run_example(cli, line)
    python_examples = doctest.testfile(str(PAGES[page]), module_relative=False, encoding="utf-8")
    assert python_examples.failed == 0


@pytest.mark.parametrize("page", PAGES)
def test_the_links_lead_somewhere(page):
    for target, anchor in LINK.findall(TEXTS[page]):
        path = PAGES[page].parent / target
        assert path.exists()
        if anchor:
            heading = "## " + anchor.replace("-", " ")
            assert heading in path.read_text(encoding="utf-8").lower()


def test_the_examples_in_docstrings():
    names = [module.name for module in pkgutil.walk_packages(antiquiz.__path__, "antiquiz.")]
    attempted = 0
    for name in ["antiquiz", *names]:
        # Qiskit must be imported in its own thread, and importing __main__ would start the app.
        if "devices" in name or "__main__" in name:
            continue
        if name == "antiquiz.tui.terminal" and sys.platform == "win32":  # it needs termios
            continue
        result = doctest.testmod(import_module(name))
        assert result.failed == 0, name
        attempted += result.attempted
    assert attempted > 8


@pytest.mark.parametrize("name", COMMANDS)
def test_the_examples_in_the_help_are_accepted(name):
    examples = [line for line in COMMANDS[name].examples if "--help" not in line]
    commands = {parse(shlex.split(line)).command for line in examples}
    assert commands == {name}


def test_every_name_for_lessons_is_documented():
    for name in (*NAMES, *KEYS, "can"):
        assert re.search(f"`{name}[`(:]", TEXTS["lessons.md"]), name


def test_every_name_for_programs_is_documented():
    for name in antiquiz.__all__:
        assert getattr(antiquiz, name).__doc__, name
        assert f"`{name}" in TEXTS["scripting.md"]

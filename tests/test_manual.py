"""The manual's examples run, its links lead somewhere, and its lists are whole."""

import doctest
import pkgutil
import re
import shlex
from importlib import import_module
from pathlib import Path

import pytest

import antiquiz
from antiquiz.cli.arguments import COMMANDS, parse
from antiquiz.cli.jobs import TerminalDialog
from antiquiz.course.demonstrations import demonstrations
from antiquiz.course.exhibits import EXHIBITS
from antiquiz.course.functions import FUNCTIONS
from antiquiz.course.lesson import KEYS
from tests.helpers import ROOT
from tests.tui.driver import running

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}


def run_example(cli, line):
    words = shlex.split(line, comments=True)[1:]
    options = parse(words)
    if options.command not in (None, "play", "learn", "quiz") or options.list or options.reset:
        ran = cli(*words)
        assert ran.code == 0 and ran.out, (line, ran.err)
        return
    with running(*words) as user:
        if options.hardware:
            user.until("Send this job")
            user.press("n")
            user.until(lambda: not user.app.job)
        elif options.command == "quiz":
            user.press("enter")
            user.answer(user.page.quiz.questions[0].question.model)
        assert "Enter" in user.text, line


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_run(page, cli, ibm, monkeypatch):
    monkeypatch.setattr(TerminalDialog, "agree", lambda *_: True)
    for language, name, block in re.findall(
        r"^```(\w*) ?(\S*)\n(.*?)^```", TEXTS[page], re.S | re.M
    ):
        if name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(block, encoding="utf-8")
        for line in block.splitlines() if language == "sh" else ():
            if line.startswith("antiquiz"):
                run_example(cli, line)
    assert not doctest.testfile(str(PAGES[page]), module_relative=False, encoding="utf-8").failed


@pytest.mark.parametrize("page", PAGES)
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", TEXTS[page]):
        assert (path := PAGES[page].parent / target).exists()
        assert (
            not anchor
            or f"## {anchor.replace('-', ' ')}" in path.read_text(encoding="utf-8").lower()
        )


def test_the_examples_in_docstrings():
    names = [module.name for module in pkgutil.walk_packages(antiquiz.__path__, "antiquiz.")]
    modules = [
        import_module(name)
        for name in ["antiquiz", *names]
        if not re.search("devices|__main__", name)
    ]
    results = [doctest.testmod(module) for module in modules]
    assert sum(result.attempted for result in results) > 8 and not any(
        result.failed for result in results
    )


def test_the_examples_in_the_help_are_accepted():
    for name, command in COMMANDS.items():
        assert {
            parse(shlex.split(line)).command for line in command.examples if "--help" not in line
        } == {name}


def test_every_name_for_lessons_and_programs_is_documented():
    for name in (*FUNCTIONS, *EXHIBITS, *demonstrations(0), *KEYS):
        assert re.search(f"`{name}[`(:]", TEXTS["lessons.md"]), name
    for name in antiquiz.__all__:
        assert getattr(antiquiz, name).__doc__ and f"`{name}" in TEXTS["scripting.md"]

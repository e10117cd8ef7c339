"""Words for commands that are pasted into a terminal."""

import shutil
import subprocess
from html import unescape
from pathlib import Path

import pytest

from antiquiz.files.shell import argument

AWKWARD = ["a b", "O'Brien", "$HOME", "it's $5", 'a "b"', "a\\b", "a\\", "hi!", "~", "*", "a;b", ""]


@pytest.mark.skipif("os.name == 'nt'", reason="needs a POSIX shell")
def test_a_real_shell_gets_each_word_back():
    words = " ".join(argument(word, windows=False) for word in AWKWARD)
    command = [shutil.which("sh"), "-c", f"printf '%s\\n' {words}"]
    assert subprocess.check_output(command, text=True).splitlines() == AWKWARD


@pytest.mark.parametrize(
    "word, pasted",
    [
        (r"C:\decks\a.json", r"C:\decks\a.json"),
        (r"C:\Users\Marie Curie\a.json", r'"C:\Users\Marie Curie\a.json"'),
        (r"C:\Users\O'Brien\a.json", '"C:\\Users\\O\'Brien\\a.json"'),
        ("it's $5", "'it''s $5'"),
        ("“Max” it’s", "'“Max” it’’s'"),
    ],
)
def test_on_windows(word, pasted):
    assert argument(word, windows=True) == pasted


@pytest.mark.parametrize(
    "name, for_windows", [("Marie O'Brien", None), ("O'Brien $5", "--name 'O''Brien $5' --check")]
)
def test_a_worksheet_has_a_command_for_windows_only_if_it_needs_one(cli, name, for_windows):
    Path("class.txt").write_text(name, encoding="utf-8")
    assert cli("assign", "class.txt", "--code", "week3", "--out", "sheets").code == 0
    [sheet] = Path("sheets").glob("sheet-*.html")
    text = unescape(sheet.read_text(encoding="utf-8"))
    _, _, after = text.partition("On Windows, use PowerShell:")
    if for_windows:
        assert for_windows in after
    else:
        assert not after

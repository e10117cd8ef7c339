import os

import pytest

from antiquiz import InputError
from antiquiz.errors import DiskError, NewerFormat
from antiquiz.files import reading, records, writing


def test_a_write_that_fails_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    writing.write_text(tmp_path / "kept", "old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(DiskError, match="No space left"):
        writing.write_text(tmp_path / "kept", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("kept", "old")]


@pytest.mark.parametrize(
    "data", ["x\nЛев Ландау".encode("cp1251"), "x\n汤川".encode("gbk"), "x\né".encode() + b"\xff"]
)
def test_another_code_page_or_a_mix_is_not_misread_as_cp1252(data):
    with pytest.raises(InputError, match=r"line 2 .* Save it as UTF-8"):
        reading.decode(data)


@pytest.mark.parametrize("text", ["Guðþór, Väisälä, JOÃO", "« é »", "60° – 90°"])
def test_western_text_is_read_as_cp1252(text):
    assert reading.decode(text.encode("cp1252")) == text


@pytest.mark.parametrize(
    "content, error, words",
    [
        (b'{"format": "antiquiz deck", "version": 2}', NewerFormat, "Upgrade"),
        (b'{"format": "antiquiz deck", "version": "1"}', InputError, "damaged"),
        (b'{"format": "antiquiz progress", "version": 1}', InputError, "not an antiquiz deck"),
        (b"[" * 100_000, InputError, "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", InputError, "not text"),
        (b" " * (2**21 + 1), InputError, "limit of 2 MB"),
    ],
    ids=["newer", "bad version", "foreign", "nested", "binary", "large"],
)
def test_a_record_that_cannot_be_used_says_why(tmp_path, content, error, words):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(error, match=words):
        records.read_record(tmp_path / "file", "deck")


@pytest.mark.parametrize(
    "text",
    [
        "café",
        "it’s",
        "Schrödinger",
        "más",
        "at 60°",
        "1/√2",
        "π/4",
        "• tip: look",
        "a – b",
        "wait…",
    ],
)
def test_mac_roman_is_not_misread_as_cp1252(text):
    with pytest.raises(InputError, match=r"line 2 .* Save it as UTF-8"):
        reading.decode(f"x\n{text}".encode("mac_roman"))


def test_rich_text_is_named():
    with pytest.raises(InputError, match="rich text"):
        reading.decode(rb"{\rtf1\ansi\ansicpg1252 name = 1}")


@pytest.mark.skipif(os.name != "posix", reason="Windows has no modes")
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_permissions(tmp_path, mode):
    path = tmp_path / "marks.csv"
    path.write_text("old")
    path.chmod(mode)
    writing.write_text(path, "new")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", mode)


def test_a_write_removes_what_a_killed_one_left_but_not_one_in_progress(tmp_path):
    for name in (".antiquiz-old.tmp", ".antiquiz-fresh.tmp", "old.tmp"):
        (tmp_path / name).touch()
        if "old" in name:
            os.utime(tmp_path / name, (0, 0))
    writing.write_text(tmp_path / "new", "")
    assert sorted(os.listdir(tmp_path)) == [".antiquiz-fresh.tmp", "new", "old.tmp"]

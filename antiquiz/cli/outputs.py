"""Checking the name of a file to write, before the work that is to fill it begins."""

import csv
import io
import os
from dataclasses import fields
from pathlib import Path
from xml.etree import ElementTree

from ..devices.deckfile import LARGEST_MEGABYTES, read_deck
from ..errors import InputError
from ..files.reading import read_text
from ..files.records import VERSION
from ..files.writing import require_replaceable, require_writable
from ..play.experiment import Point

MISLEADING_ENDINGS = (".png", ".jpg", ".pdf", ".xlsx", ".xls", ".ods")
TABLE_HEADINGS = [*(field.name for field in fields(Point)), "backend", "source", "version"]
FIGURE_TAGS = {"svg", "rect", "text", "polyline", "circle"}


def output_file(name: str | None, kind: str, *others: str | Path | None) -> Path | None:
    """Where to write a file of this kind, or None if none was asked for.

    It must be none of the command's `others`.
    """
    if name is None:
        return None
    path = Path(name).expanduser()
    taken = [os.path.realpath(os.path.expanduser(other)) for other in others if other]
    if os.path.realpath(path) in taken:
        raise InputError(
            f"{path} is one of this command's other files, and would be lost. Choose another name."
        )
    if path.suffix.lower() in MISLEADING_ENDINGS:
        remedy = "Give it the ending that the option names."
        raise InputError(f"The {kind} cannot be written as {path.suffix}. {remedy}")
    require_writable(path)
    require_free(path, kind)
    return path


def require_free(path: Path, kind: str) -> None:
    """Refuse to lose what is there. Ask again after a long job, since a file may have come.

    Files of marks are merged with, and are checked where that is done.
    """
    if kind == "table":
        require_replaceable(path, "a table of ours", _read_table)
    if kind == "figure":
        require_replaceable(path, "a figure of ours", _read_figure)
    if kind == "deck":
        deck = require_replaceable(path, "a readable deck", read_deck)
        if deck and deck.source.hardware:
            raise InputError(
                f"{path} holds shots from hardware, which would be lost. Choose another name."
            )


def _read_table(path: Path) -> None:
    """The experiment's CSV, with no row or column added."""
    text = read_text(path, LARGEST_MEGABYTES).strip()
    try:
        header, *rows = csv.reader(io.StringIO(text))
    except (csv.Error, ValueError):
        raise InputError("is no table.") from None
    rows_are_ours = all(len(row) == len(header) and row[-1] == str(VERSION) for row in rows)
    if header != TABLE_HEADINGS or not rows_are_ours:
        raise InputError("has other rows or columns than ours.")


def _read_figure(path: Path) -> None:
    """The experiment's SVG. An editor that saves it adds a prologue, or elements of its own."""
    text = read_text(path, LARGEST_MEGABYTES)
    if not text.startswith("<svg "):
        raise InputError("does not start as our figures do.")
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError:
        raise InputError("is not whole.") from None
    tags = {element.tag.rpartition("}")[2] for element in root.iter()}
    if root.get("data-antiquiz-version") != str(VERSION) or not tags <= FIGURE_TAGS:
        raise InputError("holds what we did not draw.")

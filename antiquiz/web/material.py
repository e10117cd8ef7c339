"""What a site has for one class: the teacher's lessons and deck."""

from pathlib import Path

from ..course.lesson import lesson_files, load_course
from ..devices.deckfile import read_deck
from .archives import Files, inside
from .fetch import Report


def class_material(lessons: Path | None, deck: Path | None, report: Report) -> Files:
    files: Files = {}
    if deck:
        read_deck(deck)
        files["deck.json"] = deck.read_bytes()
    if lessons:
        load_course(lessons)
        paths = [*lesson_files(lessons), *lessons.glob("*.toml"), *lessons.glob("*/*.toml")]
        own = {path.relative_to(lessons).as_posix(): path.read_bytes() for path in paths}
        files |= inside(f"lessons/{lessons.resolve().name}", own)
    return files

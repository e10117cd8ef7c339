"""What a site has for its class: the teacher's lessons and deck, and the lessons' circuits."""

import json
from pathlib import Path

from ..course.lesson import lesson_files, load_course, misnamed_lessons
from ..course.question import pose
from ..devices.deckfile import read_deck
from ..devices.worker import AER, require_installed
from ..errors import InputError
from ..files.gamefile import load_game
from ..plain.terminal import STATUS, warn
from .archives import Files, inside
from .beforehand import drawn_circuits, with_results


def class_material(lessons: Path | None, deck: Path | None) -> Files:
    """Each file is read as the app will read it, so that the teacher meets any error first."""
    files: Files = {}
    if deck:
        read_deck(deck)
        files["deck.json"] = deck.read_bytes()
    course = load_course(lessons)
    if lessons:
        for lesson in course:
            for step in lesson.steps:
                pose(step, "any seed")
        files |= inside(f"lessons/{lessons.resolve().name}", with_results(_own_files(lessons)))

    require_installed(AER, "Building a site")
    STATUS("Drawing the lessons' circuits")
    files["circuits.json"] = json.dumps(drawn_circuits(course)).encode()
    return files


def _own_files(folder: Path) -> Files:
    """Only lessons, games and puzzles are published: marks and notes may lie beside them."""
    for message in misnamed_lessons(folder):
        warn(message)
    paths = lesson_files(folder)
    for pattern in ("[!.]*.toml", "games/[!.]*.toml", "puzzles/[!.]*.toml"):
        for path in sorted(folder.glob(pattern)):
            try:
                load_game(path)
                paths.append(path)
            except InputError as error:
                warn(f"Left out of the site: {error}")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}

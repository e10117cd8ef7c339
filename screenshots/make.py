"""Remake the pictures in this folder from the running app: python -m screenshots.make"""

import os
import re
import tempfile
from pathlib import Path
from typing import NamedTuple

from tests.tui.driver import running


class Scene(NamedTuple):
    """Start antiquiz with these arguments, in a terminal of this size, and press these keys."""

    arguments: str
    keys: str
    size: tuple[int, int] = (80, 24)


SCENES = {
    "round": Scene("play --seed 3", "a enter enter 3"),
    "lab": Scene("play --theta 70", "a l", size=(100, 32)),
    "fast-forward": Scene("play --seed 2", "f"),
    "lesson": Scene("learn 5 --seed 1 --theme light", "3 enter enter shift+left shift+left enter"),
    "experiment": Scene("play --seed 1 --backend manila", "l 3 enter"),
}
# Textual's pictures fetch a font from the web, and have a comment with a web address.
WEB_FONT_OR_COMMENT = re.compile(r"@font-face \{.*?\}|<!--.*?-->", re.DOTALL)


def screenshot(scene: Scene) -> str:
    """As SVG. The data folder is empty, so no earlier progress shows."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["ANTIQUIZ_HOME"] = folder
        with running(*scene.arguments.split(), size=scene.size) as user:
            user.press(*scene.keys.split())
            picture = user.app.export_screenshot(simplify=True)
    return WEB_FONT_OR_COMMENT.sub("", picture)


if __name__ == "__main__":
    for name, scene in SCENES.items():
        path = Path(__file__).with_name(f"{name}.svg")
        path.write_text(screenshot(scene), encoding="utf-8")

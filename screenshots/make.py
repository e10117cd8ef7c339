"""Remake the pictures in this folder from the running app: python -m screenshots.make"""

import os
import re
import tempfile
from pathlib import Path

from tests.tui.driver import running

SHOTS = {
    "round": ("play --seed 3", "a enter enter 3"),
    "lab": ("play --theta 70", "a l"),
    "fast-forward": ("play --seed 2", "f"),
    "lesson": ("learn 5 --seed 1 --theme light", "3 enter enter shift+left shift+left enter"),
    "experiment": ("play --seed 1 --backend manila", "l 3 enter"),
}

for name, (arguments, keys) in SHOTS.items():
    with tempfile.TemporaryDirectory() as home:
        os.environ["ANTIQUIZ_HOME"] = home
        with running(*arguments.split(), size=(100, 32) if name == "lab" else (80, 24)) as user:
            user.press(*keys.split())
            picture = user.app.export_screenshot(simplify=True)
    picture = re.sub(
        r"@font-face \{.*?\}|<!--.*?-->", "", picture, flags=re.S
    )  # a font from the web
    Path(__file__).with_name(f"{name}.svg").write_text(picture, encoding="utf-8")

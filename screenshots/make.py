"""Remake the pictures in this folder from the running app: python -m screenshots.make"""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from tests.tui.driver import User, play_round, running, watch_a_measurement


class Scene(NamedTuple):
    """Start antiquiz with these arguments, in a terminal of this size, and press these keys.

    The key `best` plays a round with the best guess, and `worst` with the worst.
    """

    arguments: str
    keys: str
    size: tuple[int, int] = (80, 24)


class Frame(NamedTuple):
    picture: str
    seconds: float


SCENES = {
    "debrief": Scene("play --seed 4", "best " * 5 + "worst " + "best " * 6 + "enter", (120, 36)),
    "puzzle": Scene("puzzle 13", "shift+right shift+right enter a", size=(110, 32)),
    "lab": Scene("", "l" + " right" * 20, size=(110, 32)),
    "fast-forward": Scene("play --seed 2", "f"),
    "lesson": Scene("learn 5 --seed 1 --theme light", "pagedown" + " left" * 32, size=(110, 32)),
    "matrices": Scene("learn 12 --seed 1", "pagedown " * 14),
    "experiment": Scene("play --seed 1 --backend manila", "l 3 enter"),
}
# Textual's pictures fetch a font from the web, and have a comment with a web address.
WEB_FONT_OR_COMMENT = re.compile(r"@font-face \{.*?\}|<!--.*?-->", re.DOTALL)
VIEW_BOX = re.compile(r'viewBox="[^"]*"')


@contextmanager
def new_user(arguments: str, size: tuple[int, int], animated: bool = False) -> Iterator[User]:
    """The data folder is empty, so no earlier progress shows."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["ANTIQUIZ_HOME"] = folder
        with running(*arguments.split(), size=size, animated=animated) as user:
            yield user


def as_svg(user: User) -> str:
    user.until("help")  # the footer is drawn last
    return WEB_FONT_OR_COMMENT.sub("", user.app.export_screenshot(simplify=True))


def screenshot(scene: Scene) -> str:
    with new_user(scene.arguments, scene.size) as user:
        for key in scene.keys.split():
            if key in ("best", "worst"):
                play_round(user, best=key == "best")
            else:
                user.press(key)
        return as_svg(user)


def a_round() -> list[Frame]:
    """Pick the anticipative measurement, measure, and guess as ν would."""
    with new_user("play --seed 3", (80, 24), animated=True) as user:
        frames = [Frame(as_svg(user), 1.5)]
        user.press("a")
        frames.append(Frame(as_svg(user), 1.5))
        for seconds in watch_a_measurement(user):
            frames.append(Frame(as_svg(user), 2 * seconds))  # at half speed, for a first look
        frames.append(Frame(as_svg(user), 3))
        user.press(str(user.page.session.round.best[0] + 1))
        frames.append(Frame(as_svg(user), 4))
    return frames


def the_opening() -> list[Frame]:
    """Up to the question that the learner should answer for themselves."""
    frames = []
    with new_user("learn 0 --seed 8", (80, 24)) as user:

        def press(key: str, seconds: float) -> None:
            user.press(key)
            frames.append(Frame(as_svg(user), seconds))

        def play(question: str, batch: str) -> None:
            press(question, 1.5)
            asking = user.page.asking
            press(str(asking.best(asking.round)[0] + 1), 1.5)
            press(batch, 2)

        frames.append(Frame(as_svg(user), 4))
        play("1", "3")
        play("2", "3")
        press("enter", 4)
        play("1", "2")
        press("enter", 5)
    return frames


def animation(frames: list[Frame]) -> str:
    """One SVG that shows the frames in turn. A viewer that cannot animate shows the last."""
    total = sum(frame.seconds for frame in frames)
    rules = []
    groups = []
    start = 0.0
    for number, frame in enumerate(frames):
        # Each frame covers those before it, from its start until the loop begins again.
        name = f"frame{number}"
        appears = f"0% {{ opacity: 0 }} {100 * start / total:.2f}% {{ opacity: 1 }}"
        rules.append(f"@keyframes {name} {{ {appears} }}")
        rules.append(f"#{name} {{ animation: {name} {total:g}s step-end infinite }}")
        groups.append(f'<g id="{name}">{frame.picture}</g>')
        start += frame.seconds
    view_box = VIEW_BOX.findall(frames[0].picture)[0]
    style = "<style>" + "\n".join(rules) + "</style>"
    return f'<svg {view_box} xmlns="http://www.w3.org/2000/svg">{style}{"".join(groups)}</svg>\n'


def save(name: str, picture: str) -> None:
    Path(__file__).with_name(f"{name}.svg").write_text(picture, encoding="utf-8")


if __name__ == "__main__":
    save("opening", animation(the_opening()))
    save("round", animation(a_round()))
    for name, scene in SCENES.items():
        save(name, screenshot(scene))

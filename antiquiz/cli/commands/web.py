"""`antiquiz web`: write the app as a static site."""

from argparse import Namespace
from pathlib import Path

from ...plain.terminal import say
from ...web.build import build_site


def web(arguments: Namespace) -> None:
    folder = Path(arguments.dir).expanduser()
    size = build_site(folder, _path(arguments.lessons), _path(arguments.deck))
    say(f"Wrote the site to {folder} ({size / 1e6:.0f} MB). Copy that folder to any web host.")


def _path(option: str | None) -> Path | None:
    return None if option is None else Path(option).expanduser()

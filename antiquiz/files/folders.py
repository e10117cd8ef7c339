"""Where antiquiz keeps a user's data, and where its own lessons lie."""

import os
from pathlib import Path

from platformdirs import user_data_path


def typed_path(name: str | os.PathLike[str]) -> Path:
    """With ~ as the home folder. `Path.expanduser` would crash on a name such as ~draft.toml."""
    return Path(os.path.expanduser(name))


def data_folder() -> Path:
    """Where progress and the records of jobs are kept: ANTIQUIZ_HOME, or the system's place."""
    home = os.environ.get("ANTIQUIZ_HOME")
    if home:
        return typed_path(home)
    return user_data_path("antiquiz", appauthor=False)


def shipped_lessons() -> Path:
    """lessons/ lies inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parent.parent
    if (package / "lessons").is_dir():
        return package / "lessons"
    return package.parent / "lessons"

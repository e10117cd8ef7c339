"""Which puzzles come with antiquiz. The file 07-two-bases.toml has the key "two-bases"."""

from pathlib import Path

from ...formats.files import shipped_lessons


def shipped_files() -> list[Path]:
    """In teaching order, which the numbers in front of their names give."""
    folder = shipped_lessons() / "puzzles"
    return sorted(folder.glob("[0-9]*.toml"))


def key_of(path: Path) -> str:
    """Stars are saved under this name. It has no number, so that reordering loses none."""
    _, _, name = path.stem.partition("-")
    return name


def shipped_keys() -> list[str]:
    return [key_of(path) for path in shipped_files()]

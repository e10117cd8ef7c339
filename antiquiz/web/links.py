"""From a link, such as ?lesson=5, to the command line that it means.

What a link holds is only ever data. A value comes after `--` or `=`, so it cannot be an option, and
a file is picked from those of the site, so no path is made from it.
"""

from pathlib import Path
from urllib.parse import parse_qsl

from ..core.arrays import alike
from ..devices.deckfile import read_deck
from ..errors import InputError, suggest
from ..files.folders import data_folder
from ..files.gamefile import load_game, shipped_games
from ..puzzles.endless import is_code
from ..render.phrases import printable

SITE = Path("/app/site")
"""Where the teacher's lessons and deck are unpacked."""
SUBJECTS = ("lesson", "game", "puzzle", "homework")
LONGEST_VALUE = 100


def command_for(query: str, site: Path = SITE) -> list[str]:
    """The arguments of `antiquiz`. With no command they mean the home screen.

    A bad link raises InputError. Keys that are not ours are ignored, since mail programs and
    learning platforms add their own.
    """
    link = _values(query)
    subjects = [subject for subject in SUBJECTS if subject in link]
    if len(subjects) > 1:
        raise InputError(f"A link opens one thing, and this names a {' and a '.join(subjects)}.")

    lessons = next(site.glob("lessons/*/"), None)
    deck = next(site.glob("deck.json"), None)
    options = [f"--lessons={lessons}"] if lessons else []
    if deck:
        options.append(f"--deck={deck}")

    if "homework" in link:
        # In a code such as week3.L1-3+6, a plus is no space.
        code = _values(query.replace("+", "%2B"))["homework"]
        return _quiz(code, link.get("name", ""), lessons)
    if link.get("lesson"):
        return ["learn", *options, "--", link["lesson"]]
    if link.get("game"):
        return ["play", *options, "--", _game(link["game"], lessons, deck)]
    if link.get("puzzle"):
        return ["puzzle", *options, "--", _puzzle(link["puzzle"], lessons)]
    if "game" in link:
        return ["play", *options]
    if "puzzle" in link:
        return ["puzzle", *options]
    return options


def _values(query: str) -> dict[str, str]:
    pairs = parse_qsl(query.removeprefix("?"), keep_blank_values=True)
    return {key.lower(): printable(value).strip()[:LONGEST_VALUE] for key, value in pairs}


def _own_files(lessons: Path | None) -> dict[str, Path]:
    """The teacher's games and puzzles, by name: mine, or games/mine if it lies in a subfolder."""
    if lessons is None:
        return {}
    paths = sorted(lessons.rglob("*.toml"))
    by_name = {_file_key(path.name): path for path in paths}
    return by_name | {_file_key(path.relative_to(lessons).as_posix()): path for path in paths}


def _file_key(name: str) -> str:
    return name.casefold().removesuffix(".toml")


def _game(name: str, lessons: Path | None, deck: Path | None) -> str:
    games = shipped_games() | _own_files(lessons)
    path = games.get(_file_key(name))
    if path is None:
        raise InputError(f'This site has no game "{name}". {suggest(name, games)}')
    if deck:
        states = load_game(path).states
        if not any(alike(stack.states, states) for stack in read_deck(deck).stacks):
            remedy = "A match here is of the deck's own game."
            raise InputError(f'The deck of this site has no shots of the game "{name}". {remedy}')
    return str(path)


def _puzzle(name: str, lessons: Path | None) -> str:
    own = _own_files(lessons).get(_file_key(name))
    if own:
        return str(own)
    if name.isdecimal() or name.lower() in ("daily", "new") or is_code(name):
        return name
    remedy = "A link takes a number, a code like WEEK3, daily, or one of the teacher's files."
    raise InputError(f'This site has no puzzle "{name}". {remedy}')


def _quiz(code: str, name: str, lessons: Path | None) -> list[str]:
    """Each student and code has a hand-in of its own, so that a class can share a computer.

    If the teacher changes the questions, a new one is begun beside the old.
    """
    # Only homework needs these, and they load all the lessons' vocabulary.
    from ..course.draws import stable_hash
    from ..homework.assignment import assignment, own_bank
    from ..homework.names import clean_name, file_stem, name_key

    if not name:
        raise InputError("Homework needs your name. Open its link again, and type the name.")
    if "@" in code:  # which names a set of the shipped questions
        lessons = None
    task = assignment(code, own=own_bank(lessons) if lessons else None)
    student = name_key(clean_name(name))
    folder = data_folder() / "hand-ins" / f"{stable_hash(student, task.fingerprint):x}"
    handin = folder / f"{task.code}-{file_stem(student)}.json"
    options = [f"--lessons={lessons}"] if lessons else []
    return ["quiz", *options, f"--name={name}", f"--out={handin}", "--", code]

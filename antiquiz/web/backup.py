"""All of a learner's records in one file: a zip of the data folder, as it is on the desktop."""

import io
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from ..course.progress import Progress, ReviewRecord
from ..errors import Damaged, InputError
from ..files.folders import data_folder
from ..files.reading import MEGABYTE, decode
from ..files.records import Store, parse_record, write_record
from ..puzzles.stars import Stars

STORES: dict[str, type[Store]] = {store.kind: store for store in (Progress, ReviewRecord, Stars)}
HAND_IN = re.compile(r"hand-ins/\w+/[^/\\]+\.json")


def backup() -> bytes:
    packed = io.BytesIO()
    with ZipFile(packed, "w") as archive:
        for path in sorted(data_folder().rglob("*.json*")):  # with any that were set aside
            archive.write(path, path.relative_to(data_folder()))
    return packed.getvalue()


def load_backup(data: bytes, warn: Callable[[str], None]) -> list[str]:
    """Merge a zip of records, or one record, and give their kinds. If any is damaged, take none.

    A hand-in is taken only where there is none, since the one that is here may be further on.
    """
    texts = _unzipped(data) if data.startswith(b"PK") else _single(data)
    if not texts:
        raise InputError("holds neither saved progress nor a game (.toml).")
    stores = {kind: STORES[kind](warn) for kind in texts if kind in STORES}
    others = {kind: stores[kind].holding(parse_record(texts[kind], kind)) for kind in stores}
    handins = {name: parse_record(texts[name], "hand-in") for name in texts if name not in STORES}

    for kind, store in stores.items():
        store.merge(others[kind])
    new = [name for name in handins if not (data_folder() / name).exists()]
    for name in new:
        write_record(data_folder() / name, "hand-in", handins[name])
    return [*stores, *(Path(name).name for name in new)]


def _unzipped(data: bytes) -> dict[str, str]:
    """The text of each store by its kind, and of each hand-in by its path."""
    texts = {}
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            for name in archive.namelist():
                kind = Path(name).name.removesuffix(".json")
                if kind in STORES or HAND_IN.fullmatch(name):
                    key = kind if kind in STORES else name
                    texts[key] = decode(archive.open(name).read(2 * MEGABYTE))
    except (BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise Damaged("is damaged. Save it again where it came from.") from None
    return texts


def _single(data: bytes) -> dict[str, str]:
    """The file may have been renamed, so its text tells its kind."""
    text = decode(data)
    return {kind: text for kind in STORES if f'"antiquiz {kind}"' in text}

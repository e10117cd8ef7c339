"""The bank's file. Its ending says which platform it is for."""

import io
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ...files.reading import MEGABYTE, read_bytes
from ...files.writing import require_replaceable, require_writable
from .canvas import MANIFEST, canvas_zip
from .markup import require_ours
from .moodle import moodle_xml
from .variants import Pools

LARGEST_MEGABYTES = 100


@dataclass(frozen=True)
class Platform:
    name: str
    content: Callable[[str, Pools], bytes]
    next_step: str


PLATFORMS = {
    ".xml": Platform(
        "Moodle",
        moodle_xml,
        'Import it into the question bank as "Moodle XML format". '
        "Then give a quiz one random question from each of its categories.",
    ),
    ".zip": Platform(
        "Canvas",
        canvas_zip,
        'Import it as a "QTI .zip file", under Settings, Import Course Content. '
        "It holds a quiz that draws one variant of each question.",
    ),
}


def platform_for(path: Path) -> Platform:
    """Refuses a path that cannot be written, or at which something would be lost."""
    if path.suffix.lower() not in PLATFORMS:
        raise InputError(f"{path} must end in .xml for Moodle, or in .zip for Canvas.")
    require_writable(path)
    require_replaceable(path, "a question bank of ours", _read_bank)
    return PLATFORMS[path.suffix.lower()]


def _read_bank(path: Path) -> None:
    data = read_bytes(path, LARGEST_MEGABYTES)
    if path.suffix.lower() == ".zip":
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open(MANIFEST) as manifest:
                data = manifest.read(LARGEST_MEGABYTES * MEGABYTE)
        except (zipfile.BadZipFile, zlib.error, KeyError, RuntimeError, EOFError):
            raise InputError("has no manifest that can be read.") from None
    require_ours(data)

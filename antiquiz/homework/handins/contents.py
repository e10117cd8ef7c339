"""What a student handed in, told by its content: answers, or something that cannot be marked."""

import json
import re
from collections.abc import Collection
from html.parser import HTMLParser
from pathlib import PurePosixPath

from ...errors import InputError
from ..handin import KIND

HEAD = 4096
"""This many bytes tell what kind of file it is."""

TYPE_IN = "Type its answers into the table for paper answers, and mark that too."
SCAN = "a scan or photo"
DOCUMENT = "a Word file or other document"
WORKBOOK = "a workbook"
SHEET = "the sheet itself"
ARCHIVE = "an archive that is not a zip"
REMEDIES = {
    SCAN: TYPE_IN,
    DOCUMENT: TYPE_IN,
    WORKBOOK: "If it is your table of typed answers, choose Save As and then CSV. "
    "If it is a student's, type its answers into that table.",
    SHEET: "It holds no answers. Ask for the file that the sheet saves, which ends in .json.",
    ARCHIVE: "Unpack it, and name the folder.",
}

PICTURE = re.compile(
    rb"""
      \s* %PDF-
    | \xff\xd8\xff                                              # JPEG
    | \x89PNG
    | GIF8[79]a
    | II[*+]\0 | MM\0[*+]                                       # TIFF, and cameras' raw files
    | RIFF .{4} WEBP
    | .{4} ftyp (?: hei[cxms] | hev[cx] | m[is]f1 | avi[fs] )   # HEIC and AVIF
    | BM .{4} \0{4}
    | \xff\x0a | \0\0\0\x0c (?: JXL | jP\x20 )                  # JPEG XL and JPEG 2000
    | AT&TFORM                                                  # DjVu
    """,
    re.VERBOSE | re.DOTALL,
)
OTHER_ARCHIVE = re.compile(
    rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b|BZh\d1AY|\xfd7zXZ|.{257}ustar", re.DOTALL
)
OLD_OFFICE = b"\xd0\xcf\x11\xe0"
RICH_TEXT = b"{\\rtf"
# Office files are zips. Their names or their first entries tell them, without opening them.
WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xls", ".ods", ".numbers")
DOCUMENT_ENDINGS = (".docx", ".docm", ".odt", ".pages", ".pptx", ".odp", ".key")
# A browser that saves a page may rewrite its quotes, or wrap it in an archive of its own.
SHEET_MARK = re.compile(rb"""content=(?:3D)?["']?antiquiz sheet""")

HANDIN_START = re.compile(rf'\{{\s*["“”]format["“”]\s*:\s*["“”]antiquiz {KIND}["“”]')
STRAIGHT_QUOTES = str.maketrans("“”", '""')
MARKUP = re.compile(r"\s*<[!?a-zA-Z]")
EMPTY_ONLINE_TEXT = re.compile(
    rb"<!DOCTYPE html><html>(<head><meta [^<>]*></head>)?<body>"
    rb"(\s|&nbsp;|</?(p|br)\b[^<>]*>)*</body></html>\s*"
)
"""What Moodle adds for each student who left the assignment's text box empty."""


class Unmarkable(InputError):
    """A file is sound, but of a kind that holds no answers that can be read."""

    def __init__(self, kind: str) -> None:
        super().__init__(f"is {kind}. {REMEDIES[kind]}")
        self.kind = kind


def refuse_other_kinds(head: bytes, name: str) -> None:
    """Raise Unmarkable for a file whose first bytes show that it holds no hand-in."""
    ending = PurePosixPath(name).suffix.lower()
    if PICTURE.match(head):
        raise Unmarkable(SCAN)
    if head.startswith((b"PK", OLD_OFFICE)) and ending in WORKBOOK_ENDINGS:
        raise Unmarkable(WORKBOOK)
    if head.startswith(b"PK") and ending in DOCUMENT_ENDINGS:
        raise Unmarkable(DOCUMENT)
    if head.startswith((OLD_OFFICE, RICH_TEXT)):
        raise Unmarkable(DOCUMENT)
    if OTHER_ARCHIVE.match(head):
        raise Unmarkable(ARCHIVE)
    if SHEET_MARK.search(head):
        raise Unmarkable(SHEET)


def refuse_office_zip(paths: Collection[str], head: bytes) -> None:
    """Raise Unmarkable for a zip with the files of an office document, whatever its name."""
    if "xl/workbook.xml" in paths or b"opendocument.spreadsheet" in head:
        raise Unmarkable(WORKBOOK)
    if "[Content_Types].xml" in paths or {"mimetype", "content.xml"} <= set(paths):
        raise Unmarkable(DOCUMENT)


def pasted_handins(text: str) -> list[bytes]:
    """The hand-ins that stand among other words, or in a platform's page of online text."""
    if KIND not in text:
        return []
    if MARKUP.match(text):
        text = _visible_text(text)
    starts = [found.start() for found in HANDIN_START.finditer(text)]
    ends = [*starts[1:], len(text)]
    return [_first_record(text[start:end]) for start, end in zip(starts, ends, strict=False)]


def _first_record(text: str) -> bytes:
    """The JSON at the start of the text. If that is damaged, the text as it is."""
    decoder = json.JSONDecoder(strict=False)  # an editor may break a line inside a string
    for attempt in (text, text.translate(STRAIGHT_QUOTES)):
        try:
            record, _ = decoder.raw_decode(attempt)
            return json.dumps(record).encode()
        except (ValueError, RecursionError):
            continue
    return text.encode(errors="replace")


def _visible_text(page: str) -> str:
    """The words of a page. A sheet's script holds an empty hand-in, which must not count."""
    reader = _TextReader()
    try:
        reader.feed(page + "\n")  # without close(), which can be very slow on a broken page
    except AssertionError:  # how HTMLParser refuses some declarations
        return ""
    return "".join(reader.pieces).replace("\xa0", " ")


class _TextReader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._in_script = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._in_script = tag in ("script", "style")

    def handle_endtag(self, tag: str) -> None:
        self._in_script = False

    def handle_data(self, data: str) -> None:
        if not self._in_script:
            self.pieces.append(data)

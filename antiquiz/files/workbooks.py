"""An .xlsx or .ods workbook as the CSV that a spreadsheet would save. We never write one.

As in reading.py, the message of an InputError has no subject.
"""

import csv
import io
import re
import zlib
from collections.abc import Callable
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from ..errors import InputError
from .reading import MEGABYTE

ZIP_START = b"PK\x03\x04"
MOST_MEGABYTES_UNPACKED = 50
MOST_CELLS = 1_000_000
SAVE_AS_CSV = "In your spreadsheet, choose Save As and then CSV."
SIGNS_OF_DAMAGE = (BadZipFile, EOFError, OSError, RuntimeError, ValueError, zlib.error, expat.error)
# The address of a cell, such as AB12.
ADDRESS = re.compile(r"(?P<column>[A-Z]+)(?P<row>\d+)")
# Text that a spreadsheet would run, if it met it in a CSV file.
LIKE_A_FORMULA = re.compile(r"=|[-+@].*[(!|]")


def workbook_as_csv(data: bytes, megabytes: int, warn: Callable[[str], None]) -> bytes:
    """The first visible sheet that is not empty, in UTF-8. Its rows keep their numbers."""
    # Imported here, since the browser's build does not have it.
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        _require_small(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [
            sheet.name
            for sheet in book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible
            and book.get_sheet_by_name(sheet.name).height
        ]
        if not names:
            return b""
        rows = book.get_sheet_by_name(names[0]).to_python(skip_empty_area=False)
    except InputError:
        raise
    except (CalamineError, *SIGNS_OF_DAMAGE):
        raise InputError(f"is damaged, or is no .xlsx or .ods workbook. {SAVE_AS_CSV}") from None
    if len(names) > 1:
        remedy = "To read another, move it to the front."
        warn(f"Of the workbook's {len(names)} sheets, only {names[0]!r} is read. {remedy}")

    text = io.StringIO()
    writer = csv.writer(text)
    for row in rows:
        writer.writerow(_as_in_csv(cell) for cell in row)
        if text.tell() > megabytes * MEGABYTE:
            raise InputError(f"holds more than the limit of {megabytes} MB. Is it the right file?")
    return text.getvalue().encode("utf-8-sig")


def _as_in_csv(cell: object) -> str:
    """
    >>> [_as_in_csv(cell) for cell in (1001.0, 0.1 + 0.2, "007", True, "=A1")]
    ['1001', '0.3', '007', 'TRUE', "'=A1"]
    """
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, str) and LIKE_A_FORMULA.match(cell):
        return f"'{cell}"
    return str(cell)


def _require_small(data: bytes) -> None:
    """Calamine holds every cell up to the last filled one, so a stray one can fill the memory."""
    with ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MOST_MEGABYTES_UNPACKED * MEGABYTE:
            limit = f"the limit of {MOST_MEGABYTES_UNPACKED} MB"
            raise InputError(f"unpacks to more than {limit}. {SAVE_AS_CSV}")
        for part in parts:
            if part.filename.endswith(".xml") and part.file_size:
                parser = expat.ParserCreate()
                parser.StartElementHandler = _Extent().meet
                parser.Parse(archive.read(part), True)


class _Extent:
    """Follows the tags of a sheet, in either format, to see how far its filled cells reach."""

    def __init__(self) -> None:
        self.row = 0
        self.column = 0
        self.width = 0

    def meet(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if name == "table":
            self.row = self.width = 0
        elif name in ("row", "table-row"):
            self.row += int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
        elif name in ("c", "table-cell", "covered-table-cell"):
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if address := ADDRESS.fullmatch(attributes.get("r", "")):
                self.row = int(address["row"])
                self.column = 0
                for letter in address["column"]:
                    self.column = 26 * self.column + ord(letter) - ord("A") + 1

        if name in ("v", "is") or "office:value-type" in attributes:  # the cell is filled
            self.width = max(self.width, self.column)
            if self.row * self.width > MOST_CELLS:
                raise InputError(
                    f"has a sheet that reaches row {self.row:,} and column {self.width:,}. The "
                    f"limit is {MOST_CELLS:,} cells. Copy the class list into a new file."
                )

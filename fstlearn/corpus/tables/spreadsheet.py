"""An .xlsx workbook as tab-separated lines."""

import io
import zipfile
from collections.abc import Iterator

from fstlearn.errors import FstlearnError, notice, require


def sheet_lines(data: bytes, name: str) -> Iterator[str]:
    """The rows of the sheet that has the most."""
    if "xl/workbook.xml" not in zipfile.ZipFile(io.BytesIO(data)).namelist():
        raise FstlearnError(f"{name}: this zip file is not an .xlsx workbook; unpack it first")
    openpyxl = require("openpyxl", f"{name}: reading .xlsx")
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets = {
        sheet.title: [
            "\t".join(map(_cell, row)) + "\n" for row in sheet.iter_rows(values_only=True)
        ]
        for sheet in book.worksheets
    }
    filled = {title: size for title, rows in sheets.items() if (size := sum(map(_has_text, rows)))}
    if filled:
        title = max(filled, key=filled.__getitem__)
        if len(filled) > 1:
            notice(
                f"{name}: of {len(filled)} sheets, read only the longest, {title!r}", warning=True
            )
        yield "".join(sheets[title])


def _has_text(line: str) -> bool:
    return bool(line.strip())


def _cell(value: object) -> str:
    # Spreadsheets turn the words "true" and "false" into truth values.
    text = "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
    return " ".join(text.split())

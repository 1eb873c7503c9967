"""Files made in a test, and the table that the reader finds in them."""

import io

from openpyxl import Workbook

from whoinfects.inputs.reading import read
from whoinfects.inputs.upload import Upload


def table(content, kind=None, **options):
    data = content.encode() if isinstance(content, str) else content
    return read(Upload("file", data), kind, **options).table


def workbook(**sheets):
    book, buffer = Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()

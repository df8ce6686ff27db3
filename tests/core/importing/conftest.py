import io

import openpyxl
import pytest


@pytest.fixture(scope="session")
def workbook():
    """Makes the bytes of an .xlsx file from sheets given as lists of rows."""

    def make(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        buffer = io.BytesIO()
        book.save(buffer)
        return buffer.getvalue()

    return make

"""Writing workbooks that read well and print well, and in which text stays text."""

import datetime as dt
import io
import re
import textwrap
from collections.abc import Sequence
from typing import Any

_LONGEST_NAME = 31
_WIDEST = 60
_LINE_POINTS = 15
_HEADING = {"bold": True, "font_color": "white", "bg_color": "#1F3A5F"}
_RULED = {"valign": "top", "bottom": 1, "bottom_color": "#D0D5DD"}


class Money(float):
    """Shown to the cent."""


class WorkbookWriter:
    def __init__(self, date: dt.date) -> None:
        """A time on `date` is shown without it."""
        from xlsxwriter import Workbook

        self._date = date
        self._file = io.BytesIO()
        self._book = Workbook(self._file, {"in_memory": True, "remove_timezone": True})
        self._formats: dict[str, Any] = {}

    def add_sheet(
        self,
        name: str,
        headings: Sequence[str],
        rows: Sequence[Sequence[object]],
        titles: Sequence[str] = (),
    ) -> Any:
        """A table under some lines of title. The result is XlsxWriter's worksheet."""
        sheet = self._book.add_worksheet(self._free_name(name))
        for number, title in enumerate(titles):
            style = {"font_color": "#475467"} if number else {"bold": True, "font_size": 14}
            sheet.write_string(number, 0, title, self.format(style))
        top = len(titles) + bool(titles)
        widths = []
        for column, heading in enumerate(headings):
            shown = (self._shown(row[column]) for row in rows)
            widths.append(min(max(map(len, [heading, *shown])) + 3, _WIDEST))
            sheet.set_column(column, column, widths[-1])
            sheet.write_string(top, column, heading, self.format(_HEADING))
        for number, row in enumerate(rows, top + 1):
            for column, value in enumerate(row):
                self._write(sheet, number, column, value)
            # Excel does not grow a row to fit wrapped text when it opens a file.
            lines = max(map(_lines, map(self._shown, row), widths))
            sheet.set_row(number, _LINE_POINTS * lines + 2)
        sheet.freeze_panes(top + 1, 0)
        sheet.repeat_rows(top)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def format(self, style: dict[str, Any]) -> Any:
        if (name := repr(style)) not in self._formats:
            self._formats[name] = self._book.add_format({"align": "left"} | style)
        return self._formats[name]

    def finish(self) -> bytes:
        self._book.close()
        return self._file.getvalue()

    def _write(self, sheet: Any, row: int, column: int, value: object) -> None:
        if isinstance(value, dt.datetime):
            shape = "hh:mm" if value.date() == self._date else "yyyy-mm-dd hh:mm"
            sheet.write_datetime(row, column, value, self.format(_RULED | {"num_format": shape}))
        elif isinstance(value, dt.time):
            sheet.write_datetime(row, column, value, self.format(_RULED | {"num_format": "hh:mm"}))
        elif isinstance(value, int | float) and not isinstance(value, bool):
            shape = "#,##0.00" if isinstance(value, Money) else "General"
            sheet.write_number(row, column, value, self.format(_RULED | {"num_format": shape}))
        elif text := self._shown(value):
            # The text format keeps "=..." from becoming a formula even when the cell is edited.
            style = _RULED | {"text_wrap": True, "num_format": "@"}
            sheet.write_string(row, column, text, self.format(style))
        else:
            sheet.write_blank(row, column, None, self.format(_RULED))

    def _shown(self, value: object) -> str:
        match value:
            case None | False:
                return ""
            case True:
                return "yes"
            case dt.datetime():
                return f"{value:%H:%M}" if value.date() == self._date else f"{value:%Y-%m-%d %H:%M}"
            case Money():
                return f"{value:,.2f}"
            case tuple() | list():
                return "; ".join(map(str, value))
        return str(value)

    def _free_name(self, wanted: str) -> str:
        """Excel limits a sheet's name, and keeps "History" for itself."""
        taken = {"history", *(sheet.name.lower() for sheet in self._book.worksheets())}
        name = stem = re.sub(r"[\[\]:*?/\\']", "-", wanted)[:_LONGEST_NAME]
        count = 1
        while name.lower() in taken:
            count += 1
            name = f"{stem[: _LONGEST_NAME - 6]} ({count})"
        return name


def _lines(text: str, width: int) -> int:
    return sum(len(textwrap.wrap(line, width)) or 1 for line in text.split("\n"))

"""Writes small workbooks from rows of text, in which `|` parts the cells."""

import datetime as dt
import io
import zipfile
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

import xlsxwriter


@dataclass(frozen=True)
class Styled:
    value: object
    format: str = ""
    struck: bool = False
    formula: str = ""


@dataclass
class Tab:
    name: str
    rows: list
    hidden: bool = False
    hidden_rows: tuple = ()
    """Numbered from 1, as the program shows them."""
    merges: tuple = ()
    """Each the first row, first column, last row and last column, numbered from 0."""
    cells: list = field(init=False)

    def __post_init__(self):
        rows = (row.split("|") if isinstance(row, str) else row for row in self.rows)
        self.cells = [[c if isinstance(c, Styled) else Styled(c) for c in row] for row in rows]


def struck(row):
    return [Styled(text, struck=True) for text in row.split("|")]


def text(*lines, encoding="utf-8"):
    return "\r\n".join([*lines, ""]).encode(encoding)


def xlsx(*tabs, **options):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True} | options) as book:
        sheets = [book.add_worksheet(tab.name) for tab in tabs]
        next(s for s, tab in zip(sheets, tabs, strict=True) if not tab.hidden).activate()
        for sheet, tab in zip(sheets, tabs, strict=True):
            if tab.hidden:
                sheet.hide()
            for number in tab.hidden_rows:
                sheet.set_row(number - 1, options={"hidden": True})
            for merge in tab.merges:
                sheet.merge_range(*merge, None)
            for r, row in enumerate(tab.cells):
                for c, cell in enumerate(row):
                    _write(book, sheet, r, c, cell)
    return file.getvalue()


def _write(book, sheet, row, column, cell):
    usual = {dt.time: "h:mm", dt.date: "yyyy-mm-dd", dt.datetime: "yyyy-mm-dd h:mm"}
    shown = cell.format or usual.get(type(cell.value), "General")
    style = book.add_format({"num_format": shown, "font_strikeout": cell.struck})
    if cell.formula:
        sheet.write_formula(row, column, cell.formula, style, cell.value)
    elif cell.value != "":
        sheet.write(row, column, cell.value, style)


_MEDIA_TYPE = "application/vnd.oasis.opendocument.spreadsheet"
_NAMESPACES = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in {"number": "datastyle"}.items()
    | {(name, name) for name in ("office", "table", "text", "style", "manifest")}
)
_STYLES = """<office:automatic-styles>
<style:style style:name="struck" style:family="table-cell">
<style:text-properties style:text-line-through-style="solid"/></style:style>
<style:style style:name="hidden" style:family="table">
<style:table-properties table:display="false"/></style:style>
<number:time-style style:name="N1"><number:hours number:style="long"/><number:text>:</number:text>
<number:minutes number:style="long"/><number:text> UTC</number:text></number:time-style>
<style:style style:name="utc" style:family="table-cell" style:data-style-name="N1"/>
</office:automatic-styles>"""


def ods(*tabs):
    """The only number format is `utc`, which shows a time as 14:30 UTC."""
    content = (
        f'<office:document-content {_NAMESPACES} office:version="1.3">{_STYLES}'
        f"<office:body><office:spreadsheet>{''.join(map(_table, tabs))}</office:spreadsheet>"
        "</office:body></office:document-content>"
    )
    manifest = (
        f'<manifest:manifest {_NAMESPACES}><manifest:file-entry manifest:full-path="/" '
        f'manifest:media-type="{_MEDIA_TYPE}"/><manifest:file-entry '
        'manifest:full-path="content.xml" manifest:media-type="text/xml"/></manifest:manifest>'
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as package:
        package.writestr("mimetype", _MEDIA_TYPE)
        package.writestr("content.xml", content)
        package.writestr("META-INF/manifest.xml", manifest)
    return file.getvalue()


def _table(tab):
    rows = []
    for number, row in enumerate(tab.cells, 1):
        hidden = ' table:visibility="collapse"' if number in tab.hidden_rows else ""
        rows.append(f"<table:table-row{hidden}>{''.join(map(_cell, row))}</table:table-row>")
    style = ' table:style-name="hidden"' if tab.hidden else ""
    return f"<table:table table:name={quoteattr(tab.name)}{style}>{''.join(rows)}</table:table>"


def _cell(cell):
    match cell.value:
        case "":
            return "<table:table-cell/>"
        case str():
            value = '"string"'
        case dt.time(hour=hour, minute=minute, second=second, microsecond=micro):
            value = f'"time" office:time-value="PT{hour:02}H{minute:02}M{second + micro / 1e6:g}S"'
        case dt.date():
            value = f'"date" office:date-value="{cell.value.isoformat()}"'
        case _:
            value = f'"float" office:value="{cell.value}"'
    name = "struck" if cell.struck else cell.format
    style = f' table:style-name="{name}"' if name else ""
    shown = f"<text:p>{escape(str(cell.value))}</text:p>"
    return f"<table:table-cell office:value-type={value}{style}>{shown}</table:table-cell>"

"""OpenDocument's .ods, whose XML is plain enough to read as it stands."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from repair_service.clock import DAY
from repair_service.sheets.formats.number_formats import EPOCH_1900, NumberFormat
from repair_service.sheets.formats.unpacking import unpacked
from repair_service.sheets.grid import MAX_COLUMNS, Book, Cell, Look

OFFICE, TABLE, TEXT, STYLE, NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?")
_GENERATIONS = 8
_SPACES = {f"{TEXT}s": " ", f"{TEXT}tab": "\t", f"{TEXT}line-break": "\n"}


def read(archive: ZipFile, book: Book) -> None:
    parts = unpacked(archive)
    documents = [fromstring(parts[name]) for name in ("styles.xml", "content.xml") if name in parts]
    styles = _Styles(documents)
    for table in documents[-1].iterfind(f"{OFFICE}body/*/{TABLE}table"):
        _read_table(table, styles, book)


class _Styles:
    def __init__(self, documents: Iterable[Element]) -> None:
        groups = (g for document in documents for g in document if g.tag.endswith("styles"))
        self._named = {style.get(f"{STYLE}name"): style for group in groups for style in group}

    def is_hidden(self, name: str | None) -> bool:
        return self._inherited(name, f"{TABLE}display") == "false"

    def is_struck(self, name: str | None) -> bool:
        return self._inherited(name, f"{STYLE}text-line-through-style") not in (None, "none")

    def number_format(self, name: str | None, is_time: bool) -> NumberFormat:
        shape = self._inherited(name, f"{STYLE}data-style-name")
        if shape is None or (style := self._named.get(shape)) is None:
            return NumberFormat(is_time=is_time)
        words = (text.text or "" for text in style if text.tag.endswith(("}text", "-text")))
        label = "".join(words)
        return NumberFormat(
            label=label.strip(" :-"),
            is_time=is_time,
            is_elapsed=style.get(f"{NUMBER}truncate-on-overflow") == "false",
            adds_colon=any(t.text == ":" for t in style.iter(f"{NUMBER}embedded-text")),
        )

    def _inherited(self, name: str | None, attribute: str) -> str | None:
        for _ in range(_GENERATIONS):
            if name is None or (style := self._named.get(name)) is None:
                break
            for holder in (style, *style):
                if attribute in holder.attrib:
                    return holder.get(attribute)
            name = style.get(f"{STYLE}parent-style-name")
        return None


def _read_table(table: Element, styles: _Styles, book: Book) -> None:
    hidden = styles.is_hidden(table.get(f"{TABLE}style-name"))
    sheet, merges = book.add_sheet(table.get(f"{TABLE}name", ""), hidden), []
    column_styles = {
        column: element.get(f"{TABLE}default-cell-style-name")
        for columns, element in _spans(table.iter(f"{TABLE}table-column"), "columns")
        for column in range(columns.start, min(columns.stop, MAX_COLUMNS + 1))
    }
    for numbers, row in _spans(table.iter(f"{TABLE}table-row"), "rows"):
        hidden = row.get(f"{TABLE}visibility", "visible") != "visible"
        for number in numbers:
            # An empty row may be repeated a million times.
            if not book.add_row(number, _cells(row, column_styles, styles), hidden):
                break
        if sheet.excess:
            return
        for columns, cell in _spans(row, "columns"):
            if span := cell.get(f"{TABLE}number-rows-spanned"):
                merges.append((columns.start, numbers.start, numbers.start + int(span) - 1))
    for merge in merges:
        sheet.merge_down(*merge)


def _spans(elements: Iterable[Element], of: str) -> Iterator[tuple[range, Element]]:
    first = 1
    for element in elements:
        span = range(first, first + int(element.get(f"{TABLE}number-{of}-repeated", 1)))
        yield span, element
        first = span.stop


def _cells(
    row: Element, column_styles: dict[int, str | None], styles: _Styles
) -> Iterator[tuple[int, Cell, Look]]:
    for columns, cell in _spans(row, "columns"):
        kind = cell.get(f"{OFFICE}value-type", "string")
        if (value := _stored(cell, kind)) == "":
            continue
        runs = [span.get(f"{TEXT}style-name") for span in cell.iterfind(f"{TEXT}p//{TEXT}span")]
        own = cell.get(f"{TABLE}style-name") or row.get(f"{TABLE}default-cell-style-name")
        for column in columns:
            style = own or column_styles.get(column)
            struck = any(map(styles.is_struck, [style, *runs]))
            if isinstance(value, float):
                shape = styles.number_format(style, kind in ("time", "date"))
                yield column, shape.value(value), Look(struck, shape.label)
            else:
                yield column, value, Look(struck)


def _stored(cell: Element, kind: str) -> str | bool | float:
    """Dates and times are in days, as Excel keeps them."""
    shown = "\n".join("".join(_text(line)) for line in cell.iterfind(f"{TEXT}p")).strip()
    if kind == "string" or re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+", shown):
        never_calculated = f"{OFFICE}value-type" not in cell.attrib and not len(cell)
        formula = cell.get(f"{TABLE}formula", "").removeprefix("of:") if never_calculated else ""
        return cell.get(f"{OFFICE}string-value") or shown or formula
    if kind == "boolean":
        return cell.get(f"{OFFICE}boolean-value") == "true"
    if kind == "date":
        moment = dt.datetime.fromisoformat(cell.attrib[f"{OFFICE}date-value"])
        return (moment.replace(tzinfo=None) - EPOCH_1900) / DAY
    if kind == "time" and (found := _DURATION.fullmatch(cell.attrib[f"{OFFICE}time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
        length = dt.timedelta(days, seconds, minutes=minutes, hours=hours) / DAY
        return -length if found[1] else length
    return float(cell.attrib[f"{OFFICE}value"]) if f"{OFFICE}value" in cell.attrib else shown


def _text(element: Element) -> Iterator[str]:
    yield _SPACES.get(element.tag, "") * min(int(element.get(f"{TEXT}c", 1)), MAX_COLUMNS)
    yield element.text or ""
    for inner in element:
        yield from _text(inner)
        yield inner.tail or ""

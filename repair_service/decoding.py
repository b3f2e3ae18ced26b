"""People's bytes as text and JSON, with each refusal naming its line."""

import json
import re
from collections import Counter
from contextlib import suppress
from typing import Any

from engine import InputError
from repair_service.files import printable

Json = dict[str, Any]
"""An object that has been decoded, and not yet parsed."""

_LOG_STAMPS = ("seq", "sender", "received_at", "retracted_by")
_JSON_SPACE = re.compile(r"[ \t\n]*")


def is_unicode(data: bytes) -> bool:
    try:
        data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        return False
    return True


def decode_text(data: bytes) -> str:
    """Text in any Unicode encoding or Windows-1252, with every line ending in a line feed."""
    text = data.decode(json.detect_encoding(data)) if is_unicode(data) else _windows_text(data)
    if text is None:
        raise InputError.at("", "is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8")
    if (at := text.find("\0")) >= 0:
        line = text.count("\n", 0, at) + 1
        raise InputError.at(f"line {line}", "holds a NUL character, so the file is not plain text")
    # Joined files keep their byte-order marks, and DOS ends a file with Ctrl-Z.
    return re.sub(r"\r\r\n|\r\n|\r", "\n", text.replace("\ufeff", "")).rstrip("\x1a")


def _windows_text(data: bytes) -> str | None:
    """Nearly any bytes decode as Windows-1252, so those that look like something else are refused.

    Other scripts' code pages give runs of high bytes, and damaged UTF-8 keeps its byte pairs.
    """
    if re.search(rb"[\x80-\xff]{4}|\xc3[\xa1-\xba]|^\xef\xbb\xbf", data):
        return None
    with suppress(UnicodeDecodeError):
        return data.decode("cp1252")
    return None


def decode_json(data: bytes) -> object:
    """The one JSON value in a file."""
    values = decode_json_lines(data)
    if not values:
        raise InputError.at("", "is empty")
    if len(values) > 1:
        raise InputError.at(f"line {values[1][0]}", "more follows the end of the JSON document")
    return values[0][1]


def decode_json_lines(data: bytes) -> list[tuple[int, object]]:
    """Each JSON value with the line on which it starts. A value may run over several lines."""
    text = decode_text(data)
    decoder = json.JSONDecoder(object_pairs_hook=_object_without_repeats)
    values: list[tuple[int, object]] = []
    line, start, end = 1, 0, 0
    while (space := _JSON_SPACE.match(text, end)) and space.end() < len(text):
        line, start = line + text.count("\n", start, space.end()), space.end()
        try:
            value, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            raise _syntax_error(error) from None
        except InputError as error:
            raise InputError.at(f"from line {line}", str(error)) from None
        except (RecursionError, ValueError):
            raise InputError.at(f"line {line}", "nests too deep or has too long a number") from None
        values.append((line, value))
    return values


def decode_events(data: bytes) -> list[tuple[str, dict[str, object]]]:
    """Events, each with its place: JSON Lines, or the list that the service gives as its log."""
    match decode_json_lines(data):
        case [(_, list(log))]:
            values = [(f"event {number}", value) for number, value in enumerate(log, 1)]
        case lines:
            values = [(f"line {line}", value) for line, value in lines]
    events = []
    for place, value in values:
        if not isinstance(value, dict):
            raise InputError.at(place, "an event is a JSON object, in braces")
        events.append((place, {k: v for k, v in value.items() if k not in _LOG_STAMPS}))
    return events


def _object_without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
        owner = f'"{fields["id"]}"' if "id" in fields else "one object"
        raise InputError.at("", printable(f'the field "{name}" is given twice in {owner}'))
    return fields


def _syntax_error(error: json.JSONDecodeError) -> InputError:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if not rest.strip():
        cause = "it ends before its brackets are closed"
    elif rest[0] in "]}" and before.endswith(","):
        cause = f"remove the comma before {rest[0]}"
    elif rest[0] in "'\u2018\u201c":
        cause = f'write straight double quotes ("), not {rest[0]}'
    elif rest[0] in "/#":
        cause = "JSON has no comments"
    else:
        cause = f"{error.msg.removesuffix(' at')} at {rest.splitlines()[0][:30]!r}"
    return InputError.at(f"line {error.lineno}, column {error.colno}", f"not JSON: {cause}")

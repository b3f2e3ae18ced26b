"""Airports, by code, by town, or by both."""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from engine.model.atlas import built_in_airports
from repair_service.area import Area, Place
from repair_service.sheets import vocabulary
from repair_service.sheets.grid import Cell
from repair_service.sheets.text import plain, shown, words
from repair_service.sheets.values.context import Context

_CODE = r"[A-Za-z0-9]{3,4}"
_CODE_AND_NAME = (
    rf"(?P<name>.+?) ?[(\[](?P<code>{_CODE})[)\]]",
    rf"(?P<code>{_CODE})(?: ?[-–:/,(] ?| )(?P<name>.+?)\)?",
    rf"(?P<name>.+?)(?: ?[-–:/,] ?| )(?P<code>{_CODE})",
)
_SAINT = {"saint": "st", "sainte": "st", "ste": "st"}
_MOST_LISTED = 5


def airport(cell: Cell, context: Context) -> str:
    text, area = plain(cell).removesuffix("."), context.area
    coded, in_town = area.find(text), _in_town(text, area)
    # Wawa is a town in Ontario, and WAWA a code in Indonesia.
    if coded and not (in_town and area.is_far(coded) and not coded.is_own):
        return _undoubted(text, area)
    if len(in_town) == 1:
        return in_town[0].code
    if in_town:
        *others, last = (f"{place.code} ({place.full_name})" for place in in_town[:_MOST_LISTED])
        raise ValueError(f"{shown(cell)} may be {', '.join(others)} or {last}. Write the code")
    return _code_beside_name(text, area) or text


def airports(cell: Cell, context: Context) -> list[str]:
    codes = re.findall(r"[^\s,;/]+", plain(cell))
    if all(map(context.area.find, codes)):
        return [_undoubted(code, context.area) for code in codes]
    return [airport(name, context) for name in re.split(r"[,;/]", plain(cell)) if name.strip()]


def is_airport(cell: Cell, area: Area) -> bool:
    return bool(area.find(plain(cell)) or _in_town(plain(cell), area))


def _undoubted(code: str, area: Area) -> str:
    if (doubt := area.doubt(code)) and doubt.is_grave:
        raise ValueError(doubt.message)
    return code


def _code_beside_name(text: str, area: Area) -> str | None:
    """The name must bear the code out, unless brackets or a dash set the code apart."""
    for form in _CODE_AND_NAME:
        parts = re.fullmatch(form, text)
        if not parts or not (place := area.find(parts["code"])):
            continue
        name, code = parts["name"], parts["code"]
        in_town = _in_town(name, area)
        if agreeing := [p for p in in_town if p.code in (place.code, f"C{code.upper()}")]:
            return agreeing[0].code
        if in_town and code.isupper():
            raise ValueError(f"{code} is {place}, and {name} is {in_town[0]}. Write one code")
        set_apart = text not in (f"{code} {name}", f"{name} {code}")
        if code.isupper() and (set_apart or _town(name)[:1] == _town(place.name)[:1]):
            return _undoubted(code, area)
    return None


def _in_town(text: str, area: Area) -> list[Place]:
    """Those within the fleet's countries and reach."""
    codes = (code for country in area.countries for code in _towns(country).get(_town(text), ()))
    places = filter(None, map(area.find, sorted(set(codes), key=lambda c: (c[1] != "Y", c))))
    return [place for place in places if not place.is_own and not area.is_far(place)]


def _town(text: str) -> tuple[str, ...]:
    parts = [_SAINT.get(word, word) for word in words(text)]
    while len(parts) > 1 and parts[-1] in vocabulary.keys("words", "province"):
        parts.pop()
    return tuple(parts)


@cache
def _towns(country: str) -> Mapping[tuple[str, ...], set[str]]:
    """An airport goes by its town and by its own name, which may be a larger town's."""
    found = defaultdict(set)
    known = [each for each in built_in_airports().values() if each.country == country]
    for each in known:
        pair = each.locality.split("-") if each.locality.count("-") == 1 else []
        halves = (town for town in pair if _town(town) != ("st",))
        for name in (each.town, each.locality, each.name, *halves):
            found[_town(name)].add(each.icao)
    for each in known:
        full = _town(each.name)
        for length in range(1, len(full)):
            # Ottawa / Gatineau lies in Gatineau.
            if each.iata and full[:length] in found:
                found[full[:length]].add(each.icao)
    found.pop((), None)
    return dict(found)

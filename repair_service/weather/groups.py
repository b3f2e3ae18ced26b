"""The groups that METARs and TAFs share: wind, visibility and sky.

The parser drops what it does not know, so that `OVC///` or a mistyped layer would read as a clear
sky. So every group is first sorted by its shape, and the parser sees only those that it reads well.
"""

import math
import re
from fractions import Fraction
from typing import Any, NamedTuple

from metar_taf_parser.model.enum import CloudQuantity, LengthUnit

from repair_service.weather.reports import KT_PER_MPS, Conditions, Element, SurfaceWind

_METRES_PER_SM = 1609.344
_LESS_THAN_SM = 0.001
"""Taken off a visibility that is given as "less than", so that it fails a minimum equal to it."""

_DIRECTION = r"(?:[0-2]\d\d|3[0-5]\d|360)"
_WIND = re.compile(rf"(VRB|{_DIRECTION})(P?\d{{2,3}})(?:G(P?\d{{2,3}}|//))?(KT|MPS)")
_SECTOR = re.compile(rf"{_DIRECTION}V{_DIRECTION}")
_VISIBILITY = re.compile(r"[PM]?(\d{1,2}|(\d )?\d/[248])SM|\d{4}(NDV)?")
_LAYER = re.compile(r"((?:FEW|SCT|BKN|OVC|VV)\d{3})(?:CB|TCU|///)?")
_CLEAR = ("SKC", "CLR", "NSC", "NCD")
_UNMEASURED_LAYER = re.compile(r"((FEW|SCT|BKN|OVC|VV|///)///|///\d{3})(CB|TCU|///)?|///(CB|TCU)")
_OF_NO_ACCOUNT = re.compile(
    r"""
    AUTO | NSW | NOSIG | \$
    | ([-+]|VC|RE)?(MI|PR|BC|DR|BL|SH|TS|FZ|DZ|RA|SN|SG|IC|PL|GR|GS|UP|BR|FG|FU|VA|DU|SA|HZ|PY
      |PO|SQ|FC|SS|DS)+                                         # weather
    | R\d\d[LRC]?/\S* | \d{4}[NS]?[EW]?                         # runway, or lowest, visibility
    | (M?\d\d|//)/(M?\d\d|//)? | T[XN]M?\d\d/\d{4}Z             # temperature
    | [AQ](\d{4}|////) | QNH\d{4}INS                            # pressure
    | WS | ALL | R(WY)?(\d\d[LRC]?)? | WS\d{3}/\d{5,6}KT        # wind shear
    | [56]\d{5}                                                 # turbulence and icing
    | (RE)?/{2,5} | /{3,5}(KT|MPS|SM)                           # not measured, so left unstated
    """,
    re.VERBOSE,
)


def split_groups(text: str) -> list[str]:
    """A visibility such as `1 1/2SM` is one group, however it was spaced."""
    text = re.sub(r"(?<=\d) SM\b", "SM", text)
    text = re.sub(r"\b([12])([13]/[24]SM)", r"\1 \2", text)
    # The parser knows no sixteenths.
    text = re.sub(r"\b(M?)([135])/16SM", lambda m: f"{m[1]}{int(m[2]) // 2}/8SM", text)
    return re.findall(r"\d \d/\dSM|\S+", text)


def is_known(group: str) -> bool:
    shapes = _WIND, _SECTOR, _VISIBILITY, _LAYER, _UNMEASURED_LAYER, _OF_NO_ACCOUNT
    return group in (*_CLEAR, "CAVOK") or any(shape.fullmatch(group) for shape in shapes)


class Sorted(NamedTuple):
    """The groups of a METAR, or of one part of a TAF."""

    text: str
    """For the parser."""
    doubtful: frozenset[Element]
    unread: tuple[str, ...]

    def conditions(self, parsed: Any) -> Conditions:
        """`parsed` is what the parser made of `text`."""
        return Conditions(
            _ceiling_ft(parsed), _visibility_sm(parsed), _wind(parsed.wind), self.doubtful
        )


def sort_groups(groups: list[str]) -> Sorted:
    wind: list[str] = []
    visibility: list[str] = []
    sky: list[str] = []
    doubtful: set[Element] = set()
    unread = []
    for group in groups:
        if (match := _WIND.fullmatch(group)) and not wind:
            direction, speed, gust, unit = match.groups()
            doubtful |= {"wind"} if gust == "//" else set()
            gust = f"G{_two_digits(gust)}" if gust and gust != "//" else ""
            wind.append(f"{direction}{_two_digits(speed)}{gust}{unit}")
        elif _SECTOR.fullmatch(group):
            wind += [group] if wind else []
        elif (_VISIBILITY.fullmatch(group) or group == "CAVOK") and not visibility:
            visibility.append(group)
        elif match := _LAYER.fullmatch(group):
            sky.append(match[1])
        elif group in _CLEAR:
            sky.append("SKC")
        elif _UNMEASURED_LAYER.fullmatch(group):
            # Layers are listed upward, so one above the ceiling changes nothing.
            above = any(layer.startswith(("BKN", "OVC")) for layer in sky)
            doubtful |= set() if above else {"ceiling"}
        elif not _OF_NO_ACCOUNT.fullmatch(group):
            unread.append(group)
    return Sorted(" ".join([*wind, *visibility, *sky]), frozenset(doubtful), tuple(unread))


def _two_digits(speed: str) -> str:
    """The parser would read 105 kt as 10."""
    return f"{min(int(speed.removeprefix('P')), 99):02}"


def _ceiling_ft(parsed: Any) -> float | None:
    covering = CloudQuantity.BKN, CloudQuantity.OVC
    heights = [cloud.height for cloud in parsed.clouds if cloud.quantity in covering]
    if parsed.vertical_visibility is not None:
        heights.append(parsed.vertical_visibility)
    return min(heights, default=math.inf) if heights or parsed.clouds or parsed.cavok else None


def _visibility_sm(parsed: Any) -> float | None:
    if parsed.visibility is None:
        return None
    distance = parsed.visibility.distance
    number = float(sum(map(Fraction, distance.lstrip("PM>").split())))
    if parsed.visibility.unit == LengthUnit.METERS:
        return number / _METRES_PER_SM
    return max(0, number - _LESS_THAN_SM) if distance.startswith("M") else number


def _wind(wind: Any) -> SurfaceWind | None:
    if wind is None:
        return None
    to_kt = KT_PER_MPS if wind.unit == "MPS" else 1
    sector = None if wind.min_variation is None else (wind.min_variation, wind.max_variation)
    return SurfaceWind(wind.degrees, wind.speed * to_kt, wind.gust and wind.gust * to_kt, sector)

"""Synthetic weather reports for the sample day. Times are UTC, five hours ahead of the day's."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

_FAIR = "28012KT 15SM FEW040"
_FOG = "00000KT 1/4SM FZFG VV001"
_SQUALL = "32025G35KT 3/8SM +SN BLSN VV003"

_USUAL = {
    **dict.fromkeys(("CYAG", "CYHD", "CYOW", "CYQK", "CYQT", "CYTZ", "CYWG", "CYYB"), _FAIR),
    **dict.fromkeys(("CYAM", "CYGQ", "CYRL", "CYSB", "CYXL"), "29014KT 8SM -SN BKN025"),
    **dict.fromkeys(("CYMO", "CYPL", "CYTL", "CYTS"), "31008KT 2 1/2SM -SN OVC009"),
    "CYPM": "AUTO 30010KT 9SM OVC///",
}
"""The day's other airports have no report."""

_SPELLS = {
    "CYTL": ("14:08", "15:45", _FOG),
    "CYTS": ("14:08", "15:45", _FOG),
    "CYPL": ("16:50", "18:25", _SQUALL),
}

_FORECASTS = {
    "11:40": f"""
        TAF CYQT 121140Z 1212/1312 {_FAIR}=
        TAF CYOW 121140Z 1212/1312 {_FAIR} PROB30 1218/1221 1/2SM SN VV003=
        TAF CYSB 121140Z 1212/1312 29014KT P6SM BKN025 TEMPO 1220/1223 3/4SM SHSN OVC006=
        TAF CYTS 121140Z 1212/1224 31008KT 3SM -SN OVC009=
        TAF CYPL 121140Z 1212/1224 31008KT 3SM -SN OVC009=
    """,
    "13:58": """
        DATA BASED ON 121200Z
        VALID 121800Z   FOR USE 1400-2100Z. TEMPS NEG ABV 24000
        FT  6000    9000   12000   18000   24000
        YWG 2715-14 2718-17 2722-21 2726-32 2735-43
        YRL 2816-16 2820-19 2824-23 2830-34 2840-44
        YTL 3014-20 3018-22 3022-26 3026-36 3034-46
        YQT 2718-13 2722-17 2826-21 2834-32 2846-43
        YMO 3012-19 2916-22 2920-26 2926-36 2936-45
        YAM 2720-11 2724-15 2730-20 2738-31 2752-42
        YYB 2718-12 2724-16 2728-20 2736-31 2750-42
        YYZ 2622-08 2628-13 2634-18 2644-29 2660-40
        YOW 2620-10 2626-14 2632-19 2640-30 2656-41
    """,
    "14:08": f"TAF AMD CYTS 121408Z 1214/1224 {_FOG} FM121545 31008KT 3SM -SN OVC009=",
    "16:50": f"TAF AMD CYPL 121650Z 1216/1224 {_SQUALL} FM122215 32015KT 5SM -SN BKN020=",
    "18:25": "TAF AMD CYPL 121825Z 1218/1224 32015KT 3SM -SN OVC009=",
    "19:58": """
        DATA BASED ON 121800Z
        VALID 130000Z   FOR USE 2100-0600Z. TEMPS NEG ABV 24000
        FT  6000    9000   12000   18000   24000
        YWG 3222-17 3228-20 3234-24 3244-35 3258-45
        YRL 3224-19 3230-22 3236-26 3248-37 3262-46
        YTL 3322-23 3328-25 3334-29 3344-39 3356-48
        YQT 3124-16 3130-20 3136-24 3148-35 3162-45
        YMO 3118-21 3124-24 3130-28 3138-38 3150-47
        YAM 3022-14 3028-18 3034-22 3044-33 3058-44
        YYB 2920-14 2926-18 2932-22 2942-33 2956-43
        YYZ 2822-10 2828-15 2836-20 2846-31 2862-41
        YOW 2720-12 2726-16 2734-21 2744-32 2760-42
    """,
}


class Issue(NamedTuple):
    at: dt.datetime
    text: str


def issues() -> list[Issue]:
    """In order of time."""
    forecasts = (Issue(_utc(time), text) for time, text in _FORECASTS.items())
    return sorted([*forecasts, *_observations()])


def _observations() -> Iterator[Issue]:
    """Each hour, and when a spell of bad weather begins or ends."""
    hours = [_utc("14:00") + dt.timedelta(hours=hour) for hour in range(15)]
    for station, usual in _USUAL.items():
        since, until, spell = _SPELLS.get(station, ("14:00", "14:00", usual))
        for at in {*hours, _utc(since), _utc(until)}:
            weather = spell if _utc(since) <= at < _utc(until) else usual
            kind = "SPECI" if at.minute else "METAR"
            yield Issue(at, f"{kind} {station} {at:%d%H%M}Z {weather} M14/M16 A2992=")


def _utc(time: str) -> dt.datetime:
    return dt.datetime.fromisoformat(f"2027-01-12T{time}Z")

"""A day in north-west Ontario, and synthetic reports for it. 14:00Z is 09:00 there."""

from pathlib import Path

import numpy as np

from tests import worlds

GOOD = "27010KT 15SM FEW050"
FOG = "27010KT 1/4SM FG VV001"
RUNWAYS = """\
id,airport_ident,length_ft,surface,lighted,closed,le_ident,le_heading_degT,he_heading_degT
1,CYQK,5800,ASP,1,0,08,80,260
2,CYQT,7300,ASP,1,0,07,70,250
3,CYPM,3500,GRVL,0,0,09,,
"""
BULLETIN = """\
FBCN31 CWAO 121358
DATA BASED ON 121200Z
VALID 121800Z   FOR USE 1400-2100Z. TEMPS NEG ABV 24000

FT  3000    6000    9000   12000   18000   24000  30000
YQT 9900 2720-10 2730-14 2740-19 2750-30 2760-40 780552
YRL              3025-15 3035-20 3045-31 3055-41 306553
YSA 1810 1820-05 1830-10 1840-15 1850-25 1860-35 187050
"""


def day(*fleet, **changes):
    """P1 leaves Thunder Bay at 10:00 for a patient at Kenora."""
    trip = worlds.request(origin="CYQK", destination="CYQT")
    return worlds.day([trip], fleet or [aircraft()], **{"airports": []} | changes)


def aircraft(id="P1", **changes):
    return worlds.aircraft(id, "CYQT", **{"start": "10:00"} | changes)


def metar(weather, time="121400", station="CYQK"):
    return f"METAR {station} {time}Z {weather} M05/M06 A2992"


def taf(forecast, time="121140", valid="1212/1224", station="CYQK"):
    return f"TAF {station} {time}Z {valid} {forecast} RMK NXT FCST BY 121800Z="


def write_grib(path: Path, step_deg=2.0, west=260, levels=(700, 500), packed=False) -> Path:
    """For 18:00Z. u is 10 m/s at 45° N and 1 more for each degree north; v is -5 m/s."""
    import eccodes

    lats, width = np.arange(56, 41.9, -step_deg), int(20 / step_deg) + 1
    keys = {
        "dataDate": 20270112,
        "dataTime": 1200,
        "step": 6,
        "typeOfLevel": "isobaricInhPa",
        "Ni": width,
        "Nj": len(lats),
        "latitudeOfFirstGridPointInDegrees": 56,
        "latitudeOfLastGridPointInDegrees": 42,
        "longitudeOfFirstGridPointInDegrees": west,
        "longitudeOfLastGridPointInDegrees": west + 20,
        "iDirectionIncrementInDegrees": step_deg,
        "jDirectionIncrementInDegrees": step_deg,
        "bitsPerValue": 16,
    }
    with path.open("wb") as file:
        for level in levels:
            both = []
            for name, column in (("u", lats - 35), ("v", 0 * lats - 5)):
                message = eccodes.codes_grib_new_from_samples("regular_ll_pl_grib2")
                for key, value in (keys | {"level": level, "shortName": name}).items():
                    eccodes.codes_set(message, key, value)
                eccodes.codes_set_values(message, np.repeat(column, width))
                both.append(eccodes.codes_get_message(message))
                eccodes.codes_release(message)
            file.write(_in_one_message(*both) if packed else b"".join(both))
    return path


def _in_one_message(first: bytes, second: bytes) -> bytes:
    """The second field's sections 4 to 7 follow the first's, as NCEP packs u and v."""
    at = 16
    while second[at + 4] != 4:
        at += int.from_bytes(second[at : at + 4])
    body = first[16:-4] + second[at:]
    return first[:8] + (16 + len(body)).to_bytes(8) + body

"""Where synthetic patients come from and go to. The airports are real; the pattern is invented."""

from typing import NamedTuple


class Region(NamedTuple):
    """Communities that refer to one regional centre, and less often to a larger hospital."""

    share: int
    """Of all requests, in percent."""
    centre: str
    tertiary: tuple[str, ...]
    communities: tuple[str, ...]


REGIONS = (
    Region(22, "CYXL", ("CYQT", "CYWG"), ("CZSJ", "CYPM", "CYTL", "CYPL", "CYRL", "CYFH", "CYWP")),
    Region(22, "CYQT", ("CYWG", "CYTZ"), ("CYQK", "CYHD", "CYAG", "CYIB", "CYGQ", "CYSP")),
    Region(18, "CYTS", ("CYSB", "CYGK"), ("CYAT", "CYFA", "CYMO", "CYHF", "CYYU", "CYCN")),
    Region(18, "CYSB", ("CYTZ", "CYOW"), ("CYEL", "CYZE", "CYLD", "CYKX", "CYXR", "CYYB")),
    Region(8, "CYAM", ("CYSB", "CYXU"), ("CYXZ", "CYHN", "CYLD")),
    Region(12, "CYTZ", ("CYOW", "CYXU"), ("CYQA", "CYVV", "CYTA", "CYZR", "CYQG")),
)

AIRPORTS = tuple(sorted({a for r in REGIONS for a in (r.centre, *r.tertiary, *r.communities)}))

BASES = (
    *("CYQT", "CYSB", "CYXL", "CYTS", "CYTZ", "CYAM"),
    *("CYQT", "CYSB", "CYHD", "CYOW", "CYYB", "CYXL"),
    *("CYYU", "CYXU", "CYQA"),
)
"""A fleet of any size is dealt out to these in turn."""

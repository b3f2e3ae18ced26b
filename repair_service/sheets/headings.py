"""What a heading may mean: a column, perhaps with a unit or a zone."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, replace
from difflib import SequenceMatcher, get_close_matches
from enum import IntEnum
from functools import cache, lru_cache

from repair_service.sheets import kinds, vocabulary
from repair_service.sheets.columns import BY_PART, RISKS, SEAT_COLUMNS, SOURCE, Column, Layout
from repair_service.sheets.text import folded, key, shown, words
from repair_service.sheets.values import units, zones
from repair_service.sheets.values.zones import Zone

_LONGEST_KEY = 80
_SHORT_NAME = 4
_SLIP_LETTERS = 2
_CURRENCY_SIGN = re.compile("[$€£]")
_SEAT_ENDINGS = [
    f"escort capacity {link} {{}} {load}"
    for link in ("", "with")
    for load in ("stretcher", "stretchers", "patient", "patients")
]


class Strength(IntEnum):
    """Of two headings for one column, the lower has it."""

    MAPPED = 0
    PROPER = 1
    DESK_WORD = 2
    IF_CELLS_AGREE = 3
    WITH_A_UNIT = 4


@dataclass(frozen=True)
class Meaning:
    column: Column
    strength: Strength
    order: int = 0
    """Among the column's desk words."""
    unit: str = ""
    zone: Zone | None = None

    def __str__(self) -> str:
        detail = self.unit or (self.zone.label if self.zone else "")
        return f"{self.column.title} ({detail})" if detail else self.column.title


@lru_cache(maxsize=8192)
def meanings(heading: str, layout: Layout) -> tuple[Meaning, ...]:
    """A known name, then anything that its kind allows. A zone may also come first."""
    first, *rest = words(heading) or [""]
    typed = key(heading)
    # CT at the start is a scan.
    opens_with_zone = first in zones.by_key() and len(first) > len("ct")
    spellings = [typed, "".join([*rest, first])] if opens_with_zone else [typed]
    found = tuple(
        qualified
        for spelling in spellings
        for end in range(len(spelling) if len(spelling) < _LONGEST_KEY else 0, 0, -1)
        for meaning in _names(layout).get(spelling[:end], ())
        if (qualified := _qualified(meaning, spelling[end:]))
        if qualified.unit or qualified.strength != Strength.WITH_A_UNIT
    )
    # Callout is a length of time, and Callout ($) is not.
    if _CURRENCY_SIGN.search(heading) and any(m.column.kind.name == "length" for m in found):
        return meanings(_CURRENCY_SIGN.sub(" cost ", heading), layout)
    return found


def doubt_about(heading: str, layout: Layout) -> str | None:
    """For a heading that is not read because it may mean several things."""
    return vocabulary.meanings("doubtful", layout.part).get(key(heading))


def is_heading(text: str) -> bool:
    return any(meanings(text, layout) for layout in BY_PART.values())


def with_details_in(text: str, meaning: Meaning) -> Meaning:
    """Adds any unit or zone that stands among the words of a heading that is not known."""
    kind = meaning.column.kind
    found = [*zones.mentioned(text, in_title=True), *map(zones.named, words(text)[-1:])]
    zone = found[0] if found and kind.name == "time" else None
    return replace(
        meaning, unit=meaning.unit or units.mentioned(text, kind.name), zone=meaning.zone or zone
    )


@lru_cache(maxsize=8192)
def resembled(heading: str, layout: Layout, given: frozenset[Column]) -> Column | None:
    """The column that an unknown heading is a slip for, or holds, as in Is Infectious.

    Origin Ward is another matter when an Origin is `given` too.
    """
    heading = heading[:_LONGEST_KEY]
    if key(heading) in vocabulary.keys("words", "harmless") or doubt_about(heading, layout):
        return None
    # Short names are too easily resembled.
    columns = [c for c in layout.columns if len(c.title) > _SHORT_NAME and c.stored]
    columns = [c for c in columns if not c.is_label]
    if detail := _detail_misspelt(heading, layout, {c for c in columns if c.is_detail} - given):
        return detail
    columns = [c for c in columns if not c.is_detail]
    columns += [c for c in SEAT_COLUMNS if c in layout.columns]
    holding = next((c for c in columns if key(c.title) in key(heading)), None)
    before_brackets = (each.column for each in meanings(heading.partition("(")[0], layout))
    holding = holding or next((c for c in before_brackets if c in columns), None)
    if holding in given:
        return None
    proper = {
        key(name): c for c in columns for name in (c.field, c.title) if len(name) > _SHORT_NAME
    }
    if close := get_close_matches(key(heading), proper, n=1, cutoff=0.8):
        return holding or proper[close[0]]
    others = {
        name: meaning.column
        for name, (meaning, *_) in _names(layout).items()
        if name[0] == key(heading)[:1] and meaning.column in columns and meaning.column not in given
    }
    close = get_close_matches(key(heading), others, n=1, cutoff=0.9)
    return holding or (others[close[0]] if close else None)


def _detail_misspelt(heading: str, layout: Layout, details: Set[Column]) -> Column | None:
    """By a letter, or by a unit in brackets that is not known. Handling Cost is neither."""
    known = [each.column for each in meanings(heading.partition("(")[0], layout)]
    titles = {key(c.title): c for c in details if key(c.title)[0] == key(heading)[:1]}
    close = [titles[title] for title in get_close_matches(key(heading), titles, cutoff=0.9)]
    return next((column for column in (*known, *close) if column in details), None)


def about_resemblance(heading: str, column: Column, timezone: str | None) -> str:
    """A heading is suggested only for a slip of spelling: any more could change the meaning."""
    for name in map(key, (column.title, column.field)):
        same = SequenceMatcher(a=key(heading), b=name).get_matching_blocks()
        slips = max(len(name), len(key(heading))) - sum(block.size for block in same)
        is_longer = len(words(heading)) > len(words(column.title)) or "(" in heading
        if slips < _SLIP_LETTERS + (len(name) != len(key(heading))) and not is_longer:
            return f"unknown heading {shown(heading)}. Did you mean {column.title}?"
    if column.kind.name == "time":
        needs = f"times must be in {timezone or 'the zone of the day'}, or be marked UTC or local"
    elif names := units.names(column.kind.name):
        needs = f"values must be in {names[0]}, or be marked {' or '.join(names[1:])}"
    else:
        needs = f"values must be {column.kind.hint.lower()}" if column.kind is kinds.MONEY else ""
    advice = f"Under {column.title}, {needs}" if needs else "Rename, map or dismiss the column"
    return f"{shown(heading)} is like {column.title}, but may mean something else. {advice}"


@cache
def _names(layout: Layout) -> Mapping[str, list[Meaning]]:
    names = defaultdict(list)
    for column in layout.columns:
        for order, (name, strength) in enumerate(_names_of(column, layout)):
            names[key(name)].append(Meaning(column, strength, order))
    return dict(names)


def _names_of(column: Column, layout: Layout) -> Iterator[tuple[str, Strength]]:
    proper = [column.title] if column is SOURCE else [column.field, column.title]
    desk_words = [
        *vocabulary.phrases("headings", layout.part, column.field),
        *(vocabulary.phrases("headings", "closures", column.field) if layout is RISKS else ()),
        *(() if column.stored else vocabulary.phrases("headings", "any", column.field)),
    ]
    if column in SEAT_COLUMNS:
        desk_words += (form.format(SEAT_COLUMNS.index(column) + 1) for form in _SEAT_ENDINGS)
    if column.title.endswith("_min"):
        desk_words.append(column.title.removesuffix("_min"))
    yield from ((name, Strength.PROPER) for name in proper)
    yield from ((name, Strength.DESK_WORD) for name in desk_words)
    for name in vocabulary.phrases("headings_if_cells_agree", column.field):
        yield name, Strength.IF_CELLS_AGREE
    for name in vocabulary.phrases("headings_with_a_unit", column.field):
        yield name, Strength.WITH_A_UNIT


def _qualified(meaning: Meaning, ending: str) -> Meaning | None:
    """The meaning with what the rest of the heading says, if all of that is understood."""
    if not ending:
        return meaning
    kind = meaning.column.kind.name
    fillers = vocabulary.keys("fillers", kind) | vocabulary.keys("fillers", "any")
    for end in range(len(ending), 0, -1):
        word = ending[:end]
        if word in fillers:
            more = meaning
        elif word in units.by_key(kind) and not meaning.unit:
            more = replace(meaning, unit=units.by_key(kind)[word])
        elif kind == "time" and word in zones.by_key() and not meaning.zone:
            more = replace(meaning, zone=zones.by_key()[word])
        else:
            continue
        if whole := _qualified(more, ending[end:]):
            return whole
    return None


def is_unit_heading(heading: str) -> bool:
    return bool(re.search(vocabulary.pattern("words", "unit"), folded(heading)))

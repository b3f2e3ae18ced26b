"""Which differences between two public surfaces would break a program written for the first."""

import json
from collections.abc import Iterator

from tests.releases.surface import Member, Surface


def breaks(released: Surface, current: Surface) -> Iterator[str]:
    for owner, before in released.items():
        if (after := current.get(owner)) is None:
            yield f"{owner}: is gone"
            continue
        for name in before | after:
            for cause in _causes(before.get(name), after.get(name), _is_new(name, before)):
                yield f"{owner}, {name}: {cause}"


def _is_new(name: str, before: dict[str, Member]) -> bool:
    """Whether the member lies inside one that the release did not have."""
    return "." in name and name.rpartition(".")[0] not in before


def _causes(old: Member | None, new: Member | None, inside_new: bool) -> Iterator[str]:
    if new is None:
        yield "is gone"
    elif old is None:
        if "in" in new.get("flow", "") and new.get("required") and not inside_new:
            yield "is new and required"
    else:
        if "in" in old.get("flow", ""):
            yield from _refusals(old, new)
        if "out" in old.get("flow", ""):
            yield from _surprises(old, new)
        for fact in ("default", "position", "variable"):
            had_none = fact not in old and (fact != "default" or old.get("required"))
            if not had_none and not _keeps(old.get(fact), new.get(fact)):
                yield f"its {fact} was {old.get(fact)}, and is {new.get(fact)}"


def _keeps(old: object, new: object) -> bool:
    """A default that is an object, written as JSON, may gain fields."""
    if all(isinstance(fact, str) and fact.startswith('{"') for fact in (old, new)):
        return json.loads(old).items() <= json.loads(new).items()
    return old == new


def _refusals(old: Member, new: Member) -> Iterator[str]:
    """Input that the release took, and that would now be refused."""
    if new.get("required") and not old.get("required"):
        yield "is now required"
    for kind in _uncovered(old, new):
        yield f"no longer takes {kind}"
    for name, limit in new.get("limits", {}).items():
        before = old.get("limits", {}).get(name)
        loosest = min if "min" in name.lower() else max
        if limit != before and (
            before is None or name == "pattern" or loosest(before, limit) != limit
        ):
            yield f"its {name} was {before}, and is {limit}"


def _surprises(old: Member, new: Member) -> Iterator[str]:
    """Output that a client of the release would not expect."""
    if old.get("required") and not new.get("required"):
        yield "may now be missing"
    for kind in () if old.get("open") else _uncovered(new, old):
        yield f"may now be {kind}"
    for kind in _uncovered(old, new):
        if kind.startswith("=") or old.get("open"):
            yield f"is never {kind} any more"


def _uncovered(narrow: Member, wide: Member) -> list[str]:
    """The alternatives of one member that the other does not allow."""
    allowed = set(wide.get("types", ["any"]))

    def covered(kind: str) -> bool:
        wider = "string" if kind.startswith("=") else {"integer": "number"}.get(kind)
        return bool({kind, wider, "any"} & allowed)

    return [kind for kind in narrow.get("types", ()) if not covered(kind)]

"""Plans for clients that fail on a remedy they do not know, as release 0.1.0's client does."""

import json
from pathlib import Path

import jsonschema_rs

_FIRST_RELEASE = jsonschema_rs.Draft202012Validator(
    json.loads(Path(__file__).with_name("first_release_events.json").read_bytes())
)


def for_first_release(plan_text: str) -> str:
    """The plan, with each remedy that release 0.1.0 would refuse moved to `newer_remedy`."""
    plan = json.loads(plan_text)
    refused = [
        entry
        for entry in (*plan["unserved"], *plan["alerts"])
        if entry["remedy"] and not _FIRST_RELEASE.is_valid(entry["remedy"])
    ]
    for entry in refused:
        entry["newer_remedy"], entry["remedy"] = entry["remedy"], None
    return json.dumps(plan, ensure_ascii=False, separators=(",", ":")) if refused else plan_text

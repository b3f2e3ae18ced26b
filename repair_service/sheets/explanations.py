"""What each field of a day means, in a planner's words."""

import tomllib
from importlib.resources import files

EXPLANATIONS: dict[str, dict[str, str]] = tomllib.loads(
    files(__package__).joinpath("explanations.toml").read_text("utf-8")
)
"""By the part of the day, as a layout names it, and then by field."""

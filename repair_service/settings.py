"""What an operator may set, through `SKYMEND_*` variables or the file that SKYMEND_CONFIG names."""

import datetime as dt
import os
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from engine.model.atlas import zone
from engine.model.errors import InputError, Problem, did_you_mean
from repair_service.clock import ClockMode

PREFIX = "SKYMEND_"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=PREFIX,
        env_ignore_empty=True,
        env_file_encoding="utf-8-sig",
        frozen=True,
        allow_inf_nan=False,
    )

    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65_535)
    db: str = Field("sqlite:///skymend.db", repr=False)
    clock: ClockMode = "real"
    token: SecretStr | None = None
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    time_limit_s: float = Field(10, ge=0, le=3600)
    solver_grace_s: float = Field(10, gt=0, le=3600)
    advice_nice: int = Field(19, ge=0, le=19)

    timezone: str = "America/Toronto"
    nightly_at: dt.time | None = dt.time(19)
    nightly_poll_s: float = Field(60, ge=0.01, le=3600)
    inbox: Path | None = None

    allowed_origins: Annotated[tuple[str, ...], NoDecode] = ()
    max_sockets: int = Field(2000, ge=1)
    max_rate_per_s: float = Field(1000, gt=0)
    hello_timeout_s: float = Field(10, gt=0)
    stall_timeout_s: float = Field(30, gt=0)

    @field_validator("allowed_origins", mode="before")
    @classmethod
    def _split_origins(cls, origins: object) -> object:
        if isinstance(origins, str):
            return [origin.rstrip("/").lower() for origin in origins.replace(",", " ").split()]
        return origins

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        return zone(name).key

    @field_validator("nightly_at", mode="before")
    @classmethod
    def _time_or_off(cls, value: object) -> object:
        if not isinstance(value, str):
            return value
        if value.lower() == "off":
            return None
        try:
            return dt.datetime.strptime(value, "%H:%M").time()
        except ValueError:
            raise ValueError("write a local time such as 19:00, or off") from None

    @property
    def solver_deadline_s(self) -> float:
        """How long a solve may run before it counts as hung."""
        return self.time_limit_s + self.solver_grace_s


def load_settings(**overrides: Any) -> Settings:
    """Overrides that are not None win over the environment, and that wins over the file."""
    config = os.environ.get(f"{PREFIX}CONFIG") or None
    given = {name: value for name, value in overrides.items() if value is not None}
    try:
        if config:
            Path(config).read_text(encoding="utf-8")
        return Settings(_env_file=config, **given)
    except OSError as error:
        raise InputError.at(str(config), f"cannot be read: {error.strerror}") from None
    except UnicodeError:
        raise InputError.at(str(config), "is not UTF-8 text") from None
    except ValidationError as error:
        faults = error.errors(include_input=False)
        raise InputError(_problem(str(f["loc"][0]), f["msg"]) for f in faults) from None


def _problem(name: str, message: str) -> Problem:
    if name in Settings.model_fields:
        return Problem(field=PREFIX + name.upper(), message=message)
    known = [PREFIX + setting.upper() for setting in Settings.model_fields]
    return Problem(
        field=name.upper(), message=f"no such setting.{did_you_mean(name.upper(), known)}"
    )

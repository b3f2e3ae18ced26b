"""What an operator may set, through `SKYMEND_*` variables or the file that SKYMEND_CONFIG names."""

import base64
import datetime as dt
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    HttpUrl,
    SecretStr,
    StringConstraints,
    ValidationError,
    field_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict, SettingsError

from engine.model.atlas import zone
from engine.model.errors import InputError, Problem, did_you_mean
from engine.risk.spread import Spread
from repair_service.clock import ClockMode

PREFIX = "SKYMEND_"

WebhookType = Literal[
    "alarm.raised",
    "alarm.acknowledged",
    "alarm.cleared",
    "to_tell.changed",
    "plan.published",
    "weather.urgent",
]
WebhookName = Annotated[str, StringConstraints(pattern=r"^[a-z0-9_]{1,40}$")]

_SECRET_PREFIX = "whsec_"
# With PostgreSQL, each holds one of the pool's connections while it waits for its receiver.
_MAX_WEBHOOKS = 8


def _words(value: object) -> object:
    return value.replace(",", " ").split() if isinstance(value, str) else value


def _json(value: object) -> object:
    try:
        return json.loads(value) if isinstance(value, str) else value
    except ValueError:
        raise ValueError('write JSON, such as {"flight_pct": 6, "ground_min": 10}') from None


def _key(secret: str) -> bytes:
    return base64.b64decode(secret.removeprefix(_SECRET_PREFIX), validate=True)


class Webhook(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", hide_input_in_errors=True)

    url: SecretStr
    """Often a credential itself."""
    secret: SecretStr
    """Several, with spaces between them, while one replaces another."""
    types: Annotated[tuple[WebhookType, ...], NoDecode, BeforeValidator(_words)] = get_args(
        WebhookType
    )

    @field_validator("url")
    @classmethod
    def _web_address(cls, url: SecretStr) -> SecretStr:
        try:
            return SecretStr(str(HttpUrl(url.get_secret_value())))
        except ValidationError:
            raise ValueError("write an address such as https://pager.example.org/hook") from None

    @field_validator("secret")
    @classmethod
    def _strong_enough(cls, secret: SecretStr) -> SecretStr:
        each = secret.get_secret_value().split()
        with suppress(ValueError):
            if each and all(
                s.startswith(_SECRET_PREFIX) and 24 <= len(_key(s)) <= 64 for s in each
            ):
                return secret
        raise ValueError(
            f"write {_SECRET_PREFIX} and then 24 to 64 random bytes in base64, "
            "as `openssl rand -base64 32` prints them"
        )

    @property
    def keys(self) -> list[bytes]:
        return [_key(each) for each in self.secret.get_secret_value().split()]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=PREFIX,
        env_nested_delimiter="__",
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
    warm_advice: bool = True

    timezone: str = "America/Toronto"
    nightly_at: dt.time | None = dt.time(19)
    nightly_poll_s: float = Field(60, ge=0.01, le=3600)
    inbox: Path | None = None
    hedge: bool = False
    spread: Annotated[Spread, NoDecode, BeforeValidator(_json)] = Spread()

    allowed_origins: Annotated[tuple[str, ...], NoDecode] = ()
    max_sockets: int = Field(2000, ge=1)
    max_rate_per_s: float = Field(1000, gt=0)
    hello_timeout_s: float = Field(10, gt=0)
    stall_timeout_s: float = Field(30, gt=0)

    webhooks: dict[WebhookName, Webhook] = Field({}, max_length=_MAX_WEBHOOKS)
    webhook_timeout_s: float = Field(15, gt=0, le=300)
    webhook_backlog: int = Field(5000, ge=1, le=10**9)

    runways: Path | None = None
    weather_url: SecretStr | None = None
    weather_apply: Literal["propose", "automatic"] = "propose"
    # The feed asks not to be polled more than once a minute.
    weather_poll_s: float = Field(120, ge=60, le=3600)
    weather_timeout_s: float = Field(15, gt=0, le=25)

    @field_validator("weather_url")
    @classmethod
    def _feed_address(cls, url: SecretStr | None) -> SecretStr | None:
        """A host alone stands for the API's usual path on it."""
        if url is None:
            return None
        with suppress(ValidationError):
            address = HttpUrl(url.get_secret_value())
            if not (address.query or address.fragment):
                return SecretStr(str(address).rstrip("/") + "/api/data" * (address.path == "/"))
        raise ValueError("write the address under which /metar and /taf lie, with no query")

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
    except SettingsError:
        message = f"give each webhook's settings by name, as in {PREFIX}WEBHOOKS__PAGER__URL"
        raise InputError.at(f"{PREFIX}WEBHOOKS", message) from None
    except ValidationError as error:
        faults = error.errors(include_input=False)
        raise InputError(_problem(f["loc"], f["msg"]) for f in faults) from None


def _problem(place: tuple[int | str, ...], message: str) -> Problem:
    name = "__".join(part for part in place if isinstance(part, str) and part != "[key]")
    if place[0] in Settings.model_fields:
        return Problem(field=PREFIX + name.upper(), message=message)
    known = [PREFIX + setting.upper() for setting in Settings.model_fields]
    return Problem(
        field=name.upper(), message=f"no such setting.{did_you_mean(name.upper(), known)}"
    )

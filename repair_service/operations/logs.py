"""Structured logs: one JSON object a line, on standard error."""

import datetime as dt
import json
import logging
import traceback


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": dt.datetime.fromtimestamp(record.created, dt.UTC).isoformat(
                "T", "milliseconds"
            ),
            "level": record.levelname.lower(),
            "message": record.getMessage().strip(),
            **getattr(record, "facts", {}),
        }
        if record.exc_info and (error := record.exc_info[1]):
            line["error"] = describe(error, quoting=debugging())
        return json.dumps(line, default=str)


def start_logging(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonLines())
    # Libraries stay at warnings: below that, uvicorn logs query strings and whole messages.
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    _logger.setLevel(level.upper())


def debugging() -> bool:
    return _logger.isEnabledFor(logging.DEBUG)


def describe(error: BaseException, quoting: bool) -> str:
    """An exception's kind and place. Its text may quote a patient's note, so only on request."""
    if quoting:
        return "".join(traceback.format_exception(error))
    return "".join(traceback.format_tb(error.__traceback__)) + type(error).__name__


def info(message: str, **facts: object) -> None:
    _logger.info(message, extra={"facts": facts})


def warning(message: str, **facts: object) -> None:
    _logger.warning(message, extra={"facts": facts})


def exception(message: str, **facts: object) -> None:
    _logger.exception(message, extra={"facts": facts})


_logger = logging.getLogger("skymend")

"""The public surface, as data that a later version can be compared with.

To record a release, run this file with that release's checkout on PYTHONPATH:

    python tests/releases/surface.py > tests/releases/VERSION.json
"""

import dataclasses
import inspect
import json
import re
import types
import typing
from collections.abc import Iterator
from typing import Any

import typer
from pydantic import BaseModel, TypeAdapter

import engine
from engine.model.events import EVENT_TYPES
from repair_service import client
from repair_service.api.app import ROUTERS, create_app
from repair_service.api.description import SchemaName, json_schema
from repair_service.cli import app as cli
from repair_service.settings import Settings

Member = dict[str, Any]
"""A parameter, flag, field or result. Each key is left out where it does not apply.

flow       "in" if users supply it, "out" if they receive it, or "in out"
types      its alternatives. One that starts with = is a single value of an enumeration
open       clients are told to ignore alternatives that they do not know
required, default, position, variable
limits     bounds on its value or length, named as in JSON Schema
"""
Surface = dict[str, dict[str, Member]]
"""The members of each function, class, command, route and schema."""

LIMITS = re.compile(r"(exclusiveM|m)(in|ax)(imum|Length|Items)|pattern")


def surface() -> Surface:
    openapi = create_app(None).openapi()
    found = {
        **dict(_module(engine)),
        **dict(_module(client)),
        **dict(_commands("skymend", typer.main.get_command(cli.create_app()))),
        **dict(_routes(openapi)),
        **dict(_schemas(openapi)),
        "settings": dict(_schema("", Settings.model_json_schema(), "in")),
    }
    # As it will be read back: tuples become lists.
    return json.loads(json.dumps(found, default=str))


def _member(**facts: Any) -> Member:
    return {
        name: fact
        for name, fact in facts.items()
        if fact is not False and fact not in (None, [], {})
    }


# Python


def _module(module: types.ModuleType) -> Iterator[tuple[str, dict[str, Member]]]:
    for name in module.__all__:
        value, path = getattr(module, name), f"{module.__name__}.{name}"
        if inspect.isfunction(value):
            yield path, dict(_signature(value))
        elif value is engine.Event:
            for kind, model in EVENT_TYPES.items():
                yield f"{path} {kind}", dict(_attributes("", model))
        elif _is_model(value):
            yield path, dict(_attributes("", value))
        else:
            yield from _class(path, value)


def _attributes(path: str, annotation: Any) -> Iterator[tuple[str, Member]]:
    """Each field's path in Python, which can differ from JSON's. The schemas hold their types."""
    for argument in typing.get_args(annotation):
        # Events are listed once, and not under every field that holds one.
        if argument not in EVENT_TYPES.values():
            yield from _attributes(path, argument)
    for name, field in annotation.model_fields.items() if _is_model(annotation) else ():
        yield f"{path}.{name}", {}
        yield from _attributes(f"{path}.{name}", field.annotation)


def _is_model(value: Any) -> bool:
    return inspect.isclass(value) and issubclass(value, BaseModel)


def _class(path: str, cls: type) -> Iterator[tuple[str, dict[str, Member]]]:
    fields = [f.name for f in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    added = sorted(set(dir(cls)) - set(dir(Exception)))
    own = [name for name in added if not name.startswith("_") or name == "__enter__"]
    bases = [f"is a {base.__name__}" for base in cls.__mro__[1:] if issubclass(base, Exception)]
    yield path, {name: {} for name in [*fields, *own, *bases]}
    # A state comes only from `open_day` and `apply`.
    for name in own if cls is engine.DayState else ["__init__", *own]:
        if inspect.isfunction(method := getattr(cls, name)) or inspect.ismethod(method):
            yield f"{path}.{name}", dict(_signature(method))


def _signature(function: Any) -> Iterator[tuple[str, Member]]:
    hints = typing.get_type_hints(function)
    for position, (name, each) in enumerate(inspect.signature(function).parameters.items()):
        variadic = each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        yield (
            name,
            _member(
                flow="in",
                types=_alternatives(hints[name]) if name in hints else None,
                required=each.default is each.empty and not variadic,
                default=each.default is not each.empty and repr(each.default),
                position=each.kind is not each.KEYWORD_ONLY and position + 1,
            ),
        )
    if "return" in hints:
        yield "result", _member(flow="out", types=_alternatives(hints["return"]))


def _alternatives(annotation: Any) -> list[str]:
    if typing.get_origin(annotation) is typing.Literal:
        return [f"={value}" for value in typing.get_args(annotation)]
    is_union = typing.get_origin(annotation) in (typing.Union, types.UnionType)
    if is_union and _type_name(annotation) != "Event":
        return [kind for each in typing.get_args(annotation) for kind in _alternatives(each)]
    return [_type_name(annotation)]


def _type_name(annotation: Any) -> str:
    """Without what may change: modules, the names of internal classes, and the kinds of event."""

    def public(found: re.Match[str]) -> str:
        internal = found[1].startswith("engine.") and found[2] not in engine.__all__
        return "internal" if internal else found[2]

    plain_class = type(annotation) is type or _is_model(annotation)
    text = annotation.__name__ if plain_class else repr(annotation)
    events = repr(typing.get_args(engine.Event)[0])
    return re.sub(r"((?:\w+\.)+)(\w+)", public, text.replace(events, "Event"))


# The command line


def _commands(path: str, command: Any) -> Iterator[tuple[str, dict[str, Member]]]:
    members = {}
    for position, parameter in enumerate(
        p for p in command.params if p.param_type_name == "argument"
    ):
        members[f"argument {position + 1}"] = _parameter(parameter)
    for parameter in (p for p in command.params if p.param_type_name == "option"):
        members |= dict.fromkeys(
            [*parameter.opts, *parameter.secondary_opts], _parameter(parameter)
        )
    yield path, members
    for name, subcommand in getattr(command, "commands", {}).items():
        yield from _commands(f"{path} {name}", subcommand)


def _parameter(parameter: Any) -> Member:
    bounds = {
        "minimum": getattr(parameter, "min", None),
        "maximum": getattr(parameter, "max", None),
    }
    return _member(
        flow="in",
        types=_alternatives(parameter.type_descriptor.annotation),
        required=parameter.required,
        default=parameter.default is not None and str(parameter.default),
        variable=parameter.envvar,
        limits={name: bound for name, bound in bounds.items() if bound is not None},
    )


# HTTP


def _routes(openapi: Any) -> Iterator[tuple[str, dict[str, Member]]]:
    # The description leaves out the websocket and the console's pages.
    for route in (route for router in ROUTERS for route in router.routes):
        if route.path_format not in openapi["paths"]:
            for method in getattr(route, "methods", ["WS"]):
                yield f"{method} {route.path_format}", {}
    for path, operations in openapi["paths"].items():
        for method, operation in operations.items():
            yield f"{method.upper()} {path}", dict(_operation(operation))


def _operation(operation: Any) -> Iterator[tuple[str, Member]]:
    yield f"operation {operation['operationId']}", {}
    for each in operation.get("parameters", ()):
        yield from _schema(f"{each['in']} {each['name']}", each["schema"], "in", each["required"])
    body = operation.get("requestBody", {})
    for media_type, content in body.get("content", {}).items():
        yield from _schema(
            f"body {media_type}", content["schema"], "in", body.get("required", False)
        )
    for status, response in operation["responses"].items():
        if status.startswith("2"):
            for media_type, content in response.get("content", {"empty": {}}).items():
                yield from _schema(f"{status} {media_type}", content.get("schema", {}), "out")


def _schemas(openapi: Any) -> Iterator[tuple[str, dict[str, Member]]]:
    schemas = openapi["components"]["schemas"]
    operations = [operation for path in openapi["paths"].values() for operation in path.values()]
    sent = [[each.get("parameters"), each.get("requestBody")] for each in operations]
    answers = [each["responses"] for each in operations]
    flows = {
        "in": _reachable(schemas, {"ClientMessage-Input", *_references(sent)}),
        "out": _reachable(schemas, {"ServiceMessage", "LogEntry", *_references(answers)}),
    }
    for name, schema in schemas.items():
        flow = " ".join(flow for flow, names in flows.items() if name in names)
        yield f"schema {name}", dict(_schema("", schema, flow or "in out"))
    for name in typing.get_args(SchemaName):
        yield f"/api/schemas/{name}.json", {part: {} for part in json_schema(name)["$defs"]}
    for model in (engine.LoggedEvent, engine.Violation):
        schema = TypeAdapter(model).json_schema()
        for name in ["", *schema.get("$defs", ())]:
            if name not in schemas and f"{name}-Input" not in schemas:
                part = schema["$defs"][name] if name else schema
                yield f"stored {name or model.__name__}", dict(_schema("", part, "in"))


def _references(document: Any) -> set[str]:
    return set(re.findall(r'"#/components/schemas/([^"]+)"', json.dumps(document)))


def _reachable(schemas: Any, names: set[str]) -> set[str]:
    more = names | _references([schemas[name] for name in names])
    return names if more == names else _reachable(schemas, more)


def _schema(
    name: str, schema: Any, flow: str, required: bool = False
) -> Iterator[tuple[str, Member]]:
    """The member that a JSON Schema describes, and those nested in it."""
    branches = list(_branches(schema))
    limits = {k: v for each in [schema, *branches] for k, v in each.items() if LIMITS.fullmatch(k)}
    yield (
        name,
        _member(
            flow=flow,
            types=[kind for branch in branches for kind in _json_types(branch)],
            open=any("discriminator" in each for each in [schema, *schema.get("anyOf", ())]),
            required=required,
            default=schema.get("default") is not None and json.dumps(schema["default"]),
            limits="in" in flow and limits,
        ),
    )
    for branch in branches:
        for field, part in branch.get("properties", {}).items():
            yield from _schema(f"{name}.{field}", part, flow, field in branch.get("required", ()))
        for keyword in ("items", "additionalProperties"):
            if isinstance(branch.get(keyword), dict):
                yield from _schema(f"{name}[]", branch[keyword], flow)


def _branches(schema: Any) -> Iterator[Any]:
    for branch in (alternatives := schema.get("anyOf") or schema.get("oneOf") or ()):
        yield from _branches(branch)
    if not alternatives:
        yield schema


def _json_types(schema: Any) -> list[str]:
    if "$ref" in schema:
        return [schema["$ref"].rpartition("/")[2]]
    if values := [schema["const"]] if "const" in schema else schema.get("enum"):
        return [f"={value}" for value in values]
    return [schema.get("format") or schema.get("type", "any")]


if __name__ == "__main__":
    compact = json.JSONEncoder(separators=(",", ":")).encode
    lines = (f"{compact(owner)}:{compact(members)}" for owner, members in surface().items())
    print("{", ",\n".join(lines), "}", sep="\n")

"""Prints each /v1/ operation of the OpenAPI document that the client lacks, and each field or filter that one of its methods lacks."""

import inspect
import json
import re
import sys
from collections.abc import Iterator
from typing import Any, get_args, get_type_hints, is_typeddict
from urllib.parse import parse_qs

from payments import FinovaClient

# Every reply about an app has one schema, but an update never shows this secret.
NEVER_SENT = "PATCH /v1/apps/1/ webhook_secret"

# The client follows pages by itself.
PAGING = ("limit", "cursor")

with open(sys.argv[1], encoding="utf-8") as file:
    document = json.load(file)
replies: dict[str, list[tuple[Any, str | None]]] = {}
taken: dict[str, dict[str, Any]] = {}
calling: dict[str, Any] = {}


class Recorder:
    """Takes the transport's place, and notes each route's shape and where in the reply it is read from."""

    def call(self, method: str, path: str, shape: Any, name: str | None = None, fields: object = None, file: object = None) -> None:
        route, _, query = f"{method} /v1/{path}".partition("?")
        replies.setdefault(route, []).append((shape, name))
        taken.setdefault(route, {}).update(calling, **dict.fromkeys([*parse_qs(query), *(fields if isinstance(fields, dict) else [])]))

    def each(self, path: str, shape: Any, filters: object) -> None:
        self.call("GET", path, shape, "data")

    def send(self, method: str, path: str, fields: object) -> None:
        self.call(method, path, bytes)


def properties(schema: dict[str, Any]) -> dict[str, Any]:
    """Looks through references, lists and nulls."""
    if "$ref" in schema:
        return properties(document["components"]["schemas"][schema["$ref"].split("/")[-1]])
    inner = schema.get("items") or next((each for each in schema.get("oneOf", []) if "$ref" in each), None)
    return properties(inner) if inner else dict(schema.get("properties", {}))


def fields_of(shape: Any) -> dict[str, Any]:
    return get_type_hints(shape) if is_typeddict(shape) else next(filter(None, map(fields_of, get_args(shape))), {})


def lacking(schema: dict[str, Any], shape: Any, at: str) -> Iterator[str]:
    fields = shape if isinstance(shape, dict) else fields_of(shape)
    for name, member in properties(schema).items():
        yield from lacking(member, fields[name], f"{at}{name}.") if name in fields else [at + name]


def gaps(route: str, operation: dict[str, Any]) -> Iterator[str]:
    if route not in replies:
        yield route
        return
    body = operation.get("requestBody", {}).get("content", {}).get("application/json", {}).get("schema", {})
    asked = [each["name"] for each in operation.get("parameters", []) if each["in"] == "query"]
    filters: dict[str, Any] = {name: {} for name in asked if name not in PAGING}
    yield from lacking({"properties": properties(body) | filters}, taken[route], f"{route} takes ")
    # A route with two replies has a method for each.
    for status, reply in operation["responses"].items():
        if status.startswith("2") and "application/json" in reply["content"]:
            schema = reply["content"]["application/json"]["schema"]
            each = [list(lacking(properties(schema)[name] if name else schema, shape, f"{route} ")) for shape, name in replies[route]]
            yield from min(each, key=len)


def arguments_of(method: Any) -> dict[str, Any]:
    """By the API's names, with those that it takes as keywords."""
    hints = get_type_hints(method)
    keywords = [name for name, each in inspect.signature(method).parameters.items() if each.kind is each.VAR_KEYWORD]
    return {name.rstrip("_"): hint for name, hint in (hints | (fields_of(hints[keywords[0]]) if keywords else {})).items()}


for resource in vars(FinovaClient("sk_test_unused", "http://127.0.0.1")).values():
    resource._http = Recorder()
    for method_name, method in inspect.getmembers(resource, inspect.ismethod):
        if not method_name.startswith("_"):
            calling = arguments_of(method)
            method(*["1" for each in inspect.signature(method).parameters.values() if each.kind is each.POSITIONAL_OR_KEYWORD])

found = [
    gap
    for path, operations in document["paths"].items() if path.startswith("/v1/")
    for verb, operation in operations.items()
    for gap in gaps(f"{verb.upper()} {re.sub('{[^}]+}', '1', path)}", operation) if gap != NEVER_SENT
]
print("\n".join(found) or "Nothing is lacking.")

"""Prints each public name of the package: its classes, their fields, and each function with each of its arguments."""

import importlib
import inspect
import pkgutil
from collections.abc import Iterator
from typing import Any, get_type_hints, is_typeddict

import payments


def arguments(name: str, function: Any) -> Iterator[str]:
    yield f"{name}()"
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        position = f" at {place}" if each.kind is each.POSITIONAL_OR_KEYWORD else ""
        is_required = each.default is each.empty and each.kind is not each.VAR_KEYWORD
        yield f"{name}({each.name}{position}){' required' if is_required else ''}"


def members(name: str, kind: Any) -> Iterator[str]:
    yield name
    if is_typeddict(kind):
        yield from (f"{name}[{field}]" for field in get_type_hints(kind))
        return
    for member, value in vars(kind).items():
        if inspect.isfunction(function := getattr(value, "__func__", value)) and (member == "__init__" or not member.startswith("_")):
            yield from arguments(f"{name}.{member}", function)


print(*(f"payments.{name}" for name in payments.__all__), sep="\n")
for attribute, resource in vars(payments.FinovaClient("sk_test_unused", "http://127.0.0.1")).items():
    print(f"FinovaClient.{attribute} {type(resource).__name__}")
for found in pkgutil.walk_packages(payments.__path__, "payments."):
    if "._" not in found.name:
        for own_name, value in inspect.getmembers(importlib.import_module(found.name), inspect.isclass):
            if value.__module__ == found.name and not own_name.startswith("_"):
                print(*members(f"{found.name}.{own_name}", value), sep="\n")

"""Printing a command's result, as JSON or for a person."""

import json
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lithocube.workflows.exports.cubes import CubeResult

Facts = Mapping[str, object]  # In JSON's types, with a list of "warnings".

_LONGEST_LIST_SHOWN = 60


def print_facts(facts: Facts, as_json: bool) -> None:
    """One JSON object, or else a line a fact with the warnings on stderr."""
    if as_json:
        print(_json_text(facts))
        return
    others = dict(facts)
    warnings = others.pop("warnings")
    assert isinstance(warnings, list | tuple)
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    _print_lines(others)


def cube_facts(result: "CubeResult") -> Facts:
    return {
        "files": [str(path) for path in result.files],
        "counts": {str(code): count for code, count in result.counts.items()},
        "seconds": result.seconds,
        "warnings": list(result.warnings),
    }


def _json_text(facts: Facts) -> str:
    # JSON has no NaN or infinity. Python writes them all the same, so they are read back as null.
    with_nulls = json.loads(json.dumps(facts), parse_constant=lambda _: None)
    return json.dumps(with_nulls, indent=2)


def _print_lines(facts: Facts, indent: str = "") -> None:
    """A table of tables is indented under its key. What is empty is left out."""
    for key, value in facts.items():
        if isinstance(value, dict) and any(isinstance(item, dict) for item in value.values()):
            print(f"{indent}{key}:")
            _print_lines(value, indent + "  ")
        elif value not in (None, [], (), {}):
            print(f"{indent}{key}: {_in_words(value)}")


def _in_words(value: object) -> str:
    if isinstance(value, dict):
        known = {key: item for key, item in value.items() if item not in ("", None)}
        return ", ".join(f"{key} {_in_words(item)}" for key, item in known.items())
    if isinstance(value, list | tuple):
        if len(value) > _LONGEST_LIST_SHOWN:
            return f"{len(value)} rows"
        return ", ".join(_in_words(item) for item in value)
    if isinstance(value, float):
        return f"{value:.6g}"
    return str(value)

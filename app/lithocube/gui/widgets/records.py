"""Reading and replacing fields by name, in each kind of record that a form can edit."""

import copy
import dataclasses
from collections.abc import Mapping
from typing import TypeVar

import msgspec

Record = TypeVar("Record")  # A project value, a dataclass, a NamedTuple or a dict.


def field_of(record: object, name: str) -> object:
    """A key that a dict lacks reads as None."""
    if isinstance(record, dict):
        return record.get(name)
    return getattr(record, name)


def with_fields(record: Record, fields: Mapping[str, object]) -> Record:
    """A copy with these fields changed. A project value raises if they are impossible."""
    if isinstance(record, msgspec.Struct):
        return msgspec.structs.replace(record, **fields)
    if isinstance(record, dict):
        changed = copy.copy(record)
        changed.update(fields)
        return changed
    if dataclasses.is_dataclass(record) and not isinstance(record, type):
        return dataclasses.replace(record, **fields)
    # mypy has no type for "any NamedTuple".
    return record._replace(**fields)  # type: ignore[attr-defined, no-any-return]

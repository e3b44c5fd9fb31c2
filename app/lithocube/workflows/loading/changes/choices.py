"""The choices that a source holds, found by walking its fields so that none can be overlooked."""

from collections.abc import Collection, Iterator
from typing import NamedTuple, TypeVar

import msgspec

from lithocube.base.values import Value, replace
from lithocube.formats.source import Source

AnySource = TypeVar("AnySource", bound=Source)
Key = tuple[str, ...]  # From the source to one choice, such as ("roles", "vp", "unit").


class Choice(NamedTuple):
    key: Key
    value: object
    default: object  # The value that leaves it to detection.

    @property
    def is_made(self) -> bool:
        return self.value not in (None, self.default, {})


def choices_of(source: Source) -> dict[Key, Choice]:
    """All but the path and the fingerprint, in the order of the fields."""
    choices = _choices_in(source, ())
    return {each.key: each for each in choices if each.key[0] not in Source.__struct_fields__}


def _choices_in(record: Value, above: Key) -> Iterator[Choice]:
    for field in msgspec.structs.fields(record):
        key = (*above, field.name)
        value = getattr(record, field.name)
        if isinstance(value, Value):
            yield from _choices_in(value, key)
        elif _holds_records(value):
            for name, item in value.items():
                yield from _choices_in(item, (*key, name))
        else:
            default = None if field.default is msgspec.NODEFAULT else field.default
            yield Choice(key, value, default)


def _holds_records(value: object) -> bool:
    return isinstance(value, dict) and all(isinstance(item, Value) for item in value.values())


def with_choice(source: AnySource, key: Key, value: object) -> AnySource:
    return replace(source, **{key[0]: _with_value(getattr(source, key[0]), key[1:], value)})


def _with_value(holder: object, key: Key, value: object) -> object:
    if not key:
        return value
    name = key[0]
    if isinstance(holder, dict):
        return holder | {name: _with_value(holder[name], key[1:], value)}
    assert isinstance(holder, Value)
    return replace(holder, **{name: _with_value(getattr(holder, name), key[1:], value)})


def without_record(source: AnySource, key: Key) -> AnySource:
    """The source without a whole group of choices, such as ("depth",) or ("roles", "vp")."""
    *above, name = key
    if not above:
        return with_choice(source, key, None)
    (field,) = above
    others = {other: item for other, item in getattr(source, field).items() if other != name}
    return with_choice(source, (field,), others)


def made_choices(source: Source, but: Collection[str]) -> list[Choice]:
    """Those that are not left to detection, `but` for the fields of these names."""
    choices = choices_of(source).values()
    return [each for each in choices if each.is_made and each.key[-1] not in but]


def left_to_detection(source: AnySource, but: Collection[str]) -> AnySource:
    """The source as if its file were new, `but` for the fields of these names."""
    for choice in made_choices(source, but):
        source = with_choice(source, choice.key, choice.default)
    return replace(source, fingerprint=None)

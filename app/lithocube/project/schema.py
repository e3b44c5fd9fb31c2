"""The shape of a project's JSON, which depends on the schemes that are registered."""

import operator
from functools import cache, reduce

import msgspec

from lithocube.project.model import FORMAT_VERSION, Project
from lithocube.schemes.registry import SCHEME_TYPES
from lithocube.schemes.scheme import Scheme

_SCHEMA_DIALECT = "https://json-schema.org/draft/2020-12/schema"


@cache
def _saved_project_type(kinds: tuple[type[Scheme], ...]) -> type[msgspec.Struct]:
    """Project with `schemes` as a union of the kinds, which msgspec tells apart by "method"."""
    any_kind = reduce(operator.or_, kinds)
    schemes_field = ("schemes", tuple[any_kind, ...], ())  # type: ignore[valid-type]
    return msgspec.defstruct("Project", [schemes_field], bases=(Project,), frozen=True)


def project_from_tree(tree: object) -> Project:
    """The project in parsed JSON. Raises msgspec.ValidationError, or LithocubeError."""
    saved = msgspec.convert(tree, _saved_project_type(tuple(SCHEME_TYPES)))
    fields = msgspec.structs.asdict(saved)
    # Version 2 only adds keys, so a project of version 1 is one of version 2 as it stands.
    fields["version"] = FORMAT_VERSION
    return Project(**fields)


def project_schema() -> dict[str, object]:
    """The JSON Schema that resources/project.schema.json holds."""
    schema = msgspec.json.schema(_saved_project_type(tuple(SCHEME_TYPES)))
    return {"$schema": _SCHEMA_DIALECT, **schema}

"""A file of each released format version must open whole, for ever. Never edit those files."""

import json
import re
from pathlib import Path

import jsonschema
import pytest

from lithocube.base.bundled import resource_path
from lithocube.project.files import encode_project, load_project
from lithocube.project.schema import project_schema

SAVED = sorted(Path(__file__).with_name("saved").glob("version-*.lithocube"))


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_every_value_of_a_released_file_survives(path):
    project = load_project(path)
    released = json.loads(path.read_bytes())
    saved_again = json.loads(encode_project(project, path))
    assert holds(saved_again, released | {"version": 2})
    assert len({scheme.method for scheme in project.schemes}) == 6


def unindented(schema):
    """Some versions of msgspec keep a docstring's indentation in its description."""
    return json.loads(re.sub(r"\\n +", r"\\n", json.dumps(schema)))


def test_the_published_schema_is_the_models_and_admits_saved_files():
    schema = json.loads(resource_path("project.schema.json").read_bytes())
    assert unindented(schema) == unindented(project_schema()), "Run docs/make_assets.py schema"
    for path in SAVED:
        jsonschema.validate(json.loads(path.read_bytes()), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"format": "lithocube-project", "classes": [{"code": "x"}]}, schema)

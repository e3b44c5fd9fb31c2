"""A scheme is known only to its own two folders and to the two registries."""

import ast
from pathlib import Path

import pytest

import lithocube
from lithocube.schemes.registry import SCHEME_TYPES

PACKAGE = Path(lithocube.__file__).parent
HOMES = ("schemes", "gui/schemes")
# Polygons are left out: suggestions, margins and reports are features of polygons alone.
FOLDERS = sorted({kind.__module__.split(".")[2] for kind in SCHEME_TYPES} - {"polygons"})
AVO_GUIDE = "lithocube.gui.schemes.avo.guide"  # The crossplot offers it under any scheme.


def imported_names(path):
    """The full name of everything that a file imports, lazily or not."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def may_import(file, folder, name):
    if file.startswith("gui/views/crossplot/") and name.startswith(f"{AVO_GUIDE}."):
        return True
    own_folders = tuple(f"{home}/{folder}/" for home in HOMES)
    registries = [f"{home}/registry.py" for home in HOMES]
    return file.startswith(own_folders) or file in registries


@pytest.fixture(scope="module")
def imports():
    return [
        (path.relative_to(PACKAGE).as_posix(), name)
        for path in PACKAGE.rglob("*.py")
        for name in imported_names(path)
    ]


@pytest.mark.parametrize("folder", FOLDERS)
def test_nothing_else_imports_a_scheme(imports, folder):
    packages = (f"lithocube.schemes.{folder}.", f"lithocube.gui.schemes.{folder}.")
    of_scheme = [(file, name) for file, name in imports if f"{name}.".startswith(packages)]
    assert of_scheme
    strays = [(file, name) for file, name in of_scheme if not may_import(file, folder, name)]
    assert strays == []

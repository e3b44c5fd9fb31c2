"""Facts about a file of any kind."""

from pathlib import Path

import msgspec

from lithocube.base.progress import SILENT, Monitor
from lithocube.formats.kinds import Kind, detect_kind
from lithocube.project.files import load_project
from lithocube.workflows.inspection.facts import Facts
from lithocube.workflows.inspection.horizon import horizon_facts
from lithocube.workflows.inspection.tables import table_facts
from lithocube.workflows.inspection.volume import (
    volume_facts,
)
from lithocube.workflows.inspection.well import well_facts


def inspect_file(
    path: Path, kind: Kind | None = None, monitor: Monitor = SILENT, well: str | None = None
) -> Facts:
    """Facts about a file, in JSON's types. Its kind is detected unless it is given.

    `well` chooses among the wells of a file that holds several; by default it is the first.
    """
    kind = kind or detect_kind(path)
    facts = {"kind": kind, **_facts(path, kind, monitor, well)}
    plain: Facts = msgspec.to_builtins(facts)
    return plain


def _facts(path: Path, kind: Kind, monitor: Monitor, well: str | None) -> Facts:
    if kind == "well":
        return well_facts(path, well)
    if kind == "volume":
        return volume_facts(path, monitor)
    if kind == "horizon":
        return horizon_facts(path)
    if kind == "project":
        return _project_facts(path)
    return table_facts(path, kind, well)


def _project_facts(path: Path) -> Facts:
    project = load_project(path)
    return {
        "inputs": [source.path for source in project.sources()],
        "warnings": [],
        "schemes": [scheme.name for scheme in project.schemes],
    }

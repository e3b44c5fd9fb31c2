"""How tops, a deviation survey or a time-depth table are read."""

from pathlib import Path

from lithocube.formats.tables.layout import TableKind
from lithocube.formats.tables.placements import read_placements
from lithocube.workflows.inspection.facts import Facts


def table_facts(path: Path, kind: TableKind, well_name: str | None) -> Facts:
    table = read_placements(path, kind)
    return {
        "summary": table.summary,
        "wells": table.wells,
        "read_as": table.layout,
        "warnings": table.warnings,
    }

"""Inverting a project, from its files to the cubes and their scores."""

import time
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import require
from lithocube.base.progress import SILENT, Monitor
from lithocube.project.edits import mark_blind
from lithocube.project.model import Project
from lithocube.workflows.inverting.cautions import tie_cautions
from lithocube.workflows.inverting.cubes import check_outputs, write_inversion
from lithocube.workflows.inverting.preparing import load_for_inversion, prepare_inversion
from lithocube.workflows.inverting.validation import Validation, validate

# Shares of the progress.
_LOADED = 0.06
_PREPARED = 0.08
_VALIDATED = 0.12


class InversionResult(NamedTuple):
    project: Project  # As in its file, which is the last of `files`.
    files: tuple[Path, ...]
    validation: Validation
    seconds: float
    warnings: tuple[str, ...]


def invert_project(
    project: Project,
    folder: Path,
    monitor: Monitor = SILENT,
    *,
    blind: Collection[str] = (),
    overwrite: bool = False,
    scheduler: str | None = None,
    project_path: Path | None = None,
) -> InversionResult:
    """Load, tie if need be, test and write. `blind` names more wells to mark as blind."""
    began = time.perf_counter()
    inputs = load_for_inversion(project, monitor.part(0, _LOADED))
    project = _with_blind_wells(inputs.project, blind)
    check_outputs(project, folder, overwrite, project_path)

    inversion = prepare_inversion(inputs, project, monitor.part(_LOADED, _PREPARED))
    validation = validate(inversion, monitor.part(_PREPARED, _VALIDATED))
    warnings = (
        *inputs.warnings,
        *tie_cautions(inversion.survey),
        *inversion.warnings,
        *validation.warnings,
    )
    inputs.check_unchanged()
    written = write_inversion(
        inversion,
        folder,
        monitor.part(_VALIDATED, 1),
        overwrite=overwrite,
        scheduler=scheduler,
        project_path=project_path,
    )
    seconds = time.perf_counter() - began
    warnings += written.warnings
    return InversionResult(written.project, written.files, validation, seconds, warnings)


def _with_blind_wells(project: Project, names: Collection[str]) -> Project:
    known = [well.name for well in project.wells if well.name]
    for name in names:
        require(
            name in known,
            f"There is no well named '{name}'.",
            f"Choose from: {', '.join(known) or 'none'}.",
        )
    return mark_blind(project, names)

"""Writing an inversion's cubes, and the project that uses them and can make them again."""

import dataclasses
import os
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import about_file, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.version import VERSION
from lithocube.engine.cube_job import Output
from lithocube.engine.geometry import carried_fields, format_like
from lithocube.engine.inversion_job import NOT_ROCK, InversionJob, inversion_task
from lithocube.engine.writer import write_cubes
from lithocube.formats.atomic import StagedFiles, check_targets
from lithocube.formats.segy.fields import NO_BYTE, TraceField
from lithocube.formats.segy.inverted_with import well_cards
from lithocube.formats.segy.layout import IEEE
from lithocube.formats.segy.volume import VolumeFile
from lithocube.formats.source import fingerprint
from lithocube.project.files import encode_project
from lithocube.project.model import SUFFIX, Project
from lithocube.rockphysics.attributes import RELATIVE_OF, describe
from lithocube.workflows.exports.cubes import protected
from lithocube.workflows.exports.side_files import FLOAT_CUBE_MARK
from lithocube.workflows.inverting.preparing import PreparedInversion
from lithocube.workflows.inverting.stacks import chosen_stacks
from lithocube.workflows.inverting.volumes import with_impedances

PROJECT_NAME = f"inverted{SUFFIX}"
_UNIT = "km/s*g/cm3"
_ALL_CUBES = (*RELATIVE_OF.values(), *RELATIVE_OF)


class WrittenInversion(NamedTuple):
    project: Project  # As in its file, which is the last of `files`.
    files: tuple[Path, ...]
    warnings: tuple[str, ...]


def cube_paths(project: Project, folder: Path) -> dict[str, Path]:
    """The cubes that inverting this project writes, by attribute."""
    names = list(chosen_stacks(project).impedances)
    if project.inversion.relative:
        names += [name for name, whole in RELATIVE_OF.items() if whole in names]
    return {name: _cube_path(folder, name) for name in names}


def _cube_path(folder: Path, name: str) -> Path:
    return folder / f"{name}.sgy"


def check_outputs(
    project: Project, folder: Path, overwrite: bool, project_path: Path | None = None
) -> None:
    """Refuse, before any work, a folder in which the files cannot or must not be written."""
    paths = [*cube_paths(project, folder).values(), folder / PROJECT_NAME]
    with about_file(folder, "write"):
        if folder.exists():
            require(folder.is_dir(), "This is a file.", "Name a folder for the inverted cubes.")
            check_targets(paths, protected(project, project_path), overwrite)


def write_inversion(
    inversion: PreparedInversion,
    folder: Path,
    monitor: Monitor = SILENT,
    *,
    overwrite: bool = False,
    scheduler: str | None = None,
    project_path: Path | None = None,
) -> WrittenInversion:
    """`scheduler` is the address of a Dask scheduler, or None for this machine's threads."""
    paths = cube_paths(inversion.project, folder)
    recipe_path = folder / PROJECT_NAME
    check_outputs(inversion.project, folder, overwrite, project_path)
    with _made_folder(folder), StagedFiles() as files:
        not_rock = _stage_cubes(inversion, paths, files, scheduler, monitor)
        entries = [
            _entry(inversion, name, path, files.staged(path)) for name, path in paths.items()
        ]
        project, removed = with_impedances(inversion.project, entries)
        files.write(recipe_path, encode_project(project, recipe_path))
        monitor.check()
    warnings = (
        *_rock_warnings(not_rock),
        *_removal_warnings(removed),
        *_leftover_warnings(folder, paths),
    )
    return WrittenInversion(project, (*paths.values(), recipe_path), warnings)


@contextmanager
def _made_folder(folder: Path) -> Iterator[None]:
    """What it had to make is removed again if the work fails."""
    with about_file(folder, "create"):
        missing = [each for each in (folder, *folder.parents) if not each.exists()]
        folder.mkdir(parents=True, exist_ok=True)
    try:
        yield
    except BaseException:
        for each in missing:
            with suppress(OSError):
                each.rmdir()
        raise


def _stage_cubes(
    inversion: PreparedInversion,
    paths: dict[str, Path],
    files: StagedFiles,
    scheduler: str | None,
    monitor: Monitor,
) -> int:
    """It gives the number of samples that no rock could have."""
    sampler = inversion.sampler
    cube_format = dataclasses.replace(format_like(sampler, IEEE), z=inversion.grid.z)
    job = InversionJob(
        derivation=sampler.derivation,
        inverter=inversion.solution.inverter,
        kept=inversion.kept,
        carried=carried_fields(sampler.primary),
        outputs=tuple(Output(name, cube_format) for name in paths),
    )
    headers = {
        path: cube_format.file_header(*_header_lines(inversion, name))
        for name, path in paths.items()
    }
    make_task = partial(inversion_task, inversion.problem.layering)
    cells = sampler.primary.index.cell_of_trace
    counts = write_cubes(job, make_task, sampler, cells, headers, files, scheduler, monitor)
    return int(counts[NOT_ROCK])


def _header_lines(inversion: PreparedInversion, name: str) -> tuple[list[str], list[str]]:
    """A title and details. Nothing in them depends on a blind well, or on where files lie."""
    attribute = describe(name)
    angles = ", ".join(f"{angle:g}" for angle in inversion.survey.angles)
    title = [f"{FLOAT_CUBE_MARK} {VERSION}", f"{name}: {attribute.label}", f"Unit: {_UNIT}"]
    details = [
        "No data is 1e30.",
        f"Inverted from the stacks at these angles: {angles}",
        f"Constants: low cut = {inversion.problem.low_cut_hz:g} Hz",
        *well_cards(inversion.wells),
    ]
    return title, details


def _entry(inversion: PreparedInversion, name: str, path: Path, staged: Path) -> VolumeFile:
    """With every choice stated, as if the cube had been opened: that would read it all again."""
    stack = inversion.sampler.primary.source
    has_coordinates = stack.x_byte and stack.y_byte
    return VolumeFile(
        path=os.path.abspath(path),  # noqa: PTH100 (links are kept, as in any other input)
        fingerprint=fingerprint(staged),
        attribute=name,
        unit=_UNIT,
        byte_order="big",
        sample_format=IEEE,
        inline_byte=TraceField.INLINE_3D,
        crossline_byte=TraceField.CROSSLINE_3D,
        inline_format="int32",
        crossline_format="int32",
        x_byte=TraceField.CDP_X if has_coordinates else NO_BYTE,
        y_byte=TraceField.CDP_Y if has_coordinates else NO_BYTE,
        xy_format="int32",
        xy_scalar=0,
        xy_unit=stack.xy_unit,
        length_unit=stack.length_unit,
        domain="time",
        z_start=float(inversion.grid.z.start),
        z_step=float(inversion.grid.z.step),
        inverted_with=inversion.wells,
    )


def _rock_warnings(not_rock: int) -> list[str]:
    if not not_rock:
        return []
    return [
        f"{not_rock:,} inverted samples are impossible for rock. Look for spikes in the stacks, "
        "and for amplitudes far stronger than those at the wells."
    ]


def _removal_warnings(removed: Sequence[VolumeFile]) -> list[str]:
    if not removed:
        return []
    names = ", ".join(Path(volume.path).name for volume in removed)
    return [f"In the new project the inverted volumes take the place of: {names}."]


def _leftover_warnings(folder: Path, written: Collection[str]) -> list[str]:
    others = [_cube_path(folder, name) for name in _ALL_CUBES if name not in written]
    left = [path.name for path in others if path.exists()]
    if not left:
        return []
    return [f"Left in the folder, but not part of this inversion: {', '.join(left)}."]

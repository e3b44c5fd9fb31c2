"""Writing the demo field, and its project through the same readers as a user's files."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lithocube.base.bundled import resource_path
from lithocube.base.errors import about_file
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.engine.seismic import Seismic
from lithocube.formats.atomic import StagedFiles, check_targets
from lithocube.formats.tables.placements import read_placements
from lithocube.project.files import decode_project, save_project
from lithocube.project.model import Project
from lithocube.workflows.demo import inverted, seismic, wells
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.inverting.preparing import prepare_inversion
from lithocube.workflows.loading.cache import InputCache
from lithocube.workflows.loading.inputs import Inputs, load_inputs

# The other schemes in resources/demo.json state their settings.
_FITTED_SCHEMES = ("AVO class from stacks", "Data mining")
_FITTED_TO_LOGS = ("Bayesian",)
_MARKER = "SYNTHETIC.txt"
_NOTICE = b"Every file in this demo field is synthetic, made by Lithocube from a seeded model.\n"

# Shares of the progress.
_MEASURED = 0.5
_INVERTED = 0.9


class Demo(NamedTuple):
    project: Path
    is_new: bool


def make_demo(folder: Path, monitor: Monitor = SILENT) -> Demo:
    """Make the field, unless its project is already there: that one is the user's to keep."""
    folder = folder.resolve()
    path = folder / "demo.lithocube"
    if path.exists():
        return Demo(path, is_new=False)

    _write_measurements(folder, monitor)
    project = decode_project(resource_path("demo.json").read_bytes(), path)
    project = _with_wells_placed(project, folder / "wells")
    cache = InputCache()  # So that the wells, horizons and stacks are read once.
    project = _inverted(project, folder, cache, monitor.part(_MEASURED, _INVERTED))
    inputs = _load(project, cache, monitor.part(_INVERTED, 1))
    save_project(_with_fitted_schemes(inputs), path)
    return Demo(path, is_new=True)


def _write_measurements(folder: Path, monitor: Monitor) -> None:
    """All that a user would begin with, and the truth."""
    with about_file(folder, "create"):
        (folder / "wells").mkdir(parents=True, exist_ok=True)
    holds_earlier_demo = (folder / _MARKER).exists()
    later_files = [folder / name for name in inverted.FILES.values()]
    check_targets(later_files, [], overwrite=holds_earlier_demo)
    with StagedFiles() as files:
        for name, content in _measurements(monitor.part(0, _MEASURED)):
            check_targets([folder / name], [], overwrite=holds_earlier_demo)
            files.write(folder / name, content)


def _measurements(monitor: Monitor) -> Iterator[tuple[str, bytes]]:
    """Each file's name within the folder, and its bytes."""
    yield from seismic.modelled_cubes(monitor)
    yield from seismic.horizon_files()
    for name, content in wells.well_files():
        yield f"wells/{name}", content
    yield _MARKER, _NOTICE


def _inverted(project: Project, folder: Path, cache: InputCache, monitor: Monitor) -> Project:
    """Tie the wells, and write the cubes of the inversion. The project gets the tie."""
    stacks = tuple(volume for volume in project.volumes if volume.angle is not None)
    inputs = _load(replace(project, volumes=stacks), cache, monitor.part(0, 0.5))
    inversion = prepare_inversion(inputs, monitor=monitor.part(0.5, 0.7))
    with StagedFiles() as files:
        for name, content in inverted.inverted_cubes(inversion, monitor.part(0.7, 1)):
            files.write(folder / name, content)

    results = [
        replace(volume, inverted_with=inversion.wells)
        for volume in project.volumes
        if volume.attribute in inverted.FILES
    ]
    return replace(inversion.project, volumes=(*results, *inversion.project.volumes))


def _load(project: Project, cache: InputCache, monitor: Monitor) -> Inputs:
    inputs = load_inputs(project, monitor, cache=cache)
    if inputs.problems:  # A load with a cache goes on without a file that it cannot read.
        raise next(iter(inputs.problems.values()))
    return inputs


def _with_wells_placed(project: Project, folder: Path) -> Project:
    """The wells with their tops, checkshots and deviation, as read back from the files."""
    tops = read_placements(folder / "tops.csv", "tops").wells
    checkshots = read_placements(folder / "checkshots.csv", "time-depth").wells
    entries = []
    for entry, well in zip(project.wells, wells.WELLS, strict=True):
        placement = replace(
            well.placement, tops=tops[well.name].tops, time_depth=checkshots[well.name].time_depth
        )
        if well.stations:
            survey = read_placements(folder / f"{well.name}_deviation.csv", "deviation")
            placement = replace(placement, stations=survey.wells[""].stations)  # It names no well.
        entries.append(replace(entry, placement=placement))
    return replace(project, wells=tuple(entries))


def _with_fitted_schemes(inputs: Inputs) -> Project:
    project = inputs.project
    data = TrainingData(inputs, project)
    without_volumes = TrainingData(Inputs(Seismic(project), inputs.wells), project)
    schemes = []
    for scheme in project.schemes:
        if scheme.name in _FITTED_TO_LOGS:
            schemes.append(scheme.fitted(without_volumes))
        elif scheme.name in _FITTED_SCHEMES:
            schemes.append(scheme.fitted(data))
        else:
            schemes.append(scheme)
    return replace(project, schemes=tuple(schemes))

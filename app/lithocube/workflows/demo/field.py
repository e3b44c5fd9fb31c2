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
from lithocube.workflows.demo import seismic, wells
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.loading.inputs import Inputs, load_inputs

# The other schemes in resources/demo.json state their settings.
_FITTED_SCHEMES = ("AVO class from stacks", "Data mining")
_FITTED_TO_LOGS = ("Bayesian",)
_MARKER = "SYNTHETIC.txt"
_NOTICE = b"Every file in this demo field is synthetic, made by Lithocube from a seeded model.\n"

# Shares of the progress.
_GEOLOGY_DONE = 0.3
_EACH_CUBE = 0.05
_FILES_DONE = 0.7


class Demo(NamedTuple):
    project: Path
    is_new: bool


def make_demo(folder: Path, monitor: Monitor = SILENT) -> Demo:
    """Make the field, unless its project is already there: that one is the user's to keep."""
    folder = folder.resolve()
    path = folder / "demo.lithocube"
    if path.exists():
        return Demo(path, is_new=False)

    _write_files(folder, monitor)
    project = decode_project(resource_path("demo.json").read_bytes(), path)
    project = _with_wells_placed(project, folder / "wells")
    inputs = load_inputs(project, monitor.part(_FILES_DONE, 1))
    save_project(_with_fitted_schemes(inputs), path)
    return Demo(path, is_new=True)


def _write_files(folder: Path, monitor: Monitor) -> None:
    with about_file(folder, "create"):
        (folder / "wells").mkdir(parents=True, exist_ok=True)
    holds_earlier_demo = (folder / _MARKER).exists()
    with StagedFiles() as files:
        for name, content in _contents(monitor):
            check_targets([folder / name], [], overwrite=holds_earlier_demo)
            files.write(folder / name, content)


def _contents(monitor: Monitor) -> Iterator[tuple[str, bytes]]:
    """Each file's name within the folder, and its bytes."""
    for done, (name, content) in enumerate(seismic.cubes()):
        monitor.step(_GEOLOGY_DONE + done * _EACH_CUBE)
        yield name, content
    for name, content in seismic.horizon_files():
        yield name, content
    for name, content in wells.well_files():
        yield f"wells/{name}", content
    yield _MARKER, _NOTICE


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

"""Writing the demo field, and its project through the same readers as a user's files."""

from pathlib import Path

from lithocube.base.bundled import resource_path
from lithocube.base.errors import about_file
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.formats.atomic import StagedFiles, check_targets
from lithocube.formats.tables.placements import read_placements
from lithocube.project.files import decode_project, save_project
from lithocube.project.model import Project
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.loading.inputs import Inputs, load_inputs

# The other schemes in resources/demo.json state their settings.
_FITTED_SCHEMES = ("AVO class from stacks", "Data mining", "Bayesian")
_MARKER = "SYNTHETIC.txt"
_NOTICE = b"Every file in this demo field is synthetic, made by Lithocube from a seeded model.\n"


def make_demo(folder: Path, monitor: Monitor = SILENT) -> tuple[Path, bool]:
    """The demo's project, and whether it was made now: one already there is the user's to keep."""
    folder = folder.resolve()
    path = folder / "demo.lithocube"
    if path.exists():
        return path, False
    from lithocube.workflows.demo import seismic, wells

    with about_file(folder, "create"):
        (folder / "wells").mkdir(parents=True, exist_ok=True)
    ours = (folder / _MARKER).exists()
    with StagedFiles() as files:

        def write(name: str, content: bytes) -> None:
            check_targets([folder / name], [], overwrite=ours)
            files.write(folder / name, content)

        for done, (name, content) in enumerate(seismic.cubes()):
            monitor.step(0.3 + done / 20)
            write(name, content)
        for name, level in seismic.HORIZONS.items():
            write(f"{name}.txt", seismic.horizon_text(level))
        for name, content in wells.well_files():
            write(f"wells/{name}", content)
        write(_MARKER, _NOTICE)
    project = decode_project(resource_path("demo.json").read_bytes(), path)
    tops = read_placements(folder / "wells/tops.csv", "tops").wells
    shots = read_placements(folder / "wells/checkshots.csv", "time-depth").wells
    entries = []
    for entry, well in zip(project.wells, wells.WELLS, strict=True):
        survey = folder / f"wells/{well.name}_deviation.csv"
        placement = replace(
            well.placement,
            stations=read_placements(survey, "deviation").wells[""].stations
            if well.stations
            else (),
            tops=tops[well.name].tops,
            time_depth=shots[well.name].time_depth,
        )
        entries.append(replace(entry, placement=placement))
    inputs = load_inputs(replace(project, wells=tuple(entries)), monitor.part(0.7, 1))
    save_project(_with_fitted_schemes(inputs), path)
    return path, True


def _with_fitted_schemes(inputs: Inputs) -> Project:
    project = inputs.project
    data = TrainingData(inputs, project)
    schemes = (
        scheme.fitted(data) if scheme.name in _FITTED_SCHEMES else scheme
        for scheme in project.schemes
    )
    return replace(project, schemes=tuple(schemes))

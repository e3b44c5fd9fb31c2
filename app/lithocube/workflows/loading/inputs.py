"""Opening all that a project refers to, and writing down what was detected."""

import dataclasses
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.engine.planning import volumes_needed
from lithocube.engine.seismic import Seismic
from lithocube.formats.grids.horizon import HorizonFile
from lithocube.formats.segy.volume import VolumeFile
from lithocube.formats.source import FileStamp, require_stamp
from lithocube.project.model import Project, Settings, WellEntry
from lithocube.rockphysics.formulas.formula import Formula
from lithocube.rockphysics.rocks import RockModel
from lithocube.survey.zone import Zone
from lithocube.workflows.loading.cache import InputCache
from lithocube.workflows.loading.changes.contradictions import Contradiction
from lithocube.workflows.loading.formula_names import check_formula_names
from lithocube.workflows.loading.report import LoadReport
from lithocube.workflows.loading.seismic_loader import SeismicLoader
from lithocube.workflows.loading.well_loader import WellLoader
from lithocube.workflows.loading.wells import PreparedWell

_SEISMIC_SHARE = 0.7  # Of the progress, when wells are loaded too.


@dataclass(frozen=True, eq=False)
class Inputs:
    """The dictionaries are by file path.

    `changed` lists the files whose fingerprint differs and that were read all the same, and
    `cautions` says what of the project may be stale for that. A file among the `contradictions`
    is not read, and keeps its saved fingerprint, so that saving cannot hide the question.
    """

    seismic: Seismic = field(default_factory=lambda: Seismic(Project()))
    wells: tuple[PreparedWell, ...] = ()
    notes: dict[str, list[str]] = field(default_factory=dict)
    problems: dict[str, LithocubeError] = field(default_factory=dict)
    changed: tuple[str, ...] = ()
    cautions: dict[str, list[str]] = field(default_factory=dict)
    contradictions: tuple[Contradiction, ...] = ()
    stamps: dict[str, FileStamp | None] = field(default_factory=dict)  # None if it was not there.

    @property
    def project(self) -> Project:
        """The project with every detected choice and fingerprint written out."""
        return self.seismic.project

    @property
    def warnings(self) -> list[str]:
        """Every note, after the name of its file."""
        warnings = []
        for path, notes in self.notes.items():
            warnings += [f"{Path(path).name}: {note}" for note in notes]
        return warnings

    def check_unchanged(self) -> None:
        """Raise if a file is not as it was loaded. It asks the disk, so it is for a worker."""
        for path, stamp in self.stamps.items():
            if stamp is not None:
                require_stamp(path, stamp)

    def well(self, name: str | None) -> PreparedWell | None:
        return next((well for well in self.wells if well.name == name), None)

    def resolve(self, project: Project) -> Project:
        """A project with the same inputs as this one's, with the detected choices written out."""
        own = self.project
        return replace(project, wells=own.wells, volumes=own.volumes, horizons=own.horizons)


class InputSettings(NamedTuple):
    """The parts of a project that loading depends on. An edit to any other needs no new load."""

    wells: tuple[WellEntry, ...]
    volumes: tuple[VolumeFile, ...]
    horizons: tuple[HorizonFile, ...]
    zones: tuple[Zone, ...]
    settings: Settings
    rock_model: RockModel
    formulas: tuple[Formula, ...]


def input_settings(project: Project) -> InputSettings:
    return InputSettings(
        project.wells,
        project.volumes,
        project.horizons,
        project.zones,
        project.settings,
        project.rock_model,
        project.formulas,
    )


def load_inputs(
    project: Project,
    monitor: Monitor = SILENT,
    *,
    wells: bool = True,
    attributes: Collection[str] | None = None,
    extract: bool = False,
    cache: InputCache | None = None,
) -> Inputs:
    """Open the wells if asked, the horizons, and the volumes that supply `attributes` (or all).

    `extract` also reads the volumes along each well.
    With a cache, as in the window, a bad input becomes a problem and the rest still load.
    Without one, a bad well or needed volume raises.
    """
    report = LoadReport(strict=cache is None)
    cache = cache or InputCache()

    seismic_loader = SeismicLoader(cache, report)
    project = seismic_loader.name_volumes(project, monitor.part(0, 0))
    wanted = _wanted_volumes(project, attributes)
    seismic_share = _SEISMIC_SHARE if wells else 1
    seismic = seismic_loader.open(project, wanted, monitor.part(0, seismic_share))

    prepared: tuple[PreparedWell, ...] = ()
    if wells:
        well_loader = WellLoader(cache, report, seismic, seismic_loader.opened_files, extract)
        entries, prepared = _open_wells(well_loader, monitor.part(seismic_share, 1))
        seismic = dataclasses.replace(seismic, project=replace(seismic.project, wells=entries))
        logs = [well.raw for well in prepared]
        warnings = check_formula_names(seismic.project, logs, report.strict)
        if warnings and prepared:  # A note is shown with a file, and these are about its curves.
            report.note(prepared[0].entry, warnings)

    cache.finish_load()
    inputs = Inputs(
        seismic=seismic,
        wells=prepared,
        notes=report.notes,
        problems=report.problems,
        changed=tuple(path for path in report.changed if path not in report.problems),
        cautions=report.changed,
        contradictions=tuple(report.contradictions),
        stamps=report.stamps,
    )
    if report.strict:  # The window watches the files, and loads them again.
        inputs.check_unchanged()
    return inputs


def _wanted_volumes(project: Project, attributes: Collection[str] | None) -> set[str]:
    if attributes is None:
        return {volume.name for volume in project.volumes}
    return volumes_needed(project, attributes)


def _open_wells(
    loader: WellLoader, monitor: Monitor
) -> tuple[tuple[WellEntry, ...], tuple[PreparedWell, ...]]:
    """Every well's entry, with what was detected, and the wells that could be opened."""
    entries = list(loader.seismic.project.wells)
    prepared = []
    for position, saved in enumerate(entries):
        monitor.step(position / len(entries))
        taken_names = [entry.name for entry in entries if entry.name]
        with loader.report.attempt(saved):
            well = loader.open(saved, taken_names)
            prepared.append(well)
            entries[position] = well.entry
    return tuple(entries), tuple(prepared)

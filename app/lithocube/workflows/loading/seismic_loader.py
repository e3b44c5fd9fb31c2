"""Opening a project's volumes and horizons."""

from collections.abc import Collection, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.engine.seismic import Seismic
from lithocube.formats.grids.against_volumes import Judged, against_volumes
from lithocube.formats.grids.horizon import HorizonFile, read_horizon_file
from lithocube.formats.segy.constants import check_constants, with_stated_c
from lithocube.formats.segy.content import is_rock_only_as_ieee, propose_attribute, settle_unit
from lithocube.formats.segy.inverted_with import stated_wells
from lithocube.formats.segy.layout import IEEE
from lithocube.formats.segy.volume import Volume, VolumeFile, open_volume_file
from lithocube.project.model import Project, Settings
from lithocube.rockphysics.units import Unit
from lithocube.survey.grid import Grid
from lithocube.survey.horizon import Horizon
from lithocube.workflows.loading.cache import FileKey, InputCache, keep_as_resolved
from lithocube.workflows.loading.changes.horizons import compare_horizon
from lithocube.workflows.loading.changes.volumes import compare_volume
from lithocube.workflows.loading.report import LoadReport

_SHEAR_ATTRIBUTES = ("is", "vs", "mu_rho")
_READ_AS_IEEE = "The header says IBM floats, but only IEEE gives possible rock; read as IEEE."


class _Survey(NamedTuple):
    """The open volumes, by which a horizon's sign and map unit are judged."""

    files: Sequence[FileKey]
    grids: Sequence[Grid]
    seismic_datum: float


class SeismicLoader:
    """One load's work on the volumes and horizons."""

    def __init__(self, cache: InputCache, report: LoadReport) -> None:
        self._cache = cache
        self._report = report
        self.opened_files: list[FileKey] = []  # For the cache keys of what depends on them.

    def name_volumes(self, project: Project, monitor: Monitor) -> Project:
        """The project with an attribute, and for λρ a c, for each volume that states none."""
        sources = list(project.volumes)
        for position, source in enumerate(sources):
            if source.attribute is not None or source.angle is not None:
                continue
            taken = [other.name for other in sources if other.attribute or other.angle is not None]
            with self._report.attempt(source):
                name = propose_attribute(self._open_saved_volume(source, monitor))
                require(
                    name not in taken,
                    f"Its name suggests '{name}', which another volume already holds.",
                    "Set the attribute of each.",
                )
                sources[position] = replace(source, attribute=name)
                self._report.note(source, [f"It is taken to hold {name}."])
        return replace(project, volumes=tuple(with_stated_c(source) for source in sources))

    def open(self, project: Project, wanted: Collection[str], monitor: Monitor) -> Seismic:
        """The `wanted` volumes and all horizons. Its project states what was detected in them."""
        opened = self._open_volumes(project.volumes, wanted, monitor)
        units = self._settle_units(opened, project.settings)

        volumes: dict[str, Volume] = {}
        volume_files = list(project.volumes)
        for position, source in enumerate(project.volumes):
            if source in opened and source.name in units:
                volumes[source.name] = opened[source]
                volume_files[position] = _resolved(source, opened[source], units[source.name])

        grids = [volume.grid for volume in volumes.values()]
        survey = _Survey(tuple(self.opened_files), grids, project.settings.seismic_datum)
        horizon_files, horizons = self._open_horizons(project.horizons, survey)
        return Seismic(
            project=replace(project, volumes=tuple(volume_files), horizons=tuple(horizon_files)),
            volumes=volumes,
            units=units,
            horizons=horizons,
            failures=self._failures([*volume_files, *horizon_files]),
            surfaces=self._cache.surfaces.get(self.opened_files, dict),
        )

    def _open_volumes(
        self, sources: Sequence[VolumeFile], wanted: Collection[str], monitor: Monitor
    ) -> dict[VolumeFile, Volume]:
        chosen = [
            source
            for source in sources
            if source.name in wanted and source.path not in self._report.problems
        ]
        opened = {}
        for done, source in enumerate(chosen):
            part = monitor.part(done / len(chosen), (done + 1) / len(chosen))
            with self._report.attempt(source):
                volume = self._open_saved_volume(source, part)
                self._report.note(source, volume.warnings)
                opened[source] = volume
        return opened

    def _open_saved_volume(self, saved: VolumeFile, monitor: Monitor) -> Volume:
        compare = partial(compare_volume, saved, lambda each: self._open_volume(each, monitor))
        key = self._report.key_of(saved)
        source = self._report.vetted(saved, lambda: self._cache.comparisons.read(key, compare))
        volume = self._open_volume(source, monitor)
        self.opened_files.append(self._report.key_of(volume.source))
        return volume

    def _open_volume(self, source: VolumeFile, monitor: Monitor) -> Volume:
        # What the values mean has no part in indexing the file, so changing it reads nothing.
        bare = _with_meaning_of(VolumeFile(source.path), source)
        shelf = self._cache.volumes
        volume = shelf.read(self._report.key_of(bare), lambda: open_volume_file(bare, monitor))
        if is_rock_only_as_ieee(volume, source):
            self._report.note(source, [_READ_AS_IEEE])
            return self._open_volume(replace(source, sample_format=IEEE), monitor)
        return keep_as_resolved(shelf, volume, self._report.key_of(volume.source))

    def _settle_units(
        self, opened: dict[VolumeFile, Volume], settings: Settings
    ) -> dict[str, Unit]:
        """Each volume's unit, by its name. One is left out if its meaning is in doubt."""
        units: dict[str, Unit] = {}
        for source in sorted(opened, key=_settling_order):
            with self._report.attempt(source):
                volume = opened[source]
                unit, note = settle_unit(volume, source, units.values())
                k = settings.poisson_impedance_k
                doubts = check_constants(volume, source, k, settings.low_cut_hz)
                units[source.name] = unit
                self._report.note(source, [note, *doubts])
        return units

    def _open_horizons(
        self, saved_files: Sequence[HorizonFile], survey: _Survey
    ) -> tuple[list[HorizonFile], dict[str, Horizon]]:
        """Every file with what was detected in it, and the horizons that could be read."""
        files = []
        horizons = {}
        for saved in saved_files:
            source = replace(saved, name=saved.name or Path(saved.path).stem)
            # Its problem is raised later, if a zone needs the horizon.
            with self._report.attempt(saved, essential=False):
                judged = self._read_horizon(source, survey)
                self._report.note(saved, judged.warnings)
                source = judged.source
                horizons[source.name] = judged.reading.horizon
            files.append(source)
        return files, horizons

    def _read_horizon(self, saved: HorizonFile, survey: _Survey) -> Judged:
        cache = self._cache
        key = self._report.key_of(saved)
        judged_by = (survey.files, survey.seismic_datum)
        compare = partial(compare_horizon, saved, survey.grids, survey.seismic_datum)
        source = self._report.vetted(saved, lambda: cache.comparisons.read(key, compare, judged_by))

        reading = cache.horizons.read(key, lambda: read_horizon_file(source))
        judge = partial(against_volumes, reading, source, survey.grids, survey.seismic_datum)
        judged = cache.judged_horizons.get((key, judged_by), judge)

        resolved_key = self._report.key_of(judged.source)
        keep_as_resolved(cache.horizons, judged.reading, resolved_key)
        self.opened_files.append(resolved_key)
        return judged

    def _failures(self, sources: Sequence[VolumeFile | HorizonFile]) -> dict[str, LithocubeError]:
        problems = self._report.problems
        return {source.name: problems[source.path] for source in sources if source.path in problems}


def _settling_order(source: VolumeFile) -> tuple[bool, bool]:
    """Stated units first, then P before shear: either can settle a neighbour's unit."""
    return not source.unit, source.name in _SHEAR_ATTRIBUTES


def _with_meaning_of(meaning: VolumeFile, layout: VolumeFile) -> VolumeFile:
    """A file that is read as `layout` says, and whose values mean what `meaning` says."""
    return replace(
        layout,
        attribute=meaning.attribute,
        unit=meaning.unit,
        angle=meaning.angle,
        gain=meaning.gain,
        offset=meaning.offset,
        gain_fit=meaning.gain_fit,
        lambda_rho_c=meaning.lambda_rho_c,
        inverted_with=meaning.inverted_with,
    )


def _resolved(source: VolumeFile, volume: Volume, unit: Unit) -> VolumeFile:
    """The project's entry for a volume, with its detected layout and unit written out."""
    meaning = replace(
        source,
        unit=source.unit or unit.name or None,
        inverted_with=source.inverted_with or stated_wells(volume.text_header),
    )
    return _with_meaning_of(meaning, volume.source)

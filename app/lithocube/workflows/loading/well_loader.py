"""Opening a project's wells, redoing only what the cache does not hold."""

import dataclasses
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from pathlib import Path

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace, unique_name
from lithocube.engine.seismic import Seismic
from lithocube.formats.wells.agreement import position_disagreement
from lithocube.formats.wells.merge import merge_wells
from lithocube.formats.wells.reader import WellFile, WellReading, read_well_file
from lithocube.project.model import WellEntry
from lithocube.survey.placement import Placement
from lithocube.survey.well import Well
from lithocube.workflows.loading.cache import FileKey, InputCache, keep_as_resolved
from lithocube.workflows.loading.changes.comparison import Comparison
from lithocube.workflows.loading.changes.wells import compare_well
from lithocube.workflows.loading.posting import extract_seismic
from lithocube.workflows.loading.report import LoadReport
from lithocube.workflows.loading.wells import PreparedWell, prepare_well


def well_label(name: str) -> str:
    """What a note on one well starts with, in a file that holds several."""
    return f"Well {name}: "


@dataclasses.dataclass(frozen=True)
class WellLoader:
    """One load's work on the wells. If `extract`, each also gets the seismic along its path."""

    cache: InputCache
    report: LoadReport
    seismic: Seismic
    seismic_files: Sequence[FileKey]
    extract: bool

    def open(self, saved: WellEntry, taken_names: Sequence[str]) -> PreparedWell:
        """The prepared well. Its entry states all that was detected in its files."""
        readings = [self._read(source) for source in self._vetted(saved)]
        well_files = [self.report.key_of(reading.source) for reading in readings]
        entry = _resolved(saved, readings, taken_names)
        for reading in readings:
            self.report.note(reading.source, reading.warnings)
            self._note(entry, reading.source, self._disagreements(reading, entry.placement))

        parts = [reading.well for reading in readings]
        with self._naming(entry):
            merged = self.cache.merged_wells.get(well_files, lambda: merge_wells(parts))
            well = self._prepared(entry, merged, well_files)
        self._note(entry, saved, well.warnings)

        along = self._seismic_along(well.fine) if self.extract else None
        if along is not None:
            self._note(entry, saved, along.notes)
        return dataclasses.replace(well, entry=entry, seismic=along)

    @contextmanager
    def _naming(self, entry: WellEntry) -> Iterator[None]:
        """Errors inside say which well they are about, where the file's name does not."""
        try:
            yield
        except LithocubeError as error:
            cause = self._label(entry, entry) + error.cause
            raise LithocubeError(cause, error.remedy, error.path) from None

    def _note(self, entry: WellEntry, source: WellFile, notes: Iterable[str]) -> None:
        label = self._label(entry, source)
        self.report.note(source, [label + note for note in notes if note])

    def _label(self, entry: WellEntry, source: WellFile) -> str:
        """Empty unless several wells are read from that file."""
        is_shared = self._wells_in_file[source.path] > 1
        return well_label(entry.name) if entry.name and is_shared else ""

    @cached_property
    def _wells_in_file(self) -> Counter[str]:
        return Counter(source.path for source in self.seismic.project.sources())

    def _vetted(self, saved: WellEntry) -> list[WellFile]:
        """Every file is looked at before any error is raised, so that one question covers all."""
        sources = []
        errors = []
        for source in saved.files:
            try:
                compare = partial(self._compare, source, saved.placement)
                sources.append(self.report.vetted(source, compare))
            except LithocubeError as error:
                errors.append(error)
        if errors:
            raise errors[0]
        return sources

    def _compare(self, saved: WellFile, placement: Placement | None) -> Comparison:
        key = self.report.key_of(saved)
        return self.cache.comparisons.read(key, lambda: compare_well(saved, placement), placement)

    def _read(self, source: WellFile) -> WellReading:
        shelf = self.cache.well_files
        reading = shelf.read(self.report.key_of(source), lambda: read_well_file(source))
        return keep_as_resolved(shelf, reading, self.report.key_of(reading.source))

    def _disagreements(self, reading: WellReading, placement: Placement | None) -> list[str]:
        if placement is None:
            return []
        datum = self.seismic.project.settings.seismic_datum
        depends_on = (self.report.key_of(reading.source), placement, datum)
        return self.cache.disagreements.get(
            depends_on, lambda: position_disagreement(reading, placement, datum)
        )

    def _prepared(self, entry: WellEntry, merged: Well, well_files: list[FileKey]) -> PreparedWell:
        project = self.seismic.project
        depends_on = (
            replace(entry, visible=True, blind=False),  # Neither changes the logs.
            well_files,
            self.seismic_files,  # Horizons bound its zones.
            project.settings,
            project.formulas,
            project.zones,
            project.rock_model,
        )
        return self.cache.prepared_wells.get(
            depends_on, lambda: prepare_well(entry, merged, self.seismic, self.report.strict)
        )

    def _seismic_along(self, fine: Well) -> Well | None:
        project = self.seismic.project
        depends_on = (
            fine.name,
            fine.position.digest(),
            self.seismic_files,
            project.settings,
            project.formulas,
            project.volumes,
        )
        return self.cache.seismic_along_wells.get(
            depends_on, lambda: extract_seismic(fine, self.seismic)
        )


def _resolved(
    saved: WellEntry, readings: Sequence[WellReading], taken_names: Sequence[str]
) -> WellEntry:
    """The entry with its files' detected choices, and a name and placement if it had none."""
    first, *others = readings
    name_in_file = first.well.name or Path(saved.path).stem
    return replace(
        saved.with_first_file(first.source),
        more_files=tuple(reading.source for reading in others),
        name=saved.name or unique_name(name_in_file, taken_names),
        placement=saved.placement or first.placement,
    )

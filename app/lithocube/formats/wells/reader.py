"""A well's logs, from LAS, DLIS, an RMS well or a table."""

import dataclasses
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from lithocube.base.errors import LithocubeError, about_file
from lithocube.base.values import replace
from lithocube.formats.findings import Findings, listed, quote
from lithocube.formats.tables.well_names import match_well
from lithocube.formats.wells.assignment import assign_roles
from lithocube.formats.wells.contents import Contents
from lithocube.formats.wells.curves import commonest_null
from lithocube.formats.wells.labels import label_curves
from lithocube.formats.wells.ordering import OrderedCurves, order_curves
from lithocube.formats.wells.placing import place_file
from lithocube.formats.wells.source import WellFile
from lithocube.formats.wells.wells_in_file import WellsInFile, wells_in_file
from lithocube.survey.frame import SEA_LEVEL
from lithocube.survey.log_index import locate_samples, rough_depths
from lithocube.survey.placement import Placement
from lithocube.survey.well import Well

__all__ = ["WellFile", "WellReading", "read_every_well", "read_well_file"]


@dataclass
class WellReading:
    """Whatever is in `questions` is still left to detection in `source`."""

    well: Well
    source: WellFile
    placement: Placement
    label_curves: list[str]
    warnings: list[str]
    questions: list[str]
    # If it holds several wells: so that it is not parsed again for the next.
    file: WellsInFile | None = field(default=None, repr=False, compare=False)

    @property
    def well_names(self) -> list[str]:
        """Of all the wells in the file, in its order."""
        return list(self.file.wells) if self.file else [self.well.name]


def read_well_file(source: WellFile, ask: bool = False, or_first: bool = False) -> WellReading:
    """An ambiguity is an error that names its setting or, with `ask`, one of the questions.

    A file of several wells needs `source.well`, unless `or_first`.
    """
    with about_file(source.path), np.errstate(all="ignore"):
        file = wells_in_file(source, ask)
        return _read_well(file, _chosen_well(file, source, or_first), source)


def read_every_well(source: WellFile) -> dict[str, WellReading | LithocubeError]:
    """For a dialog, which asks. A well that cannot be read does not keep the others out."""
    readings: dict[str, WellReading | LithocubeError] = {}
    with about_file(source.path), np.errstate(all="ignore"):
        file = wells_in_file(source, ask=True)
        for name in file.wells:
            try:
                readings[name] = _read_well(file, name, source)
            except LithocubeError as error:
                readings[name] = LithocubeError(error.cause, error.remedy)
        results = list(readings.values())
        if isinstance(results[0], LithocubeError) and all(map(_is_failure, results)):
            raise results[0]
    return readings


def _is_failure(result: WellReading | LithocubeError) -> bool:
    return isinstance(result, LithocubeError)


def _chosen_well(file: WellsInFile, source: WellFile, or_first: bool) -> str:
    names = list(file.wells)
    if source.well is None:
        if len(names) == 1 or or_first:
            return names[0]
        raise LithocubeError(
            f"The file holds {len(names)} wells ({listed(names)}), whose logs must not be merged.",
            'Add it with Data > Add files, or give the project an entry for each, with "well" '
            'set to its name. If the rows are all of one well, set "well_column" to "".',
        )
    shown = [name or Path(source.path).stem for name in names]
    found = source.well if source.well in shown else match_well(source.well, shown)
    if found is None:
        raise LithocubeError(
            f"The file has no well {quote(source.well)}; it holds {listed(shown)}.",
            "Choose one of them.",
        )
    return names[shown.index(found)]


def _read_well(file: WellsInFile, name: str, source: WellFile) -> WellReading:
    about_all = file.findings
    findings = Findings(about_all.ask, [*about_all.warnings], [*about_all.questions])
    contents = file.wells[name](findings)
    null = _null_value(source, contents)
    ordered = order_curves(contents, source, null, findings)
    logs, roles = assign_roles(ordered.curves, source.roles, findings)
    placement, source = place_file(ordered, logs.get("vp"), findings)

    well_name = contents.well_name or Path(source.path).stem
    well = _along_the_hole(
        Well(well_name, ordered.index.values, ordered.curves, logs), ordered, placement
    )
    if lacks := well.lacks():
        findings.warn(f"The file gives no {listed(lacks, 'or')}, so no λρ and μρ of its own.")
    is_one_of_several = len(file.wells) > 1
    resolved = replace(
        source,
        fingerprint=file.fingerprint,
        text=contents.table.options,
        null=null,
        roles=roles,
        well=name if is_one_of_several else source.well,
        well_column=file.column,
    )
    not_labels = (ordered.depth_name, file.column)
    return WellReading(
        well=well,
        source=resolved,
        placement=placement,
        label_curves=label_curves(
            {key: curve for key, curve in well.curves.items() if key not in not_labels}
        ),
        warnings=findings.warnings,
        questions=findings.questions,
        file=file if is_one_of_several else None,
    )


def _null_value(source: WellFile, contents: Contents) -> float:
    if source.null is not None:
        return source.null
    if contents.null is not None:
        return contents.null
    return commonest_null(contents.table)


def _along_the_hole(well: Well, ordered: OrderedCurves, placement: Placement) -> Well:
    """With the best measured depths that the file alone can give."""
    index = ordered.index
    if index.kind == "md":
        return well
    rough = rough_depths(index, well.logs.get("vp"))
    md = locate_samples(index, rough, placement, SEA_LEVEL).position.md
    return dataclasses.replace(well, md=md, index=index)

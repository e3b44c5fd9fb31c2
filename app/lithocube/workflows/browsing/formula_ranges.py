"""What a formula would give in the wells and the volumes, before it joins the project."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.sampling import scattered
from lithocube.base.values import replace
from lithocube.engine.sampler import Sampler
from lithocube.engine.seismic import Seismic
from lithocube.rockphysics.formulas.formula import Formula
from lithocube.rockphysics.formulas.tokens import FormulaError
from lithocube.survey.well import Well
from lithocube.workflows.loading.inputs import Inputs

PERCENTILES = (1, 50, 99)
_TRACES = 100


class SourceRange(NamedTuple):
    """`reason` says why a source has no `percentiles`."""

    source: str
    percentiles: tuple[float, ...] = ()
    share_with_data: float = 0.0
    reason: str = ""


def formula_ranges(
    inputs: Inputs, formulas: Sequence[Formula], name: str, monitor: Monitor
) -> list[SourceRange]:
    """The volumes, from some traces spread through them, and then each well."""
    project = replace(inputs.project, formulas=tuple(formulas))
    ranges = []
    if inputs.seismic.volumes:
        seismic = dataclasses.replace(inputs.seismic, project=project)
        ranges.append(_in_volumes(seismic, name, monitor))
    for well in inputs.wells:
        monitor.check()
        logs = dataclasses.replace(well.logs, catalogue=project.well_catalogue())
        ranges.append(_in_well(logs, name))
    return ranges


def _in_volumes(seismic: Seismic, name: str, monitor: Monitor) -> SourceRange:
    try:
        sampler = Sampler(seismic, [name])
        cells = sampler.primary.index.cell_of_trace
        drawn = sampler.read(cells[scattered(cells.size, _TRACES)], monitor)
    except FormulaError as error:
        return SourceRange("Volumes", reason=error.fault.problem)
    except LithocubeError as error:
        return SourceRange("Volumes", reason=error.cause)
    return _range_of("Volumes", drawn.values[name])


def _in_well(well: Well, name: str) -> SourceRange:
    lacking = [used for used in well.catalogue.ingredients([name]) if not well.has(used)]
    if lacking:
        return SourceRange(well.name, reason=f"It lacks {', '.join(lacking)}.")
    return _range_of(well.name, well.values(name))


def _range_of(source: str, values: Floats) -> SourceRange:
    known = values[np.isfinite(values)]
    if not known.size:
        return SourceRange(source, reason="No sample has a finite result.")
    percentiles = tuple(np.percentile(known, PERCENTILES).tolist())
    return SourceRange(source, percentiles, known.size / values.size)

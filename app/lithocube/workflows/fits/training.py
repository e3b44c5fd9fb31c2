"""The samples that fits learn from. Blind wells take part in none of them."""

from collections.abc import Iterable, Sequence

import numpy as np

from lithocube.base.errors import require
from lithocube.engine.sampler import Sampler
from lithocube.formats.segy.volume import spread_traces
from lithocube.project.view import ScoreSource
from lithocube.schemes.polygons.shapes import Plane
from lithocube.survey.samples import Samples
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.wells import PreparedWell

_SEISMIC_SAMPLES = 400_000


def training_wells(inputs: Inputs) -> list[PreparedWell]:
    wells = [well for well in inputs.wells if not well.entry.blind]
    require(wells, "There is no well to fit to (blind wells are left out).", "Add a well.")
    return wells


def _labelled_names(inputs: Inputs) -> tuple[str, ...]:
    return tuple(well.name for well in training_wells(inputs) if well.labels.any())


def pooled(
    wells: Sequence[PreparedWell], names: Iterable[str], source: ScoreSource = "logs"
) -> tuple[Samples, np.ndarray]:
    """The wells' samples end to end, and their labels."""
    names = tuple(names)
    samples = Samples.joined([well.samples(names, source) for well in wells])
    return samples, np.concatenate([well.labels for well in wells])


def typical_values(
    inputs: Inputs, names: Sequence[str], zone: str | None = None
) -> dict[str, np.ndarray]:
    """Samples from all through the volumes or, where those cannot supply them, from the wells."""
    if inputs.wells and not set(names) <= set(inputs.seismic.attributes()):
        samples, _ = pooled(training_wells(inputs), names)
    else:
        sampler = Sampler(inputs.seismic, names, [zone])
        traces = spread_traces(sampler.primary.layout, _SEISMIC_SAMPLES // sampler.grid.z.count + 1)
        samples = sampler.read(sampler.primary.index.cell_of_trace[traces])
    return (samples if zone is None else samples.taken(samples.zones[zone])).values


def drawn_values(plane: Plane, samples: Samples) -> tuple[np.ndarray, np.ndarray]:
    """As drawn, with NaN for what a logarithmic axis cannot show."""
    x, y = samples.values[plane.x], samples.values[plane.y]
    return plane.drawn(
        np.where(x > 0, x, np.nan) if plane.log_x else x,
        np.where(y > 0, y, np.nan) if plane.log_y else y,
    )

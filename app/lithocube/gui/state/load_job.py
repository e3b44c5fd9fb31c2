"""The session's loading of a project's files. It runs on a worker."""

from contextlib import suppress
from typing import NamedTuple

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.gui.state.warm_up import warm_main_job, warm_schemes
from lithocube.gui.state.well_samples import WellSamples
from lithocube.project.model import Project
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.loading.cache import InputCache
from lithocube.workflows.loading.inputs import Inputs, load_inputs


class Loaded(NamedTuple):
    inputs: Inputs
    samples: WellSamples
    completed: dict[Scheme, Scheme]  # Each scheme that left settings to the data, and its filling.


def load_for_views(project: Project, cache: InputCache, monitor: Monitor) -> Loaded:
    """Read the inputs, and do ahead of time whatever would stall their first paint."""
    warm_main_job(monitor)
    inputs = load_inputs(project, monitor, extract=True, cache=cache)
    samples = WellSamples(inputs.wells)
    completed = _complete_schemes(project, inputs, monitor)
    active = [project.scheme()] if project.schemes else []
    warm_schemes(active, monitor)

    # `samples` keeps what it has derived.
    for plot in project.view.crossplots:
        samples.samples((plot.x, plot.y))
    for scheme in active:
        samples.samples(scheme.attributes())
    return Loaded(inputs, samples, completed)


def _complete_schemes(project: Project, inputs: Inputs, monitor: Monitor) -> dict[Scheme, Scheme]:
    """One that the data cannot complete is left out, and so classifies nothing."""
    completed = {}
    for scheme in project.schemes:
        if not scheme.is_complete and scheme.suits(project.constants):
            with suppress(LithocubeError):
                completed[scheme] = scheme.completed(TrainingData(inputs, project, monitor))
    return completed

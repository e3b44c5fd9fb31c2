"""Loading for the commands that work on wells, which seldom need the volumes."""

from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.project.model import Project
from lithocube.schemes.fit_data import SampleSource
from lithocube.workflows.fits.training import with_scheme_completed
from lithocube.workflows.loading.inputs import Inputs, load_inputs


def load_wells(
    project: Project, source: SampleSource, monitor: Monitor, *, with_volumes: bool = False
) -> Inputs:
    """The wells. Volumes are opened only if asked for, to be the `source`, or to place zones."""
    extract = source == "seismic"
    has_horizon_zones = any(zone.horizons for zone in project.zones)
    needs_volumes = with_volumes or extract or has_horizon_zones
    return load_inputs(project, monitor, attributes=None if needs_volumes else (), extract=extract)


def load_wells_for_scheme(
    project: Project, scheme_name: str | None, source: SampleSource, monitor: Monitor
) -> tuple[Project, Inputs]:
    """The project with that scheme active and complete, and its wells."""
    scheme = project.scheme(scheme_name)
    project = replace(project, active_scheme=scheme.name)
    inputs = load_wells(project, source, monitor, with_volumes=not scheme.is_complete)
    return with_scheme_completed(inputs.project, inputs), inputs

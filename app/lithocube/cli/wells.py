"""Loading for the commands that work on wells, which seldom need the volumes."""

from argparse import Namespace
from typing import NamedTuple

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.project.model import Project
from lithocube.schemes.fit_data import SampleSource
from lithocube.workflows.fits.provenance import learnt_from_volumes
from lithocube.workflows.fits.training import with_scheme_completed
from lithocube.workflows.fits.zone_filter import filter_zone
from lithocube.workflows.loading.inputs import Inputs, load_inputs
from lithocube.workflows.loading.time_from_sonic import sonic_time_in_use


def chosen_zone(project: Project, options: Namespace, verb: str) -> tuple[str | None, list[str]]:
    """The zone to keep to, and a warning if the command line did not ask for it."""
    if options.zone is not None:
        return project.zone(options.zone).name, []
    saved = filter_zone(project)
    if saved is None or options.no_zone:
        return None, []
    return saved, [
        f"Only samples in zone '{saved}' are used, since the project was saved with that zone "
        f"filter. Give --no-zone to {verb} all depths."
    ]


def load_wells(
    project: Project, source: SampleSource, monitor: Monitor, *, with_volumes: bool = False
) -> Inputs:
    """The wells. Volumes are opened only if asked for, to be the `source`, or for horizons."""
    extract = source == "seismic"
    needs_volumes = with_volumes or extract or _wells_meet_horizons(project)
    return load_inputs(project, monitor, attributes=None if needs_volumes else (), extract=extract)


def _wells_meet_horizons(project: Project) -> bool:
    """A horizon is read at a well by way of a volume's grid."""
    sonic_times = [sonic_time_in_use(well.placement) for well in project.wells]
    hangs_from_horizon = any(how and how.horizon for how in sonic_times)
    return hangs_from_horizon or any(zone.horizons for zone in project.zones)


def load_wells_for_scheme(
    project: Project, scheme_name: str | None, source: SampleSource, monitor: Monitor
) -> tuple[Project, Inputs]:
    """The project with that scheme active and complete, and its wells."""
    scheme = project.scheme(scheme_name)
    project = replace(project, active_scheme=scheme.name)
    inputs = load_wells(project, source, monitor, with_volumes=not scheme.is_complete)
    return with_scheme_completed(inputs.project, inputs), inputs


class WellsToScore(NamedTuple):
    project: Project
    inputs: Inputs
    warnings: list[str]


def load_wells_to_score(
    project: Project, scheme_name: str | None, source: SampleSource, refit: bool, monitor: Monitor
) -> WellsToScore:
    """With the volumes too, for the precision in the cube. The logs can be scored without them."""
    scheme = project.scheme(scheme_name)
    project = replace(project, active_scheme=scheme.name)
    reads_along_wells = source == "seismic" or (refit and learnt_from_volumes(scheme))
    try:
        inputs = load_wells(
            project, "seismic" if reads_along_wells else source, monitor, with_volumes=True
        )
    except LithocubeError as error:
        if reads_along_wells:
            raise
        # If the fault lies in a well, this raises it again.
        project, inputs = load_wells_for_scheme(project, scheme.name, source, monitor)
        warning = f"The precision in the cube is not known, since a volume cannot be read: {error}"
        return WellsToScore(project, inputs, [*inputs.warnings, warning])
    return WellsToScore(with_scheme_completed(inputs.project, inputs), inputs, inputs.warnings)

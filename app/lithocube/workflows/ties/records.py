"""Reading what a tie needs of each well: its logs in time, and the traces along its path."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.sampler import Sampler
from lithocube.inversion.logs import TimeLogs, cell_for, first_arrivals, logs_in_time
from lithocube.inversion.ties.record import PathTraces, WellRecord
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import stack_name
from lithocube.rockphysics.empirical import gardner_density
from lithocube.rockphysics.units import METRES_PER_KILOMETRE
from lithocube.survey.grid import Grid
from lithocube.survey.well import Well
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.obstacles import line_ranges, obstacle_to_posting
from lithocube.workflows.loading.wells import PreparedWell
from lithocube.workflows.ties.stacks import required_angles, stack_sampler

# Taking a shift off again leaves an error in the last bits, which must not change a result. So
# times go to steps of a microsecond, whose limits are at a fraction that round times never have.
_STEPS_PER_MS = 1024
_ODD_FRACTION = 1 / np.pi
# In ms. Shear or density that is logged over less than this would cost more window than it is
# worth, unless the sonic itself is little longer.
_LEAST_USEFUL_LOG = 100.0


class Records(NamedTuple):
    wells: tuple[WellRecord, ...]
    skipped: dict[str, LithocubeError]  # By name, why each other well cannot be tied.
    grid: Grid  # That of the first stack, onto which the others are read.
    warnings: tuple[str, ...]


def blind_wells(project: Project) -> set[str]:
    return {well.name for well in project.wells if well.blind and well.name}


def read_records(
    inputs: Inputs, monitor: Monitor = SILENT, angles: Sequence[float] | None = None
) -> Records:
    """Every well at the stacks of these rising angles, or else at all of them."""
    angles = tuple(angles or required_angles(inputs.project))
    sampler = stack_sampler(inputs.seismic, angles)
    records = []
    skipped = {}
    for done, well in enumerate(inputs.wells):
        monitor.step(done / len(inputs.wells))
        try:
            logs = time_logs(well, sampler.grid, needs_shear=any(angles))
        except LithocubeError as error:
            skipped[well.name] = error
            continue
        path = _path_traces(well, logs, sampler, angles, monitor)
        shift = well.placement.time_shift
        records.append(WellRecord(well.name, logs, angles, sampler.grid.z, path, shift))
    return Records(tuple(records), skipped, sampler.grid, tuple(sampler.warnings))


def unshifted_times(well: PreparedWell) -> Floats:
    times = well.logs.position.twt - well.placement.time_shift
    steps: Floats = np.floor(times * _STEPS_PER_MS + _ODD_FRACTION)
    return steps / _STEPS_PER_MS


def has_sonic(well: Well) -> bool:
    return bool(_is_known(well, "ip").any() or _is_known(well, "vp").any())


def is_on_survey(well: Well, grid: Grid) -> bool:
    return bool((well.position.cells_on(grid) >= 0).any())


def _remedy(well: Well, grid: Grid) -> str:
    if is_on_survey(well, grid):
        return "Add or correct its checkshots."
    if well.position.trace is not None:
        return "Pin it to another trace."
    return f"Correct its position, or pin it to a trace ({line_ranges(grid)})."


def time_logs(well: PreparedWell, grid: Grid, needs_shear: bool) -> TimeLogs:
    logs = well.logs
    require(
        has_sonic(logs),
        "It has no sonic or P-impedance log.",
        "Add one, or say which of its curves that is.",
    )
    obstacle = obstacle_to_posting(logs.position, well.placement, grid)
    if obstacle is not None:
        raise LithocubeError(f"It has no place in the stacks: {obstacle}.", _remedy(logs, grid))

    twt = unshifted_times(well)
    elastic = _elastic_logs(logs, twt)
    has_ip = np.isfinite(elastic.ip)
    # Shear must not shorten the window of a full stack, which does not depend on it.
    uses_shear = needs_shear and _is_useful(twt, has_ip & np.isfinite(elastic.shear), has_ip)
    shear = elastic.shear if uses_shear else None
    in_time = logs_in_time(twt, elastic.ip, shear, elastic.rho, cell_for(grid.z.step))
    if in_time is None:
        raise LithocubeError(
            "Its times do not reach its sonic log.", "Add a time-depth table that does."
        )
    return dataclasses.replace(in_time, has_impedance=elastic.is_measured)


class _ElasticLogs(NamedTuple):
    ip: Floats
    shear: Floats  # Is.
    rho: Floats | None
    is_measured: bool  # False if the impedances are made with Gardner's density.


def _elastic_logs(well: Well, twt: Floats) -> _ElasticLogs:
    has_ip = _is_known(well, "ip")
    if _is_useful(twt, has_ip, has_ip | _is_known(well, "vp")):
        # A well of impedances alone needs no density at normal incidence, and little beyond.
        has_density = _is_known(well, "rho")[has_ip].all()
        rho = well.values("rho") if has_density else None
        return _ElasticLogs(well.values("ip"), well.values("is"), rho, is_measured=True)
    density = gardner_density(well.values("vp"), shale=1.0)
    ip = well.values("vp") * density / METRES_PER_KILOMETRE
    shear = well.values("vs") * density / METRES_PER_KILOMETRE
    return _ElasticLogs(ip, shear, None, is_measured=False)


def _is_known(well: Well, name: str) -> Mask:
    return np.isfinite(well.values(name))


def _is_useful(twt: Floats, logged: Mask, whole: Mask) -> bool:
    duration = _duration(twt, logged)
    return duration > 0 and duration >= min(_LEAST_USEFUL_LOG, _duration(twt, whole) / 2)


def _duration(twt: Floats, logged: Mask) -> float:
    steps = np.diff(twt)[logged[:-1] & logged[1:]]
    return float(steps[steps > 0].sum())


def _path_traces(
    well: PreparedWell, logs: TimeLogs, sampler: Sampler, angles: Sequence[float], monitor: Monitor
) -> PathTraces:
    twt = unshifted_times(well)
    top, base = logs.z.edges
    going_down = first_arrivals(twt)
    along_logs = going_down & (twt >= top) & (twt <= base)
    if not along_logs.any():  # The logs are two samples, either side of a few cells.
        along_logs = going_down
    cells = well.logs.position.cells_on(sampler.grid)[along_logs]
    enters = np.append(True, np.diff(cells) != 0)

    values = sampler.read(cells[enters], monitor).values
    stacks = np.array([values[stack_name(angle)] for angle in angles])
    samples = stacks.reshape(len(angles), -1, sampler.grid.z.count)
    return PathTraces(twt[along_logs][enters], cells[enters], _without_mutes(samples))


def _without_mutes(traces: Floats) -> Floats:
    """The zeros above a trace's first live sample, and below its last, are no data."""
    is_live = np.isfinite(traces) & (traces != 0)
    has_begun = np.logical_or.accumulate(is_live, axis=-1)
    goes_on = np.logical_or.accumulate(is_live[..., ::-1], axis=-1)[..., ::-1]
    return np.where(has_begun & goes_on, traces, np.nan)

"""The velocity and porosity of each class in a zone, from the wells that are not blind."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND
from lithocube.schemes.scheme import Scheme
from lithocube.survey.well import Well
from lithocube.workflows.fits.zone_filter import in_zone
from lithocube.workflows.loading.log_edits import fraction
from lithocube.workflows.loading.wells import PreparedWell

_POSSIBLE_POROSITY = (-5.0, 100.0)  # As a fraction or in percent. Beyond it is an undeclared null.

Members = dict[PreparedWell, Mask]  # Which samples of each well.


class Average(NamedTuple):
    value: float
    wells: tuple[str, ...]
    samples: int


class WellRock(NamedTuple):
    """None where no well has that log in the class."""

    velocity: Average | None  # In m/s.
    porosity: Average | None  # As a fraction.
    labelled: bool  # Whether labels chose the samples. If there are none, the scheme does.


def well_rocks(
    wells: Iterable[PreparedWell], scheme: Scheme, codes: Sequence[int], zone: str | None
) -> dict[int, WellRock]:
    within_zone = {well: in_zone(well, zone) for well in wells if not well.entry.blind}
    rocks = {}
    for code in codes:
        members = {well: inside & (well.labels == code) for well, inside in within_zone.items()}
        # A label of 0 is no label, and a scheme's own codes are not the labels' codes.
        labelled = scheme.gives_classes and code != 0 and any(map(np.any, members.values()))
        if not labelled:
            members = _classified_as(code, scheme, within_zone)
        rocks[code] = WellRock(_velocity(members), _average(members, _porosity), labelled)
    return rocks


def _classified_as(code: int, scheme: Scheme, within_zone: Members) -> Members:
    return {
        well: inside & (well.classify(scheme) == code)
        for well, inside in within_zone.items()
        if well.zone_failures.keys().isdisjoint(scheme.zones())
    }


def _velocity(members: Members) -> Average | None:
    """Total thickness over total time. The mean of the velocities would be too high."""
    slowness = _average(members, _slowness)
    return slowness._replace(value=1 / slowness.value) if slowness else None


def _average(members: Members, log_of: Callable[[PreparedWell], Floats]) -> Average | None:
    """By vertical thickness, so that a slanted or finely sampled well counts for no more."""
    names = []
    samples = 0
    thickness = 0.0
    total = 0.0
    for well, chosen in members.items():
        if not chosen.any() or chosen.size < 2:
            continue
        log = log_of(well)
        weights = _thicknesses(well.fine)
        used = chosen & np.isfinite(log) & (weights > 0)
        if used.any():
            names.append(well.name)
            samples += int(used.sum())
            thickness += float(weights[used].sum())
            total += float(weights[used] @ log[used])
    return Average(total / thickness, tuple(names), samples) if names else None


def _thicknesses(well: Well) -> Floats:
    """The vertical metres that each sample stands for. One beside a gap does not fill the gap."""
    tvd = well.position.tvd
    steps = np.diff(well.md)
    vertical_steps = np.where(np.isfinite(np.diff(tvd)), np.abs(np.diff(tvd)), steps)
    above = np.insert(vertical_steps, 0, vertical_steps[0])
    below = np.append(vertical_steps, vertical_steps[-1])
    thicknesses: Floats = np.minimum((above + below) / 2, 2 * np.minimum(above, below))
    return thicknesses


def _slowness(well: PreparedWell) -> Floats:
    """In s/m, from the sonic or, in a well that has none, from its time-depth table."""
    logs = well.fine
    if logs.has("vp") or well.placement.time_depth is None:
        return 1 / logs.values("vp")
    one_way_seconds = np.gradient(logs.position.twt) / TWO_WAY_MS_PER_SECOND
    with np.errstate(divide="ignore", invalid="ignore"):
        slowness = one_way_seconds / np.gradient(logs.position.tvd)
    return np.where(slowness > 0, slowness, np.nan)


def _porosity(well: PreparedWell) -> Floats:
    values = well.fine.values("porosity")
    lowest, highest = _POSSIBLE_POROSITY
    porosity = fraction(np.where((values > lowest) & (values < highest), values, np.nan))
    return np.where(porosity < 1, porosity, np.nan)

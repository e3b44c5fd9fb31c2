"""A well's tops along its hole, and why any has no place there."""

import math

import numpy as np

from lithocube.base.values import replace
from lithocube.survey.frame import Datums
from lithocube.survey.placement import Placement, Top
from lithocube.survey.position import WellPosition

_MOST_NAMED = 5


def with_time_tops_on(position: WellPosition, placement: Placement) -> Placement:
    """Tops that are given only in time, at the samples' own times, which may follow the sonic."""
    timed = np.isfinite(position.twt)
    if not timed.any():
        return placement
    latest_so_far = np.maximum.accumulate(position.twt[timed])
    times, first_reached = np.unique(latest_so_far, return_index=True)
    depths = position.md[timed][first_reached]

    def on_samples(top: Top) -> Top:
        if top.time is None or len(top.positions()) > 1 or not times[0] <= top.time <= times[-1]:
            return top
        return replace(top, md=float(np.interp(top.time, times, depths)))

    return replace(placement, tops=tuple(on_samples(top) for top in placement.tops))


def unplaced_top_warnings(placement: Placement, datums: Datums) -> list[str]:
    """One for each reason."""
    names_by_reason: dict[str, list[str]] = {}
    for top in placement.tops:
        reason = _why_unplaced(top, placement, datums)
        if reason:
            names_by_reason.setdefault(reason, []).append(top.name)
    return [
        f"Tops with no place in the well, since {reason}: {_listed(names)}. "
        "See Data > Well position."
        for reason, names in names_by_reason.items()
    ]


def _why_unplaced(top: Top, placement: Placement, datums: Datums) -> str:
    kind, value = next(iter(top.positions().items()))
    if math.isfinite(placement.md_at(np.array([value]), kind, datums.seismic)[0]):
        return ""
    if kind != "time":
        if kind == "tvdss" and datums.well is None:
            return "they are in TVDSS and it has no datum elevation"
        return "its path never reaches their depth"
    if placement.time_depth is None:
        return "they are in time and it has no time-depth table"
    if np.isnan(placement.checkshot_tvd(datums.seismic)).any():
        return "they are in time and its time-depth table needs a datum elevation"
    return "its times do not reach theirs"


def _listed(names: list[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMED])
    others = len(names) - _MOST_NAMED
    return f"{listed} and {others} more" if others > 0 else listed

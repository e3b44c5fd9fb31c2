"""Settling, by where the volumes lie, the two things that horizon files seldom state.

They are the sign of z and the map unit. The other reading is taken only where it alone fits.
"""

import dataclasses
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.sampling import scattered
from lithocube.base.values import replace
from lithocube.formats.grids.horizon import HorizonFile, HorizonReading, metres_in
from lithocube.formats.grids.wording import Positive
from lithocube.survey.grid import Z_UNIT, Grid
from lithocube.survey.gridding import cell_positions
from lithocube.survey.horizon import Horizon

_JUDGED_PICKS = 20_000
_NEARLY_ALL = 0.99
_OTHER_SIGN: dict[Positive | None, Positive] = {"up": "down", "down": "up"}


class _Fit(IntEnum):
    """How many of a horizon's z lie within a volume."""

    NONE = 0
    SOME = 1
    ALL = 2


class Judged(NamedTuple):
    reading: HorizonReading
    warnings: list[str]  # In place of the reading's own, which are of the file alone.
    unsettled: tuple[str, ...] = ()  # The fields of its source that no volume could judge.

    @property
    def source(self) -> HorizonFile:
        """What to save: a guess is left out, so that a volume added later can still settle it."""
        return replace(self.reading.source, **dict.fromkeys(self.unsettled))

    def changed(self, horizon: Horizon, source: HorizonFile) -> "Judged":
        reading = dataclasses.replace(self.reading, horizon=horizon, source=source)
        return self._replace(reading=reading)

    def warned(self, warning: str) -> "Judged":
        return self._replace(warnings=[*self.warnings, warning])

    def leaving_open(self, field: str) -> "Judged":
        return self._replace(unsettled=(*self.unsettled, field))

    def without_sign_doubt(self) -> "Judged":
        doubt = self.reading.sign_doubt
        return self._replace(warnings=[warning for warning in self.warnings if warning != doubt])


def against_volumes(
    reading: HorizonReading, given: HorizonFile, grids: Iterable[Grid], seismic_datum: float
) -> Judged:
    """`given` is the source that was read: what it chooses is never changed."""
    judged = Judged(reading, list(reading.warnings))
    if not reading.horizon.z.size:
        return judged
    grids = list(grids)
    if given.conventions().xy_unit is None:
        judged = _settle_map_unit(judged, [grid for grid in grids if grid.has_coordinates])
    in_domain = [grid for grid in grids if grid.domain == reading.horizon.domain]
    return _settle_sign(judged, given.positive is None, in_domain, seismic_datum)


def _settle_map_unit(judged: Judged, grids: list[Grid]) -> Judged:
    horizon, source = judged.reading.horizon, judged.reading.source
    if horizon.xy is None:
        return judged
    limits = np.array([[axis.min(), axis.max()] for axis in horizon.xy.T]).T
    if _meets_any(limits, grids):
        return judged
    other_unit = "m" if source.xy_unit == "ft" else "ft"
    factor = metres_in(other_unit) / metres_in(source.xy_unit)
    if not _meets_any(limits * factor, grids):
        return judged.leaving_open("xy_unit")
    warning = f"X and Y are read in {other_unit}: in {source.xy_unit} they miss the volumes."
    rescaled = horizon.scaled_on_map(factor)
    return judged.changed(rescaled, replace(source, xy_unit=other_unit)).warned(warning)


def _meets_any(limits: Floats, grids: list[Grid]) -> bool:
    """`limits` has a row of the least X and Y, and a row of the greatest."""
    for grid in grids:
        outline = _outline(grid)
        least, most = np.nanmin(outline, axis=0), np.nanmax(outline, axis=0)
        if np.all(limits[0] <= most) and np.all(limits[1] >= least):
            return True
    return False


def _outline(grid: Grid) -> Floats:
    """Rows of X and Y that span the grid."""
    if grid.line_xy is not None:
        return cell_positions(grid)
    inlines, crosslines = np.meshgrid(grid.inlines.edges, grid.crosslines.edges)
    return np.column_stack(grid.to_map(inlines.ravel(), crosslines.ravel()))


def _settle_sign(judged: Judged, is_open: bool, grids: list[Grid], seismic_datum: float) -> Judged:
    reading = judged.reading
    horizon, source = reading.horizon, reading.source
    z = horizon.z[scattered(horizon.z.size, _JUDGED_PICKS)]
    as_read = _fit(horizon.as_in_volumes(z, seismic_datum), grids)
    mirrored = _fit(horizon.as_in_volumes(-z, seismic_datum), grids)
    other = _OTHER_SIGN[source.positive]
    undoubting = judged.without_sign_doubt()

    if not is_open:
        if as_read == _Fit.NONE and mirrored != _Fit.NONE:
            warning = (
                f"With the sign of z positive {source.positive}, as it is set, the horizon lies "
                f"above or below the volumes; positive {other} would put it within them."
            )
            return undoubting.warned(warning)
        return undoubting
    if as_read == mirrored == _Fit.NONE:
        return judged.leaving_open("positive")
    if mirrored > as_read and (as_read == _Fit.NONE or reading.sign_doubt):
        turned = horizon.mirrored()
        warning = (
            f"The sign of z is taken as positive {other}, since only that fits the volumes: "
            f"it lies at {turned.z.min():.0f} to {turned.z.max():.0f} {Z_UNIT[horizon.domain]}."
        )
        return undoubting.changed(turned, replace(source, positive=other)).warned(warning)
    # Depths from sea level fit or not by the seismic datum, which may be yet to be set.
    is_confirmed = as_read > mirrored and horizon.depth_kind != "tvdss"
    return undoubting if is_confirmed else judged


def _fit(z: Floats, grids: list[Grid]) -> _Fit:
    inside = np.zeros(z.size, bool)
    for grid in grids:
        top, base = grid.z.edges
        inside |= (z >= top) & (z <= base)
    if inside.mean() >= _NEARLY_ALL:
        return _Fit.ALL
    return _Fit.SOME if inside.any() else _Fit.NONE

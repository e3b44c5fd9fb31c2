"""A well's logs."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import LithocubeError
from lithocube.rockphysics.attributes import (
    ATTRIBUTES,
    RELATIVE_OF,
    USES_C,
    blank_invalid,
    describe,
)
from lithocube.rockphysics.avo import intercept_and_gradient
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.log_filters import running_mean, sonic_time, thickness_crossed, widened
from lithocube.survey.log_index import LogIndex
from lithocube.survey.placement import Placement
from lithocube.survey.position import WellPosition

_INTERFACE_WINDOW = 10.0  # Metres of rock either side of a depth that make its reflection.
IMPEDANCES_OF_REFLECTIVITY = {"intercept": ("ip",), "gradient": ("ip", "is")}
_POSITIONS = ("tvdss", "twt")  # The attributes that come from a well's placement.
_ELASTIC_LOGS = {"vp": "P velocity", "vs": "shear", "rho": "density"}
_LOW_CUT_STEP_MS = 1.0


@dataclass(frozen=True)
class Curve:
    """A curve as in its file. A text curve holds positions in `categories`."""

    values: Floats
    unit: str = ""
    categories: tuple[str, ...] = ()
    description: str = ""


@dataclass(frozen=True, eq=False)
class Well:
    """Logs against measured depth. Every array has a value at each `md`, and NaN is no data.

    Ask `values` for an attribute: it is measured, or derived by the catalogue's recipes, or made
    here if it needs the neighbouring samples (reflectivity and relative impedance). A formula may
    use any of those, and any curve.
    """

    name: str
    md: Floats  # Metres along the hole from the well's datum, increasing.
    curves: dict[str, Curve]  # Everything in the file, as read, by mnemonic.
    logs: dict[str, Floats]  # The recognised attributes, in internal units.
    place: WellPosition | None = None  # None until it is placed; ask `position`.
    predicted: dict[str, Mask] = field(default_factory=dict)  # Where a log is not measured.
    catalogue: Catalogue = field(default_factory=Catalogue)
    low_cut_hz: float = 8.0  # Of relative impedance.
    notes: tuple[str, ...] = ()  # Warnings from conditioning.
    # If the file's index is not measured depth, `md` is provisional until the well is placed.
    index: LogIndex | None = None
    parts: tuple["Well", ...] = ()  # Files with different kinds of index, merged once placed.
    _made: dict[str, Floats] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def position(self) -> WellPosition:
        """A well that has not been placed is vertical, with no datum, head or time."""
        return self.place or Placement().locate(self.md)

    def at_samples(self, kept: Mask) -> "Well":
        """Some of the samples of a well as it was read."""
        curves = {
            name: replace(curve, values=curve.values[kept]) for name, curve in self.curves.items()
        }
        logs = {name: values[kept] for name, values in self.logs.items()}
        return replace(self, md=self.md[kept], curves=curves, logs=logs)

    def attributes(self) -> list[str]:
        """The catalogue attributes that this well can give, in its order, and then formulas."""
        formulas = [formula.name for formula in self.catalogue.formulas if self.has(formula.name)]
        return [*self._attributes, *formulas]

    @cached_property
    def _reachable(self) -> set[str]:
        """The logs, and all that recipes derive from them sample by sample."""
        return self.catalogue.reachable(self.logs)

    @cached_property
    def _attributes(self) -> list[str]:
        names = self._reachable | {"md"}
        if {"ip", "is"} <= names:
            names.update(IMPEDANCES_OF_REFLECTIVITY)
        has_time = "vp" in names or self._is_placed("twt")
        if has_time:
            names.update([relative for relative, whole in RELATIVE_OF.items() if whole in names])
        names.update(name for name in _POSITIONS if self._is_placed(name))
        return [name for name in ATTRIBUTES if name in names]

    def _is_placed(self, name: str) -> bool:
        return bool(np.isfinite(self._position_log(name)).any())

    def _position_log(self, name: str) -> Floats:
        return self.position.twt if name == "twt" else self.position.tvdss

    def curve(self, name: str) -> Curve | None:
        """The curve of this mnemonic or, failing that, the first that differs only in case."""
        if name in self.curves:
            return self.curves[name]
        for mnemonic, curve in self.curves.items():
            if mnemonic.casefold() == name.casefold():
                return curve
        return None

    def has(self, name: str) -> bool:
        """Whether `values` can give this attribute or curve."""
        if name in self._reachable or name in self._attributes:
            return True
        if self.catalogue.formula(name):
            return all(map(self.has, self.catalogue.ingredients([name])))
        # A raw curve must not stand in for an attribute that has units of its own.
        has_units = name in _POSITIONS or name in USES_C or describe(name).dimension
        return not has_units and self.curve(name) is not None

    def values(self, name: str) -> Floats:
        """An attribute or curve at every depth; all NaN if the well lacks it. Do not alter it."""
        if name not in self._made:
            self._made[name] = self._make(name)
        return self._made[name]

    def _make(self, name: str) -> Floats:
        if not self.has(name):
            return np.full(self.md.shape, np.nan)
        if self.catalogue.formula(name):
            plan = self.catalogue.formula_plan([name])
            used = {source: self.values(source) for source in ("md", *plan.sources)}
            return plan.run(used)[name]
        if name in self._reachable:
            return self.catalogue.derive([name], self.logs)[name]
        if name not in self._attributes:
            curve = self.curve(name)
            assert curve is not None
            return blank_invalid(curve.values)
        if name in RELATIVE_OF:
            impedance = self.values(RELATIVE_OF[name])
            return _low_cut(impedance, self._two_way_time(), self.low_cut_hz)
        if name in IMPEDANCES_OF_REFLECTIVITY:
            return self._reflectivity(name)
        if name == "md":
            return self.md
        return self._position_log(name)

    def _reflectivity(self, name: str) -> Floats:
        """The intercept or gradient between the mean rock above each depth and that below it."""
        ip = self.values("ip")
        shear = self.values("is")
        depth = thickness_crossed(self.md, self.position.tvd)
        upper_ip = running_mean(depth, ip, _INTERFACE_WINDOW, 0)
        upper_is = running_mean(depth, shear, _INTERFACE_WINDOW, 0)
        lower_ip = running_mean(depth, ip, 0, _INTERFACE_WINDOW)
        lower_is = running_mean(depth, shear, 0, _INTERFACE_WINDOW)
        intercept, gradient = intercept_and_gradient(upper_ip, upper_is, lower_ip, lower_is)
        return intercept if name == "intercept" else gradient

    def _two_way_time(self) -> Floats:
        """In ms, from any origin: the integrated sonic log or, without one, the placement's."""
        try:
            return sonic_time(self.position.tvd, self.values("vp"))
        except LithocubeError:
            return self.values("twt")

    def predicted_in(self, names: tuple[str, ...]) -> Mask:
        """Where any of these attributes rests on a predicted log."""
        mask = np.zeros(self.md.shape, bool)
        if not self.predicted:
            return mask
        for name in self.catalogue.ingredients(names):
            if name in self._reachable:
                mask |= self._predicted_behind((name,))
            elif name in IMPEDANCES_OF_REFLECTIVITY:
                in_rock = self._predicted_behind(IMPEDANCES_OF_REFLECTIVITY[name])
                depth = thickness_crossed(self.md, self.position.tvd)
                mask |= widened(depth, in_rock, _INTERFACE_WINDOW)
            elif name in RELATIVE_OF:
                mask |= self._predicted_behind((RELATIVE_OF[name],))
        return mask

    def _predicted_behind(self, names: tuple[str, ...]) -> Mask:
        """Where the recipes for these attributes take in a predicted value."""
        plan = self.catalogue.plan(self._reachable.intersection(names), self.logs)
        mask = np.zeros(self.md.shape, bool)
        for log in plan.sources.values():
            if log in self.predicted:
                mask |= self.predicted[log]
        return mask

    def lacks(self) -> list[str]:
        """In words, which of the three elastic logs are missing for λρ and μρ."""
        if "lambda_rho" in self._reachable:
            return []
        return [words for name, words in _ELASTIC_LOGS.items() if name not in self._reachable]


def _low_cut(impedance: Floats, time: Floats, cut_hz: float) -> Floats:
    """The low cut that volumes get. The trend is found at 1 ms, and taken from every sample."""
    from lithocube.rockphysics.low_cut import half_width, remove_trend

    relative = np.full(impedance.shape, np.nan)
    valid = np.isfinite(time) & np.isfinite(impedance)
    if not valid.any():
        return relative
    elapsed = time[valid] - time[valid].min()
    time_step = np.round(elapsed / _LOW_CUT_STEP_MS).astype(np.int64)

    counts = np.bincount(time_step)
    sums = np.bincount(time_step, impedance[valid])
    filled = np.flatnonzero(counts)
    regular = np.interp(np.arange(counts.size), filled, sums[filled] / counts[filled])

    as_one_trace = regular[None].copy()
    remove_trend(as_one_trace, half_width(cut_hz, _LOW_CUT_STEP_MS))
    trend = regular - as_one_trace[0]
    relative[valid] = impedance[valid] - trend[time_step]
    return relative

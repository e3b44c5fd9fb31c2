"""A well's logs."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.rockphysics.attributes import (
    ATTRIBUTES,
    RELATIVE_OF,
    USES_C,
    Catalogue,
    blank_invalid,
    describe,
)
from lithocube.rockphysics.avo import intercept_and_gradient
from lithocube.rockphysics.log_filters import running_mean, sonic_time, widened

_INTERFACE_WINDOW = 10.0  # Metres of rock either side of a depth that make its reflection.
_REFLECTIVITY = ("intercept", "gradient")
_POSITION = ("tvdss", "twt")


@dataclass(frozen=True)
class Curve:
    """A curve as in its file. A text curve holds positions in `categories`."""

    values: np.ndarray
    unit: str = ""
    categories: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Well:
    """`logs` holds the recognised attributes in internal units; `curves` everything, as read."""

    name: str
    md: np.ndarray
    curves: dict[str, Curve]
    logs: dict[str, np.ndarray]
    place: dict[str, np.ndarray] = field(default_factory=dict)
    predicted: dict[str, np.ndarray] = field(default_factory=dict)
    catalogue: Catalogue = field(default_factory=Catalogue)
    low_cut_hz: float = 8.0
    notes: tuple[str, ...] = ()  # Warnings from conditioning.
    _made: dict[str, np.ndarray] = field(default_factory=dict, init=False, repr=False)

    def attributes(self) -> list[str]:
        """The catalogue attributes that this well can give, in catalogue order."""
        return self._attributes

    @cached_property
    def _reachable(self) -> set[str]:
        return self.catalogue.reachable(self.logs)

    @cached_property
    def _attributes(self) -> list[str]:
        names = self._reachable | {"md"}
        if {"ip", "is"} <= names:
            names.update(_REFLECTIVITY)
        if "vp" in names or self._placed("twt"):
            names.update(name for name, whole in RELATIVE_OF.items() if whole in names)
        names.update(name for name in _POSITION if self._placed(name))
        return [name for name in ATTRIBUTES if name in names]

    def _placed(self, name: str) -> bool:
        return name in self.place and bool(np.isfinite(self.place[name]).any())

    def curve(self, name: str) -> Curve | None:
        folded = (curve for key, curve in self.curves.items() if key.casefold() == name.casefold())
        return self.curves.get(name) or next(folded, None)

    def has(self, name: str) -> bool:
        if name in self._reachable or name in self.attributes():
            return True
        # A raw curve must not stand in for an attribute that has units of its own.
        has_units = name in _POSITION or name in USES_C or describe(name).dimension
        return not has_units and bool(self.curve(name))

    def values(self, name: str) -> np.ndarray:
        """An attribute or curve at every depth; all NaN if the well lacks it."""
        if name not in self._made:
            made = self._make(name) if self.has(name) else np.full(self.md.shape, np.nan)
            self._made[name] = made
        return self._made[name]

    def _make(self, name: str) -> np.ndarray:
        if name in self._reachable:
            return self.catalogue.derive([name], self.logs)[name]
        if name not in self.attributes():
            curve = self.curve(name)
            assert curve is not None
            return blank_invalid(curve.values)
        if name in RELATIVE_OF:
            return self._relative(self.values(RELATIVE_OF[name]))
        if name in _REFLECTIVITY:
            sides = [
                running_mean(self.md, self.values(impedance), *reach)
                for reach in ((_INTERFACE_WINDOW, 0), (0, _INTERFACE_WINDOW))
                for impedance in ("ip", "is")
            ]
            return intercept_and_gradient(*sides)[_REFLECTIVITY.index(name)]
        return self.md if name == "md" else self.place[name]

    def _relative(self, impedance: np.ndarray) -> np.ndarray:
        """The low cut that volumes get, applied in two-way time at 1 ms."""
        from lithocube.rockphysics.low_cut import half_width, remove_trend

        try:
            time = sonic_time(self.place.get("tvd", self.md), self.values("vp"))
        except LithocubeError:
            time = self.values("twt")
        valid = np.isfinite(time) & np.isfinite(impedance)
        if not valid.any():
            return np.full(self.md.shape, np.nan)
        cell = np.round(time[valid] - time[valid].min()).astype(np.int64)
        counts = np.bincount(cell)
        filled = np.flatnonzero(counts)
        means = np.bincount(cell, impedance[valid])[filled] / counts[filled]
        regular = np.interp(np.arange(counts.size), filled, means)
        residual = regular[None].copy()
        remove_trend(residual, half_width(self.low_cut_hz, 1.0))
        result = np.full(self.md.shape, np.nan)
        result[valid] = impedance[valid] - (regular - residual[0])[cell]
        return result

    def predicted_in(self, names: tuple[str, ...]) -> np.ndarray:
        """Where any of these attributes rests on a predicted log."""
        mask = np.zeros(self.md.shape, bool)
        for name in names if self.predicted else ():
            interface = name in _REFLECTIVITY and name not in self._reachable
            wholes = ("ip", "is")[: _REFLECTIVITY.index(name) + 1] if interface else (name,)
            wanted = [n if n in self._reachable else RELATIVE_OF.get(n, n) for n in wholes]
            plan = self.catalogue.plan(self._reachable.intersection(wanted), self.logs)
            for source in self.predicted.keys() & plan.sources.values():
                marked = self.predicted[source]
                mask |= widened(self.md, marked, _INTERFACE_WINDOW) if interface else marked
        return mask

    def lacks(self) -> list[str]:
        """In words, which of the three elastic logs are missing for λρ and μρ."""
        known = self._reachable
        words = {"vp": "P velocity", "vs": "shear", "rho": "density"}
        return [] if "lambda_rho" in known else [w for n, w in words.items() if n not in known]

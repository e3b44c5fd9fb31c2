"""Data mining on the crossplot: the rotated axes, and handles for the slope and the cut-offs."""

import numpy as np

from lithocube.base.values import replace
from lithocube.gui.schemes.handles import Handle, Rail, UnderMouse, rail_between
from lithocube.gui.schemes.interface import SchemeGui
from lithocube.gui.schemes.mining.page import MiningPage
from lithocube.gui.schemes.page import PageHost
from lithocube.gui.schemes.surface import Surface
from lithocube.schemes.mining.scheme import MiningScheme

_AXES = ("relative_ip", "relative_is")
# Lengths, as multiples of the distance from the origin to the nearest edge of the plot.
_RAIL_LENGTH = 6.0
_POROSITY_HANDLE_OFFSET = 0.3  # Into the reservoir, from its cut-off.
_NEARLY_ZERO = 1e-9


class MiningGui(SchemeGui[MiningScheme]):
    kind = MiningScheme

    def page(self, host: PageHost) -> MiningPage:
        return MiningPage(host)

    def rails(self, plot: Surface) -> list[Rail]:
        if not plot.has_axes(_AXES):
            return []
        far = _RAIL_LENGTH * _to_nearest_edge(plot)
        cut = self.scheme.cuts.reservoir
        return [
            rail_between("PC1", self._rock_at(-far, 0.0), self._rock_at(far, 0.0)),
            rail_between("PC2", self._rock_at(0.0, -far), self._rock_at(0.0, far)),
            rail_between("", self._rock_at(-far, cut), self._rock_at(far, cut), dashed=True),
        ]

    def handles(self, plot: Surface) -> list[Handle]:
        if not plot.has_axes(_AXES):
            return []
        scheme = self.scheme
        reach = _to_nearest_edge(plot)
        cut = scheme.cuts.reservoir
        offset = reach * _POROSITY_HANDLE_OFFSET
        in_reservoir = cut + offset if scheme.side == "above" else cut - offset
        high_cut, medium_cut = scheme.cuts.porosity
        return [
            Handle("Shale slope", self._rock_at(reach, 0.0), self._with_slope),
            Handle("Reservoir cut-off", self._rock_at(-reach, cut), self._with_reservoir_cut),
            Handle("High porosity", self._rock_at(high_cut, in_reservoir), self._with_high_cut),
            Handle("Low porosity", self._rock_at(medium_cut, in_reservoir), self._with_medium_cut),
        ]

    def _rock_at(self, pc1: float, pc2: float) -> dict[str, float]:
        """The rotation of `MiningScheme.components`, undone."""
        cosine, sine = self.scheme.rotation
        return {"relative_ip": pc1 * cosine - pc2 * sine, "relative_is": pc1 * sine + pc2 * cosine}

    def _pc1(self, under_mouse: UnderMouse) -> float:
        cosine, sine = self.scheme.rotation
        return under_mouse("relative_ip") * cosine + under_mouse("relative_is") * sine

    def _pc2(self, under_mouse: UnderMouse) -> float:
        cosine, sine = self.scheme.rotation
        return under_mouse("relative_is") * cosine - under_mouse("relative_ip") * sine

    def _with_slope(self, under_mouse: UnderMouse) -> MiningScheme:
        run = under_mouse("relative_ip") or _NEARLY_ZERO
        return replace(self.scheme, slope=under_mouse("relative_is") / run)

    def _with_reservoir_cut(self, under_mouse: UnderMouse) -> MiningScheme:
        return replace(self.scheme, reservoir_cut=self._pc2(under_mouse))

    def _with_high_cut(self, under_mouse: UnderMouse) -> MiningScheme:
        _, medium_cut = self.scheme.cuts.porosity
        return replace(self.scheme, porosity_cuts=(self._pc1(under_mouse), medium_cut))

    def _with_medium_cut(self, under_mouse: UnderMouse) -> MiningScheme:
        high_cut, _ = self.scheme.cuts.porosity
        return replace(self.scheme, porosity_cuts=(high_cut, self._pc1(under_mouse)))


def _to_nearest_edge(plot: Surface) -> float:
    """From the origin, in units of relative impedance."""
    return min(float(np.abs(limits).min()) for limits in plot.data_limits().values())

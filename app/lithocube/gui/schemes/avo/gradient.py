"""AVO class from intercept and gradient in the window: a background line and its corridor."""

import math

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.gui.plotting.drawing import TagPlacer
from lithocube.gui.schemes.avo.labels import label_classes
from lithocube.gui.schemes.avo.pages import GradientPage
from lithocube.gui.schemes.handles import Handle, Rail, UnderMouse, rail_between
from lithocube.gui.schemes.interface import SchemeGui
from lithocube.gui.schemes.page import PageHost
from lithocube.gui.schemes.surface import Surface
from lithocube.schemes.avo.gradient import GradientAvoScheme

# Where the handles stand.
_SLOPE_REACH = 0.7  # Of the way along the background line to the nearest edge of the plot.
_CORRIDOR_REACH = 0.6  # Of the slope handle's distance, on the other side.
_CLASS_TWO_REACH = 0.85  # Of the way to the edge on the top-of-reservoir side.
_FLATTEST_SLOPE = 1e-9  # Keeps a level line from dividing by zero.


class GradientGui(SchemeGui[GradientAvoScheme]):
    kind = GradientAvoScheme

    def page(self, host: PageHost) -> GradientPage:
        return GradientPage(host)

    def label_areas(self, plot: Surface, tags: TagPlacer) -> None:
        label_classes(plot, tags, self.codes_across(plot), self.scheme.legend(()))

    def rails(self, plot: Surface) -> list[Rail]:
        if not plot.has_axes(self.scheme.attributes()):
            return []
        lowest, highest = plot.data_limits()["intercept"]

        def parallel(label: str, shift: float, dashed: bool) -> Rail:
            start = self._on_line(lowest, shift)
            end = self._on_line(highest, shift)
            return rail_between(label, start, end, dashed)

        return [
            parallel("Background", 0.0, dashed=False),
            parallel("", self._corridor_height, dashed=True),
            parallel("", -self._corridor_height, dashed=True),
        ]

    def handles(self, plot: Surface) -> list[Handle]:
        scheme = self.scheme
        if not plot.has_axes(scheme.attributes()):
            return []
        limits = plot.data_limits()
        steepness = max(abs(scheme.background.slope), _FLATTEST_SLOPE)
        to_side = np.abs(limits["intercept"]).min()
        to_top_or_bottom = np.abs(limits["gradient"]).min() / steepness
        reach = _SLOPE_REACH * min(to_side, to_top_or_bottom)
        on_corridor = self._on_line(reach * _CORRIDOR_REACH, self._corridor_height * scheme.sign)

        lowest, highest = limits["gradient"].tolist()
        reservoir_edge = lowest if scheme.sign > 0 else highest
        on_class_two = {
            "intercept": scheme.background.class_two_width,
            "gradient": reservoir_edge * _CLASS_TWO_REACH,
        }
        return [
            Handle("Offset", self._on_line(0.0), self._with_offset),
            Handle("Slope", self._on_line(-reach), self._with_slope),
            Handle("Corridor", on_corridor, self._with_corridor),
            Handle("Class II width", on_class_two, self._with_class_two_width),
        ]

    @property
    def _corridor_height(self) -> float:
        """The corridor's half-width measured along the gradient axis, not across the line."""
        return self.scheme.background.corridor * math.hypot(1, self.scheme.background.slope)

    def _on_line(self, intercept: float, shift: float = 0.0) -> dict[str, float]:
        """The point of the background line at an intercept, raised by `shift`."""
        gradient = self.scheme.background.slope * intercept + self.scheme.background.offset + shift
        return {"intercept": intercept, "gradient": gradient}

    def _with_offset(self, under_mouse: UnderMouse) -> GradientAvoScheme:
        offset = under_mouse("gradient") - self.scheme.background.slope * under_mouse("intercept")
        return replace(self.scheme, offset=offset)

    def _with_slope(self, under_mouse: UnderMouse) -> GradientAvoScheme:
        intercept = under_mouse("intercept")
        require(intercept != 0, "The background line cannot be vertical.")
        rise = under_mouse("gradient") - self.scheme.background.offset
        return replace(self.scheme, slope=rise / intercept)

    def _with_corridor(self, under_mouse: UnderMouse) -> GradientAvoScheme:
        intercept = np.array(under_mouse("intercept"))
        gradient = np.array(under_mouse("gradient"))
        from_line = float(self.scheme.strength(intercept, gradient))
        return replace(self.scheme, corridor=abs(from_line))

    def _with_class_two_width(self, under_mouse: UnderMouse) -> GradientAvoScheme:
        return replace(self.scheme, class_two_width=abs(under_mouse("intercept")))

"""AVO class from LMR in the window: a reference rock to drag, and the width of class II."""

from PyQt6.QtGui import QPainter

from lithocube.base.values import Range, replace
from lithocube.gui.plotting.drawing import TagPlacer
from lithocube.gui.schemes.avo.labels import label_classes, paint_directions
from lithocube.gui.schemes.avo.pages import LmrPage
from lithocube.gui.schemes.handles import Handle, UnderMouse
from lithocube.gui.schemes.interface import SchemeGui
from lithocube.gui.schemes.page import PageHost
from lithocube.gui.schemes.surface import Surface
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.polygons.shapes import Plane

# The tolerance's handle stands on the edge of class II: clear of the reference, but on real rock.
_HANDLE_SHEAR_FACTOR = 1.3
_HANDLE_LOWEST_VP_VS = 1.45


class LmrGui(SchemeGui[LmrAvoScheme]):
    kind = LmrAvoScheme

    @property
    def reference(self) -> Range:
        """The reference rock's Ip and Is."""
        return self.scheme.reference

    def planes(self) -> list[Plane]:
        return [Plane("lambda_rho", "mu_rho")]

    def page(self, host: PageHost) -> LmrPage:
        return LmrPage(host)

    def paint(self, plot: Surface, painter: QPainter, tags: TagPlacer) -> None:
        paint_directions(plot, painter, tags, self.reference)

    def label_areas(self, plot: Surface, tags: TagPlacer) -> None:
        label_classes(plot, tags, self.codes_across(plot), self.scheme.legend(()))

    def handles(self, plot: Surface) -> list[Handle]:
        return [self._reference_handle(), self._tolerance_handle()]

    def _reference_handle(self) -> Handle:
        ip, shear = self.reference
        return Handle("Reference", {"ip": ip, "is": shear}, self._with_reference, exported=True)

    def _with_reference(self, under_mouse: UnderMouse) -> LmrAvoScheme:
        return replace(self.scheme, reference_ip=under_mouse("ip"), reference_is=under_mouse("is"))

    def _tolerance_handle(self) -> Handle:
        ip, shear = self.reference

        def moved(under_mouse: UnderMouse) -> LmrAvoScheme:
            excess = under_mouse("ip") / ip - 1
            return replace(self.scheme, tolerance=max(excess, 0.0))

        widening = 1 + self.scheme.tolerance
        raised_shear = min(shear * _HANDLE_SHEAR_FACTOR, ip / _HANDLE_LOWEST_VP_VS)
        at = {"ip": ip * widening, "is": raised_shear * widening}
        return Handle("Class II tolerance", at, moved)

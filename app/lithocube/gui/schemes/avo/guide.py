"""The AVO guide: AVO classes around a reference, shaded under a scheme of any other kind."""

from lithocube.base.errors import LithocubeError
from lithocube.base.values import Range
from lithocube.gui.schemes.active import active_scheme
from lithocube.gui.schemes.avo.lmr import LmrGui
from lithocube.gui.schemes.handles import Handle, UnderMouse
from lithocube.gui.schemes.surface import Surface
from lithocube.schemes.avo.lmr import LmrAvoScheme


class AvoGuide(LmrGui):
    """It classifies nothing. Its reference is a setting of the plot, so moving it is no edit."""

    def handles(self, plot: Surface) -> list[Handle]:
        return [self._reference_handle()]

    def drag_handle(self, plot: Surface, handle: Handle, under_mouse: UnderMouse) -> None:
        moved = self._with_reference(under_mouse)
        plot.set_settings(reference=moved.reference)


def avo_guide(plot: Surface) -> AvoGuide | None:
    """None if the guide is off, or if a real scheme of its kind stands in its place."""
    view = plot.settings
    if "avo" not in view.guides or active_scheme(plot.session, LmrAvoScheme) is not None:
        return None
    if view.reference is None:
        return AvoGuide(LmrAvoScheme(""))
    ip, shear = view.reference
    try:
        return AvoGuide(LmrAvoScheme("", reference_ip=ip, reference_is=shear))
    except LithocubeError:  # The saved reference is no possible rock.
        return AvoGuide(LmrAvoScheme(""))


def reference_rock(plot: Surface) -> Range | None:
    """The Ip and Is of the reference that the plot shows: the guide's or the active scheme's."""
    guide = avo_guide(plot)
    if guide is not None:
        return guide.reference
    scheme = active_scheme(plot.session, LmrAvoScheme)
    return None if scheme is None else LmrGui(scheme).reference

"""What colours a crossplot's samples until the user chooses."""

from lithocube.base.values import replace
from lithocube.gui.state.session import Session
from lithocube.project.view import ColorMode, CrossplotView


def color_mode(session: Session, view: CrossplotView) -> ColorMode:
    """For "auto": the classes if there is a scheme, else the labels, else the gamma ray."""
    if view.color != "auto":
        return view.color
    if session.scheme.attributes():
        return "class"
    plotted = [
        well
        for well in session.samples.wells
        if well.entry.visible and well.logs.has(view.x) and well.logs.has(view.y)
    ]
    if any(well.labels.any() for well in plotted):
        return "label"
    if any(well.logs.has(view.color_curve) for well in plotted):
        return "curve"
    return "class"


def keep_colors(session: Session) -> None:
    """Call before the first polygon is added: the second is drawn by the same colours."""
    views = [replace(view, color=color_mode(session, view)) for view in session.view.crossplots]
    session.set_view(crossplots=tuple(views))

"""Exporting class logs and crossplot samples."""

from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import require
from lithocube.base.progress import Monitor
from lithocube.formats.atomic import check_targets
from lithocube.gui.exports.lane import inputs_to_export, start_export
from lithocube.gui.exports.targets import may_replace
from lithocube.gui.state.first_colors import color_mode
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.file_choosers import choose_folder, choose_target
from lithocube.gui.widgets.messages import tell
from lithocube.workflows.exports import logs
from lithocube.workflows.exports.cubes import protected


def export_logs(parent: QWidget, session: Session) -> None:
    """Ask for a folder, and write a LAS file of classes there for each well."""
    wells = inputs_to_export(session).wells
    project = session.snapshot()
    scheme = session.scheme
    scheme.require_usable()
    require(wells, "The project has no wells.", "Add a LAS file first.")
    folder = choose_folder(parent, "Folder for the class logs")
    if folder is None:
        return
    paths = logs.log_paths(wells, folder)
    check_targets(paths, protected(project, None), overwrite=True)
    if not may_replace(parent, paths):
        return

    def write(monitor: Monitor) -> str:
        files, warnings = logs.export_logs(project, wells, scheme, folder, monitor, overwrite=True)
        return "\n\n".join([f"Wrote {len(files)} LAS files in {folder}.", *warnings])

    start_export(session, "Writing logs", write, lambda message: tell(parent, message))


def export_samples(parent: QWidget, session: Session) -> None:
    """Ask for a file, and write the well samples that the crossplots show to it as CSV."""
    wells = inputs_to_export(session).wells
    project = session.snapshot()
    scheme = session.scheme
    scheme.require_usable()
    shown = session.shown()
    require(
        shown.any(), "The crossplot shows no well samples.", "Add a well, or widen the filters."
    )
    shown_by_well = [(well, shown[session.samples.span(well)]) for well in wells]
    names = _plotted_names(session)
    path = choose_target(parent, "Export crossplot samples", "samples", {".csv": "CSV tables"})
    if path is None:
        return

    def write(monitor: Monitor) -> None:
        logs.export_samples(project, shown_by_well, scheme, names, path, monitor)

    start_export(session, "Writing samples", write, lambda _: session.notice.emit(f"Wrote {path}"))


def _plotted_names(session: Session) -> tuple[str, ...]:
    """The axes of every crossplot, and then the curves that colour them."""
    axes = []
    color_curves = []
    for plot in session.view.crossplots:
        axes += [plot.x, plot.y]
        if color_mode(session, plot) == "curve":
            color_curves.append(plot.color_curve)
    return (*axes, *color_curves)

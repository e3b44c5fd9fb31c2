"""Exporting class logs and crossplot samples."""

from pathlib import Path

from PyQt6.QtWidgets import QFileDialog, QWidget

from lithocube.base.errors import require
from lithocube.formats.atomic import check_targets
from lithocube.gui.exports.lane import inputs_to_export, start_export
from lithocube.gui.state.preferences import last_folder
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.file_choosers import choose_target
from lithocube.gui.widgets.messages import ask, tell
from lithocube.workflows.exports import logs
from lithocube.workflows.exports.cubes import protected


def export_logs(parent: QWidget, session: Session) -> None:
    wells, project, scheme = inputs_to_export(session).wells, session.snapshot(), session.scheme
    require(wells, "The project has no wells.", "Add a LAS file first.")
    if not (
        name := QFileDialog.getExistingDirectory(
            parent, "Folder for the class logs", str(last_folder())
        )
    ):
        return
    paths = logs.log_paths(wells, Path(name))
    check_targets(paths, protected(project, None), overwrite=True)
    existing = [path.name for path in paths if path.exists()]
    if not existing or ask(parent, f"Replace {', '.join(existing)}?", "Replace"):
        start_export(
            session,
            "Writing logs",
            lambda monitor: logs.export_logs(
                project, wells, scheme, Path(name), monitor, overwrite=True
            ),
            lambda result: tell(
                parent, "\n\n".join([f"Wrote {len(result[0])} LAS files in {name}.", *result[1]])
            ),
        )


def export_samples(parent: QWidget, session: Session) -> None:
    wells, project, scheme = inputs_to_export(session).wells, session.snapshot(), session.scheme
    require(
        session.shown().any(),
        "The crossplot shows no well samples.",
        "Add a well, or widen the filters.",
    )
    shown = [(well, session.shown()[session.samples.span(well)]) for well in wells]
    views = session.view.crossplots
    names = (
        *(n for view in views for n in (view.x, view.y)),
        *(v.color_curve for v in views if v.color == "curve"),
    )
    if path := choose_target(parent, "Export crossplot samples", "samples", {".csv": "CSV tables"}):
        start_export(
            session,
            "Writing samples",
            lambda monitor: logs.export_samples(project, shown, scheme, names, path, monitor),
            lambda _: session.notice.emit(f"Wrote {path}"),
        )

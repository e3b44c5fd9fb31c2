"""What the dialogs for both kinds of cube share: the file, and the part of the survey."""

from pathlib import Path

from PyQt6.QtWidgets import QLineEdit, QWidget

from lithocube.base.errors import require
from lithocube.base.values import replace, unique_name
from lithocube.engine.sampler import Sampler
from lithocube.formats.atomic import check_targets, safe_file_name
from lithocube.gui.exports.targets import may_replace
from lithocube.gui.state.preferences import last_folder
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.controls import row
from lithocube.gui.widgets.cuts import zone_options
from lithocube.gui.widgets.file_choosers import choose_target
from lithocube.gui.widgets.forms import Dialog, Field, OptionalForm
from lithocube.project.model import ExportLimits, Project
from lithocube.survey.grid import Z_UNIT, Axis, Grid
from lithocube.workflows.exports.cubes import cells_within_limits, protected
from lithocube.workflows.exports.side_files import Leftovers

DIALOG_SIZE = (560, 0)  # As high as its content.
_SEGY_KINDS = {".sgy": "SEG-Y", ".segy": "SEG-Y"}
_WHOLE_SURVEY = ExportLimits()


class CubeDialog(Dialog):
    """A subclass lays out `file_row` and `limits` among controls of its own."""

    def __init__(
        self, parent: QWidget, session: Session, title: str, grid: Grid, project_path: Path | None
    ) -> None:
        super().__init__(parent, title, "Export")
        self._window = parent  # For the last message: by then this dialog has gone.
        self._session = session
        self._project_path = project_path
        self._browsed_to: Path | None = None
        self.path = QLineEdit()
        self.file_row = row("File", (self.path, 1), button("Browse…", self._browse))

        saved = session.project.limits
        self.limits = OptionalForm(
            "Only a part of the survey",
            _limit_fields(session, grid),
            value=None if saved == _WHOLE_SURVEY else saved,
            default=saved,
            units=self.units,
        )

    def propose(self, name: str) -> None:
        """Fill in a file beside the project, or else the volumes, that is named like no input."""
        project = self._session.project
        neighbour = Path(self._project_path or project.volumes[0].path)
        input_names = [Path(source.path).stem for source in project.sources()]
        stem = unique_name(safe_file_name(name), input_names)
        self.path.setText(str(neighbour.parent / f"{stem}.sgy"))

    def _browse(self) -> None:
        stem = Path(self.path.text()).stem
        path = choose_target(self, self.windowTitle(), stem, _SEGY_KINDS)
        if path is not None:
            self._browsed_to = path
            self.path.setText(str(path))

    def _typed_path(self) -> Path:
        """The file in full, and with a SEG-Y suffix."""
        typed = Path(self.path.text().strip())
        require(typed.name, "The file has no name.", "Type one.")
        path = last_folder() / typed.expanduser()  # An absolute path drops the folder before it.
        if path.suffix.lower() in _SEGY_KINDS:
            return path
        return path.with_name(f"{path.name}.sgy")

    def _may_write(self, cube: Path, companions: list[Path]) -> bool:
        """Whether the user agrees to what would be replaced. Raises if that is an input."""
        files = [cube, *companions]
        inputs = protected(self._session.project, self._project_path)
        check_targets(files, inputs, overwrite=True)
        removed = Leftovers.beside(cube, files, inputs).removable
        chooser_has_asked = cube == self._browsed_to and cube.exists() and not removed
        return chooser_has_asked or may_replace(self, files, removed)

    def _project_with_limits(self) -> Project:
        return replace(self._session.committed, limits=self.limits.value() or _WHOLE_SURVEY)

    def _keep_settings(self, wanted: Project, sampler: Sampler) -> Project:
        """Commit `wanted`, unless its limits leave no trace. Returns the project to export."""
        cells_within_limits(sampler, wanted)
        self._session.apply("Change export settings", lambda _: wanted)
        return self._session.snapshot()


def _limit_fields(session: Session, grid: Grid) -> list[Field]:
    def extent(axis: Axis, unit: str = "") -> str:
        start, stop = (session.units.shown(end, unit) for end in (axis.start, axis.stop))
        return f"{start:g} to {stop:g}"

    z_unit = Z_UNIT[grid.domain]
    return [
        Field("zone", "Zone", zone_options(session, "everywhere"), "Outside the zone is no data"),
        Field("inlines", f"Inlines ({extent(grid.inlines)})", tuple, blank="all"),
        Field("crosslines", f"Crosslines ({extent(grid.crosslines)})", tuple, blank="all"),
        Field("z", f"z, {extent(grid.z, z_unit)}", tuple, blank="all", unit=z_unit),
    ]

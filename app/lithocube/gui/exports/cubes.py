"""Exporting lithology and attribute cubes in the background."""

from collections import Counter
from functools import partial
from pathlib import Path

from PyQt6.QtWidgets import QCheckBox, QMessageBox, QWidget

from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import Monitor
from lithocube.base.values import replace, unique_name
from lithocube.engine.sampler import Sampler
from lithocube.formats.segy.companions import ALUT_RANGE
from lithocube.formats.segy.content import CLASSES
from lithocube.formats.segy.volume import VolumeFile
from lithocube.gui.exports.cube_dialog import DIALOG_SIZE, CubeDialog
from lithocube.gui.exports.lane import inputs_to_export, start_export
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.forms import Field, Form, warning_label
from lithocube.gui.widgets.labels import menu_text, plain_label
from lithocube.gui.widgets.messages import tell
from lithocube.project.model import Project
from lithocube.schemes.legend import full_legend
from lithocube.workflows.exports import cubes
from lithocube.workflows.exports.side_files import companions

_SAMPLE_FORMATS = [
    ("int8", "1-byte integer: smallest; OpendTect reads it"),
    ("float32", "4-byte float: every program reads it"),
]
_MOST_SHARES_LISTED = 10


def export_cube(parent: QWidget, session: Session, project_path: Path | None) -> None:
    """Open the dialog that classifies the volumes by the active scheme into a SEG-Y file."""
    _LithologyDialog(parent, session, project_path)


def export_attribute(parent: QWidget, session: Session, project_path: Path | None) -> None:
    """Open the dialog that writes a supplied or derived attribute to a SEG-Y file."""
    _AttributeDialog(parent, session, project_path)


class _LithologyDialog(CubeDialog):
    def __init__(self, parent: QWidget, session: Session, project_path: Path | None) -> None:
        inputs = inputs_to_export(session)
        scheme = session.scheme
        # This raises, saying what the volumes lack, before there is a dialog.
        sampler = Sampler(inputs.seismic, scheme.attributes(), scheme.zones())
        super().__init__(parent, session, "Export lithology cube", sampler.grid, project_path)
        self._inputs = inputs
        self._scheme = scheme
        self.propose("lithology")

        self._format = Form([Field("sample_format", "Samples", _SAMPLE_FORMATS)], session.project)
        self._products = {
            name: QCheckBox(menu_text(f"Also write: {label}"))
            for name, label in scheme.products(session.project.classes).items()
        }
        size = f"{sampler.primary.layout.traces:,} traces of {sampler.grid.z.count:,} samples"
        volume = Path(sampler.primary.source.path).name
        notes = [plain_label(f"Scheme '{scheme.name}', on the {size} of {volume}.", wrap=True)]
        if sampler.warnings:
            notes.append(warning_label("\n".join(sampler.warnings)))
        controls = [self._format, *self._products.values(), self.limits]
        self.present(self._export, *notes, self.file_row, *controls, None, size=DIALOG_SIZE)

    def _export(self) -> bool:
        """Start the export. False, which keeps the dialog open, if the user keeps an old file."""
        session = self._session
        # A fit that was running when the dialog opened may have added a scheme since.
        require(
            session.scheme == self._scheme,
            "The active scheme has changed.",
            "Cancel, and export again.",
        )
        products = [name for name, box in self._products.items() if box.isChecked()]
        path = self._typed_path()
        if not self._may_write(path, companions(path, products)):
            return False

        sample_format = self._format.value().sample_format
        wanted = replace(self._project_with_limits(), sample_format=sample_format)
        sampler = cubes.scheme_sampler(self._inputs, wanted, self._scheme)
        project = self._keep_settings(wanted, sampler)
        project_path = self._project_path

        def write(monitor: Monitor) -> cubes.CubeResult:
            return cubes.export_classes(
                project, path, monitor, products=products, overwrite=True, project_path=project_path
            )

        announce = partial(
            _announce_lithology, self._window, session, session.projects_opened, project
        )
        start_export(session, "Classifying", write, announce, opens_its_inputs=True)
        return True


def _announce_lithology(
    parent: QWidget, session: Session, opening: int, project: Project, result: cubes.CubeResult
) -> None:
    """`opening` is the session's `projects_opened` when the export began."""
    cube = result.files[0]
    lowest, highest = ALUT_RANGE
    paragraphs = [
        f"Wrote {cube} in {result.seconds:.1f} s.",
        _class_shares(project, result.counts),
        f"Give the .alut colour table beside it the value range {lowest} to {highest}.",
        *result.warnings,
    ]
    box = tell(parent, "\n\n".join(paragraphs), warning=bool(result.warnings))
    if opening != session.projects_opened:  # The cube does not belong in another project.
        return
    show = box.addButton("Show as a volume", QMessageBox.ButtonRole.ActionRole)
    assert show is not None
    show.clicked.connect(lambda: _show_as_volume(session, cube))
    session.opened.connect(show.hide)


def _class_shares(project: Project, counts: dict[int, int]) -> str:
    """A line for each of the commonest codes."""
    legend = full_legend(project.scheme().legend(project.classes))
    names = {item.code: item.name for item in legend}
    total = sum(counts.values())
    commonest = Counter(counts).most_common(_MOST_SHARES_LISTED)
    return "\n".join(f"{names[code]}: {count / total:.1%}" for code, count in commonest)


def _show_as_volume(session: Session, cube: Path) -> None:
    name = unique_name(CLASSES, (volume.name for volume in session.project.volumes))
    added = VolumeFile(str(cube), attribute=name)
    session.edit("Add volume", lambda project: replace(project, volumes=(*project.volumes, added)))
    session.set_part("section", attribute=name)


class _AttributeDialog(CubeDialog):
    def __init__(self, parent: QWidget, session: Session, project_path: Path | None) -> None:
        seismic = inputs_to_export(session).seismic
        if seismic.grid is None:
            raise LithocubeError("The project has no volume.", "Add SEG-Y files first.")
        super().__init__(parent, session, "Export attribute cube", seismic.grid, project_path)
        self._seismic = seismic

        options = [(name, session.label(name, unit=True)) for name in seismic.attributes()]
        self._form = Form[None]([Field("attribute", "Attribute", options)])
        self._form.edited.connect(self._propose_file)
        self._propose_file()
        self.present(self._export, self._form, self.file_row, self.limits, None, size=DIALOG_SIZE)

    def _attribute(self) -> str:
        return str(self._form.chooser("attribute").current())

    def _propose_file(self) -> None:
        self.propose(self._attribute())

    def _export(self) -> bool:
        """Start the export. False, which keeps the dialog open, if the user keeps an old file."""
        name = self._attribute()
        path = self._typed_path()
        if not self._may_write(path, companions=[]):
            return False

        wanted = self._project_with_limits()
        sampler = Sampler(self._seismic, [name], [wanted.limits.zone], wanted.limits.z)
        project = self._keep_settings(wanted, sampler)
        project_path = self._project_path

        def write(monitor: Monitor) -> cubes.CubeResult:
            return cubes.export_attribute(
                project, name, path, monitor, overwrite=True, project_path=project_path
            )

        announce = partial(_announce_attribute, self._window, path)
        start_export(self._session, "Writing the cube", write, announce, opens_its_inputs=True)
        return True


def _announce_attribute(parent: QWidget, path: Path, result: cubes.CubeResult) -> None:
    tell(parent, "\n\n".join([f"Wrote {path}. No data is 1e30.", *result.warnings]))

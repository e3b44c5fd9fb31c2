"""Exporting lithology and attribute cubes in the background."""

from collections.abc import Callable
from pathlib import Path

from PyQt6.QtWidgets import QCheckBox, QLineEdit, QMessageBox, QWidget

from lithocube.base.errors import require
from lithocube.base.values import replace, unique_name
from lithocube.engine.sampler import Sampler
from lithocube.formats.atomic import check_targets, safe_file_name
from lithocube.formats.segy.companions import ALUT_RANGE
from lithocube.formats.segy.content import CLASSES
from lithocube.formats.segy.volume import VolumeFile
from lithocube.gui.exports.lane import inputs_to_export, start_export
from lithocube.gui.state.preferences import last_folder
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.controls import row
from lithocube.gui.widgets.cuts import zone_options
from lithocube.gui.widgets.file_choosers import choose_target
from lithocube.gui.widgets.forms import Dialog, Field, Form, OptionalForm, warning_label
from lithocube.gui.widgets.labels import menu_text, plain_label
from lithocube.gui.widgets.messages import ask, tell
from lithocube.project.model import ExportLimits, Project
from lithocube.schemes.legend import full_legend
from lithocube.survey.grid import Z_UNIT, Grid
from lithocube.workflows.exports import cubes

_FORMATS = [
    ("int8", "1-byte integer: smallest; OpendTect reads it"),
    ("float32", "4-byte float: every program reads it"),
]
_SEGY = {".sgy": "SEG-Y", ".segy": "SEG-Y"}


class _CubeDialog(Dialog):
    """The file and the limits, which both kinds of cube share."""

    def __init__(
        self, parent: QWidget, session: Session, title: str, grid: Grid, project_path: Path | None
    ) -> None:
        super().__init__(parent, title, "Export")
        self._session, self._project_path = session, project_path
        self.path = QLineEdit()
        self.file_row = row("File", (self.path, 1), button("Browse…", self._browse))
        self._confirmed: Path | None = None
        fields = [
            Field(
                "zone", "Zone", zone_options(session, "everywhere"), "Outside the zone is no data"
            ),
            Field(
                "inlines",
                f"Inlines ({grid.inlines.start:g} to {grid.inlines.stop:g})",
                tuple,
                blank="all",
            ),
            Field(
                "crosslines",
                f"Crosslines ({grid.crosslines.start:g} to {grid.crosslines.stop:g})",
                tuple,
                blank="all",
            ),
            Field(
                "z",
                f"z ({grid.z.start:g} to {grid.z.stop:g} {Z_UNIT[grid.domain]})",
                tuple,
                blank="all",
            ),
        ]
        limits = session.project.limits
        self.limits = OptionalForm(
            "Only a part of the survey",
            fields,
            None if limits == ExportLimits() else limits,
            limits,
        )

    def propose(self, name: str) -> None:
        folder = Path(self._project_path or self._session.project.volumes[0].path).parent
        inputs = [Path(source.path).stem for source in self._session.project.sources()]
        self.path.setText(str(folder / f"{unique_name(safe_file_name(name), inputs)}.sgy"))

    def _browse(self) -> None:
        if path := choose_target(self, self.windowTitle(), Path(self.path.text()).stem, _SEGY):
            self._confirmed = path
            self.path.setText(str(path))

    def target(self, beside: Callable[[Path], list[Path]]) -> Path | None:
        """The file to write, once the user has agreed to what it replaces."""
        require(Path(self.path.text().strip()).name, "The file has no name.", "Type one.")
        path = last_folder() / Path(self.path.text().strip()).expanduser()
        path = path if path.suffix.lower() in _SEGY else path.with_name(f"{path.name}.sgy")
        files = [path, *beside(path)]
        check_targets(
            files, cubes.protected(self._session.project, self._project_path), overwrite=True
        )
        existing = [file.name for file in files if file.exists()]
        agreed = (
            not existing
            or (path == self._confirmed and path.exists())
            or ask(self, f"Replace {', '.join(existing)}?", "Replace")
        )
        return path if agreed else None

    def keep_settings(self, check: Callable[[Project], Sampler], **fields: object) -> Project:
        """Keep the choices, if an export with them can start; return the project's snapshot."""
        fields["limits"] = self.limits.value() or ExportLimits()
        wanted = replace(self._session.committed, **fields)
        cubes.cells_within_limits(check(wanted), wanted)
        self._session.apply("Change export settings", lambda _: wanted)
        return self._session.snapshot()


def export_cube(parent: QWidget, session: Session, project_path: Path | None) -> None:
    inputs, scheme = inputs_to_export(session), session.scheme
    sampler = Sampler(inputs.seismic, scheme.attributes(), scheme.zones())  # Says what is lacking.
    dialog = _CubeDialog(parent, session, "Export lithology cube", sampler.grid, project_path)
    dialog.propose("lithology")
    form = Form([Field("sample_format", "Samples", _FORMATS)], session.project)
    products = {
        name: QCheckBox(menu_text(f"Also write: {label}"))
        for name, label in scheme.products(session.project.classes).items()
    }
    size = f"{sampler.primary.layout.traces:,} traces of {sampler.grid.z.count:,} samples"
    summary = plain_label(
        f"Scheme '{scheme.name}', on the {size} of {Path(sampler.primary.source.path).name}.",
        wrap=True,
    )

    def apply() -> bool:
        # A fit that was running when the dialog opened may have added a scheme since.
        require(
            session.scheme == scheme, "The active scheme has changed.", "Cancel, and export again."
        )
        chosen = [name for name, box in products.items() if box.isChecked()]
        if (path := dialog.target(lambda cube: cubes.companions(cube, chosen))) is None:
            return False
        project = dialog.keep_settings(
            lambda wanted: cubes.scheme_sampler(inputs, wanted, scheme), **form.fields()
        )
        start_export(
            session,
            "Classifying",
            lambda monitor: cubes.export_classes(
                project, path, monitor, products=chosen, overwrite=True, project_path=project_path
            ),
            lambda result: _finished(parent, session, project, result),
        )
        return True

    warnings = [warning_label("\n".join(sampler.warnings))] if sampler.warnings else []
    dialog.present(
        apply,
        summary,
        *warnings,
        dialog.file_row,
        form,
        *products.values(),
        dialog.limits,
        None,
        size=(560, 0),
    )


def _finished(
    parent: QWidget, session: Session, project: Project, result: cubes.CubeResult
) -> None:
    names = {item.code: item.name for item in full_legend(project.scheme().legend(project.classes))}
    total, largest = (
        sum(result.counts.values()),
        sorted(result.counts.items(), key=lambda pair: -pair[1])[:10],
    )
    shares = "\n".join(f"{names[code]}: {count / total:.1%}" for code, count in largest)
    table = (
        f"Give the .alut colour table beside it the value range {ALUT_RANGE[0]} to {ALUT_RANGE[1]}."
    )
    box = tell(
        parent,
        "\n\n".join(
            [f"Wrote {result.files[0]} in {result.seconds:.1f} s.", shares, table, *result.warnings]
        ),
        bool(result.warnings),
    )

    def show_volume() -> None:
        name = unique_name(CLASSES, (volume.name for volume in session.project.volumes))
        volume = VolumeFile(str(result.files[0]), attribute=name)
        session.edit("Add volume", lambda p: replace(p, volumes=(*p.volumes, volume)))
        session.set_part("section", attribute=name)

    if item := box.addButton("Show as a volume", QMessageBox.ButtonRole.ActionRole):
        item.clicked.connect(show_volume)


def export_attribute(parent: QWidget, session: Session, project_path: Path | None) -> None:
    seismic = inputs_to_export(session).seismic
    require(seismic.grid, "The project has no volume.", "Add SEG-Y files first.")
    assert seismic.grid is not None
    dialog = _CubeDialog(parent, session, "Export attribute cube", seismic.grid, project_path)
    options = [(name, session.label(name, unit=True)) for name in seismic.attributes()]
    form = Form([Field("attribute", "Attribute", options)])
    attribute = form.editors["attribute"]
    attribute.chosen.connect(dialog.propose)
    dialog.propose(attribute.value())

    def apply() -> bool:
        name = attribute.value()
        if (path := dialog.target(lambda _: [])) is None:
            return False
        project = dialog.keep_settings(
            lambda p: Sampler(seismic, [name], [p.limits.zone], p.limits.z)
        )
        start_export(
            session,
            "Writing the cube",
            lambda monitor: cubes.export_attribute(
                project, name, path, monitor, overwrite=True, project_path=project_path
            ),
            lambda result: tell(
                parent, "\n\n".join([f"Wrote {path}. No data is 1e30.", *result.warnings])
            ),
        )
        return True

    dialog.present(apply, form, dialog.file_row, dialog.limits, None, size=(560, 0))

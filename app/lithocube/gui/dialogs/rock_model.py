"""Editing the minerals, fluids and frame that the guides and fluid substitution assume."""

from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import same
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.rockphysics.rocks import FLUIDS, Material

_MATERIALS = ("quartz", "calcite", "dolomite", "clay", *FLUIDS)
_COLUMNS = (
    Field("bulk", "Bulk (GPa)"),
    Field("density", "Density (g/cm³)"),
    Field("shear", "Shear (GPa)"),
)
_FIELDS = (
    Field("clay_content", "Clay in the trends (%)", scale=100),
    Field("hydrocarbon", "Dashed trends hold", same("gas", "oil")),
    Field(
        "frame",
        "Dry frame",
        [("stiff", "Stiff sand"), ("soft", "Soft sand"), ("critical", "Critical porosity")],
    ),
    Field("critical_porosity", "Critical porosity (%)", scale=100),
    Field("coordination", "Contacts a grain"),
    Field("pressure_mpa", "Effective pressure (MPa)"),
)


def edit_rock_model(parent: QWidget, session: Session) -> None:
    model = session.project.rock_model
    rows = [
        [getattr(getattr(model, name), field.name) for field in _COLUMNS] for name in _MATERIALS
    ]
    materials, form = RowsEditor(_COLUMNS, rows, fixed=True), Form(_FIELDS, model)
    materials.table.setVerticalHeaderLabels([name.capitalize() for name in _MATERIALS])
    materials.table.down.show()
    materials.table.fit_height()

    def apply() -> None:
        typed = materials.rows()
        require(len(typed) == len(_MATERIALS), "Every material needs its moduli and density.")
        changed = replace(
            form.value(), **{n: Material(*row) for n, row in zip(_MATERIALS, typed, strict=True)}
        )
        session.apply("Change rock model", lambda project: replace(project, rock_model=changed))

    Dialog(parent, "Minerals, fluids and clay").present(apply, materials, form, None, size=(460, 0))

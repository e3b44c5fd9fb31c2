"""Editing the minerals, fluids and frame that the guides and fluid substitution assume."""

from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import same
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.rockphysics.rocks import Material, RockModel

_MATERIAL_COLUMNS = (
    Field("bulk", "Bulk (GPa)"),
    Field("density", "Density (g/cm³)"),
    Field("shear", "Shear (GPa)"),
)
_FRAMES = [("stiff", "Stiff sand"), ("soft", "Soft sand"), ("critical", "Critical porosity")]
_FIELDS = (
    Field("clay_content", "Clay in the trends (%)", scale=100),
    Field("hydrocarbon", "Dashed trends hold", same("gas", "oil")),
    Field("frame", "Dry frame", _FRAMES),
    Field("critical_porosity", "Critical porosity (%)", scale=100),
    Field("coordination", "Contacts a grain"),
    Field("pressure_mpa", "Effective pressure (MPa)"),
)


def edit_rock_model(parent: QWidget, session: Session) -> None:
    model = session.project.rock_model
    materials = _MaterialsTable(model)
    form = Form(_FIELDS, model)

    def apply() -> None:
        changed = replace(form.value(), **materials.by_name())
        session.apply("Change rock model", lambda project: replace(project, rock_model=changed))

    dialog = Dialog(parent, "Minerals, fluids and clay")
    dialog.present(apply, materials, form, None, size=(460, 0))


class _MaterialsTable(RowsEditor[float, float, float]):
    """A row for each mineral and fluid."""

    def __init__(self, model: RockModel) -> None:
        materials = {
            "quartz": model.quartz,
            "calcite": model.calcite,
            "dolomite": model.dolomite,
            "clay": model.clay,
            "brine": model.brine,
            "oil": model.oil,
            "gas": model.gas,
        }
        rows = [(item.bulk, item.density, item.shear) for item in materials.values()]
        super().__init__(_MATERIAL_COLUMNS, rows, fixed=True)
        self._names = list(materials)
        self.table.setVerticalHeaderLabels([name.capitalize() for name in self._names])
        self.table.down.show()
        self.table.fit_height()

    def by_name(self) -> dict[str, Material]:
        """The materials as typed, under the names of the rock model's fields."""
        rows = self.rows()
        require(len(rows) == len(self._names), "Every material needs its moduli and density.")
        return {
            name: Material(bulk=bulk, density=density, shear=shear)
            for name, (bulk, density, shear) in zip(self._names, rows, strict=True)
        }

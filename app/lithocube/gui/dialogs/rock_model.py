"""Editing the minerals, fluids and frame that the guides and fluid substitution assume."""

from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import column, holder, row, same
from lithocube.gui.widgets.forms import Dialog, Field, Form, OptionalForm
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.rockphysics.pore_fluids import FluidConditions
from lithocube.rockphysics.rocks import FLUIDS, Material, RockModel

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
_CONDITIONS = (
    Field("pressure_mpa", "Pore pressure (MPa)"),
    Field("temperature_c", "Temperature (°C)"),
    Field("salinity_ppm", "Salinity (ppm)", tip="Sodium chloride, by weight"),
    Field("oil_api", "Oil gravity (°API)"),
    Field("gas_oil_ratio", "Gas-oil ratio (l/l)", tip="0 for dead oil; scf/bbl divided by 5.615"),
    Field("gas_gravity", "Gas gravity (air is 1)"),
)


def edit_rock_model(parent: QWidget, session: Session) -> None:
    model = session.project.rock_model
    materials = _MaterialsTable(model)
    form = Form(_FIELDS, model)
    conditions = _ConditionsForm(model)
    conditions.toggled.connect(materials.hide_fluids)
    materials.hide_fluids(conditions.isChecked())

    def apply() -> None:
        changed = replace(form.value(), conditions=conditions.value(), **materials.by_name())
        session.apply("Change rock model", lambda project: replace(project, rock_model=changed))

    rock = column(materials, form, None)
    dialog = Dialog(parent, "Minerals, fluids and clay")
    dialog.present(apply, row((holder(rock), 5), (conditions, 4)), size=(820, 0))


class _ConditionsForm(OptionalForm[FluidConditions]):
    """Below the conditions are the fluids that they give, or why they give none."""

    def __init__(self, model: RockModel) -> None:
        outcome = plain_label(wrap=True)
        title = "Fluids from conditions (Batzle and Wang)"
        super().__init__(title, _CONDITIONS, model.conditions, FluidConditions(), outcome, None)
        self._outcome = outcome
        self.form.edited.connect(self._show_fluids)
        self._show_fluids()

    def _show_fluids(self) -> None:
        try:
            model = RockModel(conditions=self.form.value())
        except LithocubeError as error:
            self._outcome.setText(str(error))
            return
        lines = []
        for name in FLUIDS:
            fluid = model.fluid(name)
            lines.append(f"{name.capitalize()}: {fluid.bulk:.3g} GPa, {fluid.density:.3f} g/cm³")
        self._outcome.setText("\n".join(lines))


class _MaterialsTable(RowsEditor[float, float, float]):
    """A row for each mineral and fluid."""

    def __init__(self, model: RockModel) -> None:
        materials = model.minerals() | {"brine": model.brine, "oil": model.oil, "gas": model.gas}
        rows = [(item.bulk, item.density, item.shear) for item in materials.values()]
        super().__init__(_MATERIAL_COLUMNS, rows, fixed=True)
        self._names = list(materials)
        self.table.setVerticalHeaderLabels([name.capitalize() for name in self._names])
        self.table.down.show()
        self.table.fit_height()

    def hide_fluids(self, hidden: bool) -> None:
        """What was typed for them is kept, but is not in use while conditions give them."""
        for name in FLUIDS:
            self.table.setRowHidden(self._names.index(name), hidden)

    def by_name(self) -> dict[str, Material]:
        """The materials as typed, under the names of the rock model's fields."""
        rows = self.rows()
        require(len(rows) == len(self._names), "Every material needs its moduli and density.")
        return {
            name: Material(bulk=bulk, density=density, shear=shear)
            for name, (bulk, density, shear) in zip(self._names, rows, strict=True)
        }

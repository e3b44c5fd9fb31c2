"""Settings of the grid scheme."""

from functools import partial

from lithocube.gui.schemes.page import Page, PageHost
from lithocube.gui.widgets.attribute_list import attribute_entries
from lithocube.gui.widgets.controls import column, row
from lithocube.gui.widgets.forms import Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.search_list import Searchable
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import FEET
from lithocube.schemes.grid.scheme import GridScheme

_OUTPUT = Field("output", "Codes", [("cells", "Cell numbers"), ("classes", "Painted classes")])
_HINT = "Right-click a cell on the crossplot to paint it into a class."


class GridPage(Page[GridScheme]):
    def __init__(self, host: PageHost) -> None:
        super().__init__(host, GridScheme)
        self._tens = self._axis_form("x", "Tens")
        self._units = self._axis_form("y", "Units")
        full_range = self.fit_button(
            "Full range",
            "Limits from every sample of the data",
            partial(GridScheme.fitted, clip_percent=0),
        )
        percentiles = self.fit_button(
            "1% to 99%",
            "Limits from percentiles of the data",
            partial(GridScheme.fitted, clip_percent=1),
        )
        output = self.form([_OUTPUT])
        limits = row(full_range, percentiles)
        hint = plain_label(_HINT, wrap=True)
        axes = (self._tens, self._units)
        self.setLayout(column(output, limits, self.fits_note(), *axes, hint, None, margin=4))

    def show_scheme(self) -> None:
        """An axis's limits are in the unit of its attribute."""
        for form, axis in ((self._tens, self.scheme.x), (self._units, self.scheme.y)):
            unit = describe(axis.attribute).unit
            for end in ("min", "max"):
                form.set_unit(end, unit if FEET.converts(unit) else "")
            form.show_value(axis)

    def _axis_form(self, axis: str, digit: str) -> Form[object]:
        """`digit` is the one that this axis gives of a cell's number."""
        attributes = Searchable(attribute_entries(self.session, volumes=True))
        fields = [
            Field("attribute", digit, attributes),
            Field("min", "From"),
            Field("max", "To"),
            Field("bins", "Bins", int),
        ]
        return self.form(fields, part=axis)

"""Settings of the grid scheme."""

from functools import partial

from PyQt6.QtWidgets import QWidget

from lithocube.gui.schemes.page import Page, PageHost
from lithocube.gui.widgets.controls import column, row
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.labels import plain_label
from lithocube.schemes.grid.scheme import GridScheme

_OUTPUT = Field("output", "Codes", [("cells", "Cell numbers"), ("classes", "Painted classes")])
_HINT = "Right-click a cell on the crossplot to paint it into a class."


class GridPage(Page[GridScheme]):
    def __init__(self, host: PageHost) -> None:
        super().__init__(host, GridScheme)
        tens = self._axis_form("x", "Tens")
        units = self._axis_form("y", "Units")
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
        self.setLayout(column(output, limits, self.fits_note(), tens, units, hint, None, margin=4))

    def _axis_form(self, axis: str, digit: str) -> QWidget:
        """`digit` is the one that this axis gives of a cell's number."""
        names = dict.fromkeys((*self.session.samples.names(), *self.feed.attributes()))
        attributes = [(name, self.session.label(name)) for name in names]
        fields = [
            Field("attribute", digit, attributes),
            Field("min", "From"),
            Field("max", "To"),
            Field("bins", "Bins", int),
        ]
        return self.form(fields, part=axis)

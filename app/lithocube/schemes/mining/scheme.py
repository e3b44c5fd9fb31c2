"""Data mining's scheme: its rules, and the ways in which they are taken from data."""

from collections.abc import Sequence
from contextlib import suppress
from typing import ClassVar, Self

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.lines import fit_line
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.fit_steps import Drawn, Step, draw_typical, with_pay_of_wells
from lithocube.schemes.mining.calibration import calibrate_to_wells
from lithocube.schemes.mining.rules import STEEPEST_SLOPE, MiningRules
from lithocube.schemes.mining.spread import with_missing_cuts

_ABSOLUTE = ("ip", "is")


class MiningScheme(MiningRules, frozen=True, tag="mining"):
    """Cut-offs left out are taken from the data when the project is opened."""

    completes_from_wells: ClassVar[bool] = True

    @property
    def is_complete(self) -> bool:
        return None not in (self.reservoir_cut, self.porosity_cuts, self.fluid_cuts)

    def completed(self, data: FitData) -> Self:
        if self.reservoir_cut is not None and self.fluid_cuts is not None:
            return replace(self, porosity_cuts=self.cuts.porosity)
        drawn = _draw_with_impedances(data, self.attributes())
        return with_missing_cuts(self, drawn.values, drawn.of_pay).with_fit(drawn.record)

    def fitted(self, data: FitData) -> Self:
        drawn = _draw_with_impedances(data, self.attributes())
        return self.with_cuts_from(drawn.values, drawn.of_pay).with_fit(drawn.record)

    def with_cuts_from(self, values: Arrays, of_pay: Arrays | None = None) -> Self:
        """From the samples' own spread, for when there are no labels. Ip and Is help, if given."""
        blank = replace(self, reservoir_cut=None, porosity_cuts=None, fluid_cuts=None)
        return with_missing_cuts(blank, values, of_pay)

    def with_slope_fitted(self, data: FitData) -> Self:
        """The slope of the samples' first principal axis."""
        values, record, _ = draw_typical(data, ("relative_ip", "relative_is"), "slope")
        line = fit_line(values["relative_ip"], values["relative_is"], orthogonal=True)
        require(
            0 < line.slope < STEEPEST_SLOPE,
            "Relative Is does not rise with relative Ip in these samples, so they give no slope.",
            "Use a published slope.",
        )
        return replace(self, slope=line.slope).with_fit(record)

    def fitted_again(self, step: Step, data: FitData) -> Self:
        if step == "slope":
            return self.with_slope_fitted(data)
        if step == "calibration":
            return calibrate_to_wells(self, data, self.classes_by_meaning())
        return self.fitted(data)

    def classes_by_meaning(self) -> dict[str, list[int]]:
        classes: dict[str, list[int]] = {}
        for code, meaning in self.meanings:
            classes.setdefault(meaning, []).append(code)
        return classes

    def recoded(self, old: int, new: int | None) -> Self:
        moved = ((new if code == old else code, meaning) for code, meaning in self.meanings)
        kept = tuple((code, meaning) for code, meaning in moved if code is not None)
        return replace(self, meanings=kept)


def _draw_with_impedances(data: FitData, names: Sequence[str]) -> Drawn:
    """With Ip and Is too, unless that means wells in place of volumes that are only relative."""
    drawn = draw_typical(data, names, "cut-offs")
    with suppress(LithocubeError):
        richer = draw_typical(data, (*names, *_ABSOLUTE), "cut-offs")
        if richer.record == drawn.record:
            return with_pay_of_wells(richer, data)
    return drawn

"""Schemes that remember which samples gave them their settings, and can be fitted again."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, Self

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.base.values import Value, replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.background import (
    FEWEST_SAMPLES,
    above_wet_sand,
    pay_where_known,
    stands_out,
)
from lithocube.rockphysics.lines import finite_pairs
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.scheme import Scheme

Step = Literal["limits", "background", "slope", "cut-offs", "calibration"]
_SOURCES = {
    "volumes": "the volumes",
    "logs": "the logs",
    "upscaled": "the upscaled logs",
    "seismic": "the volumes along the wells",
    "pay": "the volumes, and what they show of the wells' pay",
}
_IMPEDANCES = ("ip", "is")


class FitStep(Value, frozen=True):
    """What was fitted, and to which samples."""

    step: Step
    source: Literal["volumes", "logs", "upscaled", "seismic", "pay"]
    zone: str | None = None
    wells: tuple[str, ...] = ()

    def in_words(self) -> str:
        wells = ""
        if self.wells and self.source in ("logs", "upscaled"):
            wells = f" of {', '.join(self.wells)}"
        elif self.wells and self.source in ("seismic", "pay"):
            wells = f" ({', '.join(self.wells)})"
        where = "with no zone filter" if self.zone is None else f"in zone '{self.zone}'"
        return f"{self.step.capitalize()} from {_SOURCES[self.source]}{wells}, {where}."


class Drawn(NamedTuple):
    values: Arrays
    record: FitStep
    of_pay: Arrays | None = None  # The volumes' values where the wells' logs show pay.


def draw_typical(data: FitData, names: Sequence[str], step: Step) -> Drawn:
    """Typical samples, and whether it was the volumes or the wells that gave them."""
    values = data.typical(names)
    from_volumes = Drawn(values, FitStep(step, "volumes", data.zone))
    try:
        logs = data.labelled(names)
    except LithocubeError:  # There are no wells, or none in the zone.
        return from_volumes
    logged = logs.samples.values
    if all(np.array_equal(values[name], logged[name], equal_nan=True) for name in names):
        return Drawn(values, FitStep(step, "logs", data.zone, logs.wells_with_data))
    return from_volumes


def with_pay_of_wells(drawn: Drawn, data: FitData) -> Drawn:
    """An inversion damps pay until it may not be evident in the volumes, as it still is in logs.

    The wells count only if the volumes do show their pay, which they may not where a tie is poor.
    """
    if drawn.record.source != "volumes" or not set(_IMPEDANCES) <= drawn.values.keys():
        return drawn
    try:
        logged = data.labelled(_IMPEDANCES)
        along_wells = data.labelled(tuple(drawn.values), "seismic")
    except LithocubeError:  # There are no wells, or none in the zone.
        return drawn

    logs = logged.samples.values
    seen = along_wells.samples.values
    is_pay = pay_where_known(logs["ip"], logs["is"])
    is_pay &= np.all([np.isfinite(each) for each in seen.values()], axis=0)
    of_pay = {name: values[is_pay] for name, values in seen.items()}
    everywhere = above_wet_sand(*finite_pairs(drawn.values["ip"], drawn.values["is"]))
    if min(of_pay["ip"].size, everywhere.size) < FEWEST_SAMPLES:
        return drawn
    if not stands_out(above_wet_sand(of_pay["ip"], of_pay["is"]), everywhere):
        return drawn
    wells = tuple(name for name in logged.wells_with_data if name in along_wells.wells_with_data)
    return Drawn(drawn.values, replace(drawn.record, source="pay", wells=wells), of_pay)


class RecordsFits(Scheme, frozen=True, kw_only=True):
    """`fits` are in the order in which they were made. They outlive later edits by hand."""

    fits: tuple[FitStep, ...] = ()

    def with_fit(self, record: FitStep, *outdated: Step) -> Self:
        """It takes the place of the last fit of its step, and of those that it has `outdated`."""
        kept = [fit for fit in self.fits if fit.step not in (record.step, *outdated)]
        return replace(self, fits=(*kept, record))

    def fitted_again(self, step: Step, data: FitData) -> Self:
        return self.fitted(data)

    @property
    def was_fitted(self) -> bool:
        return any(fit.source != "volumes" for fit in self.fits)

    def refitted(self, data: FitData) -> Self:
        scheme = self
        if self.was_fitted:
            for fit in self.fits:
                scheme = scheme.fitted_again(fit.step, data.within(fit.zone))
        return scheme

    def saw(self, well: str) -> bool:
        return any(well in fit.wells for fit in self.fits)

    def with_zone_renamed(self, old: str, new: str) -> Self:
        fits = tuple(replace(fit, zone=new) if fit.zone == old else fit for fit in self.fits)
        return replace(self, fits=fits)

    def with_wells_renamed(self, new_names: Mapping[str, str]) -> Self:
        def renamed(fit: FitStep) -> FitStep:
            return replace(fit, wells=tuple(new_names.get(well, well) for well in fit.wells))

        return replace(self, fits=tuple(map(renamed, self.fits)))

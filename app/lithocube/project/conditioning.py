"""How a well's logs are conditioned, and where its labels come from. Lengths are metres."""

from typing import Literal

from lithocube.base.errors import require
from lithocube.base.values import Value, replace
from lithocube.rockphysics.empirical import MUDROCK_LINE, Rock, ShaleIndex
from lithocube.rockphysics.rocks import FluidName
from lithocube.schemes.codes import OfClass, recoded_items

_LONGEST_MEDIAN = 50
_LONGEST_BACKUS = 500


class Cut(Value, frozen=True):
    """Holds where `minimum` <= curve <= `maximum`; an end left out is open."""

    curve: str
    minimum: float | None = None
    maximum: float | None = None

    def __post_init__(self) -> None:
        require(
            self.minimum is None or self.maximum is None or self.minimum <= self.maximum,
            f"The minimum of the cut-off on '{self.curve}' is above its maximum.",
        )


class ShaleVolume(Value, frozen=True):
    """Gamma-ray ends left out are the well's 5th and 95th percentiles."""

    method: ShaleIndex = "linear"
    clean: float | None = None
    shale: float | None = None

    def __post_init__(self) -> None:
        require(
            self.clean is None or self.shale is None or self.clean < self.shale,
            "The shale gamma ray must be above the clean gamma ray.",
        )


class ShearPrediction(Value, frozen=True):
    """Fills only samples without measured shear. The trend is Vs = slope × Vp + intercept, m/s."""

    method: Literal["greenberg-castagna", "mudrock", "trend"] = "greenberg-castagna"
    rock: Rock = "sandstone"
    mix_with_shale: bool = True
    slope: float = MUDROCK_LINE.slope
    intercept: float = MUDROCK_LINE.intercept
    fitted_to: tuple[str, ...] = ()  # The wells that gave the trend; none if it was typed.
    fitted_in: str | None = None  # The zone filter under which they did.

    def __post_init__(self) -> None:
        require(0 < self.slope < 2, "The slope of Vs on Vp must be above 0 and below 2.")


class DensityPrediction(Value, frozen=True):
    rock: Literal["by shale volume", "shale", "sandstone"] = "by shale volume"


class ZoneFluid(Value, frozen=True):
    """What fills the pores of a zone, apart from its water."""

    zone: str
    fluid: FluidName


class FluidSubstitution(Value, frozen=True):
    """With no porosity curve it comes from density; with no saturation curve the rock is wet.

    The first of `in_place_by_zone` that holds a sample gives its fluid, and else `in_place` does.
    """

    zone: str | None = None
    rock: Literal["sandstone", "limestone", "dolomite"] = "sandstone"
    porosity_curve: str | None = "porosity"
    saturation_curve: str | None = "sw"
    in_place: Literal["oil", "gas"] = "oil"
    most_shale: float = 0.3  # Shalier samples keep their fluid.
    water_left: float = 0.1  # The water saturation of the modelled oil and gas cases.
    in_place_by_zone: tuple[ZoneFluid, ...] = ()

    def __post_init__(self) -> None:
        require(
            0 <= self.most_shale <= 1 and 0 <= self.water_left <= 1,
            "Shale volume and water saturation lie between 0 and 1.",
        )
        named = [item.zone for item in self.in_place_by_zone]
        require(
            len(set(named)) == len(named),
            "A zone is given its fluid in place twice.",
            "Remove one of them.",
        )

    def zones(self) -> tuple[str, ...]:
        named = (self.zone, *(item.zone for item in self.in_place_by_zone))
        return tuple(dict.fromkeys(name for name in named if name is not None))

    def with_zone_renamed(self, old: str, new: str) -> "FluidSubstitution":
        by_zone = tuple(
            replace(item, zone=new) if item.zone == old else item for item in self.in_place_by_zone
        )
        return replace(self, zone=new if self.zone == old else self.zone, in_place_by_zone=by_zone)


class Conditioning(Value, frozen=True):
    """Applied in this order. Samples outside any `good_hole` cut-off are masked."""

    good_hole: tuple[Cut, ...] = ()
    median_length: float | None = None
    shale_volume: ShaleVolume | None = None
    drift_correction: bool = False
    density: DensityPrediction | None = None
    shear: ShearPrediction | None = None
    fluids: FluidSubstitution | None = None
    backus_length: float | None = None
    drift_time_only: bool = False  # Drift correction changes the well's times, and not its Vp.

    def __post_init__(self) -> None:
        _check_filter_length(self.median_length, _LONGEST_MEDIAN)
        _check_filter_length(self.backus_length, _LONGEST_BACKUS)


def _check_filter_length(length: float | None, longest: float) -> None:
    require(
        length is None or 0 < length <= longest,
        f"This filter's length must be above 0 and at most {longest} m.",
    )


class LabelRule(OfClass, frozen=True):
    """Labels the samples that pass all of its cut-offs."""

    cuts: tuple[Cut, ...] = ()


class LabelInterval(OfClass, frozen=True):
    """Labels the samples between two measured depths, both included."""

    top: float = 0.0
    base: float = 0.0

    def __post_init__(self) -> None:
        require(self.top <= self.base, "An interval's top must lie above its base.")


class Labels(Value, frozen=True):
    """Picked intervals outrank cut-off rules (the first that holds), which outrank the curve."""

    curve: str | None = None
    # From a value of the curve to a class code.
    classes: dict[str, int] = {}  # noqa: RUF012 - msgspec copies it
    rules: tuple[LabelRule, ...] = ()
    intervals: tuple[LabelInterval, ...] = ()

    def class_codes(self) -> list[int]:
        items = (*self.rules, *self.intervals)
        return [*self.classes.values(), *(item.code for item in items)]

    def recoded(self, old: int, new: int | None) -> "Labels":
        """These labels after a class has changed its code, or (for None) been deleted."""
        classes = {}
        for value, code in self.classes.items():
            new_code = new if code == old else code
            if new_code is not None:
                classes[value] = new_code
        return replace(
            self,
            classes=classes,
            rules=recoded_items(self.rules, old, new),
            intervals=recoded_items(self.intervals, old, new),
        )

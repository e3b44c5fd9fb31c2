"""How a well's logs are conditioned, and where its labels come from. Lengths are metres."""

from typing import Literal

from msgspec import field

from lithocube.base.errors import require
from lithocube.base.values import Value, replace
from lithocube.rockphysics.empirical import Rock, ShaleIndex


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
    slope: float = 0.8621
    intercept: float = -1172.4

    def __post_init__(self) -> None:
        require(0 < self.slope < 2, "The slope of Vs on Vp must be above 0 and below 2.")


class DensityPrediction(Value, frozen=True):
    rock: Literal["by shale volume", "shale", "sandstone"] = "by shale volume"


class FluidSubstitution(Value, frozen=True):
    """With no porosity curve it comes from density; with no saturation curve the rock is wet."""

    zone: str | None = None
    rock: Literal["sandstone", "limestone", "dolomite"] = "sandstone"
    porosity_curve: str | None = "porosity"
    saturation_curve: str | None = "sw"
    in_place: Literal["oil", "gas"] = "oil"
    most_shale: float = 0.3
    water_left: float = 0.1

    def __post_init__(self) -> None:
        require(
            0 <= self.most_shale <= 1 and 0 <= self.water_left <= 1,
            "Shale volume and water saturation lie between 0 and 1.",
        )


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

    def __post_init__(self) -> None:
        for length, most in ((self.median_length, 50), (self.backus_length, 500)):
            require(
                length is None or 0 < length <= most,
                f"This filter's length must be above 0 and at most {most} m.",
            )


class LabelRule(Value, frozen=True):
    code: int = field(name="class")
    cuts: tuple[Cut, ...] = ()


class LabelInterval(Value, frozen=True):
    code: int = field(name="class")
    top: float = 0.0
    base: float = 0.0

    def __post_init__(self) -> None:
        require(self.top <= self.base, "An interval's top must lie above its base.")


class Labels(Value, frozen=True):
    """Picked intervals outrank cut-off rules (the first that holds), which outrank the curve."""

    curve: str | None = None
    classes: dict[str, int] = {}  # noqa: RUF012 - msgspec copies it
    rules: tuple[LabelRule, ...] = ()
    intervals: tuple[LabelInterval, ...] = ()

    def class_codes(self) -> list[int]:
        return [*self.classes.values(), *(item.code for item in self.rules + self.intervals)]

    def recoded(self, old: int, new: int | None) -> "Labels":
        def items(source: tuple) -> tuple:
            kept = (item for item in source if item.code != old or new is not None)
            return tuple(replace(item, code=new) if item.code == old else item for item in kept)

        pairs = ((value, new if code == old else code) for value, code in self.classes.items())
        classes = {value: code for value, code in pairs if code is not None}
        return replace(
            self, classes=classes, rules=items(self.rules), intervals=items(self.intervals)
        )

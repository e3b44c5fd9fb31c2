"""What a project says about inverting its stacks. Its tie and its blind wells count too."""

import math

from lithocube.base.errors import require
from lithocube.base.values import Range, Value, replace


class InversionSettings(Value, frozen=True):
    window: Range | None = None  # The times that are inverted, in ms; by default, all.
    angles: tuple[float, ...] = ()  # Of the stacks to invert; by default they are chosen.
    ignored_horizons: tuple[str, ...] = ()  # The others guide the low-frequency model.
    relative: bool = False  # Whether relative impedances are written too.

    def __post_init__(self) -> None:
        require(
            self.window is None or -math.inf < self.window[0] < self.window[1] < math.inf,
            "The top of the inversion's window must be above its base.",
            "Give two times in ms, the earlier first.",
        )

    def with_horizon_renamed(self, old: str, new: str) -> "InversionSettings":
        names = tuple(new if name == old else name for name in self.ignored_horizons)
        return replace(self, ignored_horizons=names)

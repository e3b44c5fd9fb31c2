"""Time from the sonic log, for a well that has no checkshots."""

from lithocube.base.errors import require
from lithocube.base.values import Value

# In m/s. From dry, weathered ground to salt and dolomite.
_SLOWEST_REPLACEMENT = 300.0
_FASTEST_REPLACEMENT = 7000.0


class SonicTime(Value, frozen=True):
    """The integrated sonic is hung from a replacement velocity, or from one top on one horizon."""

    replacement_velocity: float | None = None  # m/s, from the seismic datum to the first sample.
    top: str | None = None
    horizon: str | None = None

    def __post_init__(self) -> None:
        velocity = self.replacement_velocity
        if velocity is None:
            require(
                self.top and self.horizon,
                "Time from the sonic needs a replacement velocity, or both a top and a horizon.",
            )
            return
        require(
            self.top is None and self.horizon is None,
            "Time from the sonic takes a replacement velocity or a top on a horizon, not both.",
        )
        require(
            _SLOWEST_REPLACEMENT <= velocity <= _FASTEST_REPLACEMENT,
            f"A replacement velocity must be {_SLOWEST_REPLACEMENT:g} to "
            f"{_FASTEST_REPLACEMENT:g} m/s, and this is {velocity:g} m/s.",
            "Check its unit.",
        )

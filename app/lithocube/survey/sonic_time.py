"""Time from the sonic log, for a well that has no checkshots."""

from lithocube.base.values import Value


class SonicTime(Value, frozen=True):
    """The integrated sonic is hung from a replacement velocity, or from one top on one horizon."""

    replacement_velocity: float | None = None  # m/s, from the seismic datum to the first sample.
    top: str | None = None
    horizon: str | None = None

"""The roles that a well's curves can play. Each of `ROLES` is the id of an attribute."""

from lithocube.base.values import Value

MEASURED = ("vp", "vs", "rho")
DERIVED = ("ip", "is", "vp_vs", "lambda_rho", "mu_rho")  # Detected only where no recipe gives them.
ALIASES = ("gr", "vsh", "porosity", "sw", "caliper")  # Other names for a curve: never converted.
ROLES: tuple[str, ...] = (*MEASURED, *DERIVED, *ALIASES)
POSITIONS = ("x", "y", "tvd", "tvdss", "time")  # Not attributes: such curves give the placement.


class CurveChoice(Value, frozen=True):
    """A `curve` of None switches the role off; a `unit` of None is detected."""

    curve: str | None
    unit: str | None = None

"""Arbitrary lines through the survey, along which sections are cut."""

from lithocube.base.errors import require
from lithocube.base.values import Value

Point = tuple[float, float]
MOST_POINTS = 500
_FURTHEST = 1e9  # No map reaches this far from its origin.


class SectionLine(Value, frozen=True):
    """`points` are X and Y in metres.

    A line that was drawn on a volume with no coordinates is `by_line_numbers`: its points are
    crossline and inline, as the base map shows them.
    """

    name: str
    points: tuple[Point, ...]
    by_line_numbers: bool = False

    def __post_init__(self) -> None:
        require(self.name.strip(), "A line needs a name.")
        require(
            len(set(self.points)) >= 2, f"Line '{self.name}' needs points in at least two places."
        )
        require(
            len(self.points) <= MOST_POINTS,
            f"Line '{self.name}' has more than {MOST_POINTS} points.",
        )
        require(
            all(abs(number) < _FURTHEST for point in self.points for number in point),
            f"Line '{self.name}' has a point that is on no map.",
        )

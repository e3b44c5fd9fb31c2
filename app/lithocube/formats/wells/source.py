"""A file of logs in a project, with the choices that say how it is read."""

from typing import Literal

from lithocube.formats.source import Source
from lithocube.formats.text.table import DETECT, TextOptions
from lithocube.formats.wells.meanings import TimeKind
from lithocube.formats.wells.roles import CurveChoice
from lithocube.survey.placement import IndexKind

Direction = Literal["down", "up"]
ONE_WELL = ""  # As a `well_column`: whatever the rows look like, they are of one well.


class WellFile(Source, frozen=True):
    """A role that is left out of `roles` or `positions` is detected."""

    text: TextOptions = DETECT
    depth: CurveChoice | None = None  # The index, even if that is a time.
    null: float | None = None
    roles: dict[str, CurveChoice] = {}  # noqa: RUF012 (msgspec copies it)
    well: str | None = None  # Which one, in a file that holds several.
    well_column: str | None = None
    depth_kind: IndexKind | None = None
    depth_positive: Direction | None = None  # Of an index below sea level or the seismic datum.
    time_kind: TimeKind | None = None  # Of the index, or of the curve of time.
    positions: dict[str, CurveChoice] = {}  # noqa: RUF012
    xy_unit: str | None = None  # Of the well head in the header.

    def __hash__(self) -> int:
        values = (getattr(self, name) for name in WellFile.__struct_fields__)
        return hash(tuple(_hashable(value) for value in values))


def _hashable(value: object) -> object:
    return frozenset(value.items()) if isinstance(value, dict) else value

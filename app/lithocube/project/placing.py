"""Giving a well what a file says of its place, without losing what was known before."""

import math
from collections.abc import Collection
from typing import Literal, NamedTuple

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.formats.tables.levels import Levels
from lithocube.project.edits import change_wells
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND
from lithocube.survey.placement import Placement, TimeDepth, Top

Subject = Literal["datum", "head", "seismic datum"]

# Metres within which two files agree, as each rounds in its own way.
_SAME_HEIGHT = 0.1
_SAME_POSITION = 1.0
_REPLACEMENT_VELOCITIES = (300.0, 9000.0)  # m/s


class Conflict(NamedTuple):
    """Two values for one thing, each in words."""

    well: str  # Empty for the seismic datum.
    subject: Subject
    held: str
    given: str


def conflicts_between(well: str, held: Placement, given: Placement) -> list[Conflict]:
    """Where a file's datum or head differs from the one that the well has."""
    conflicts = []
    both_have_datums = held.datum is not None and given.datum is not None
    if both_have_datums and abs((held.datum or 0) - (given.datum or 0)) > _SAME_HEIGHT:
        conflicts.append(Conflict(well, "datum", _height(held.datum), _height(given.datum)))
    held_head = _head(held)
    given_head = _head(given)
    if held_head and given_head and math.dist(held_head, given_head) > _SAME_POSITION:
        conflicts.append(Conflict(well, "head", _position(held_head), _position(given_head)))
    elif _is_out_of_reach(held, given) or _is_out_of_reach(given, held):
        conflicts.append(Conflict(well, "head", _known_point(held), _known_point(given)))
    return conflicts


def _is_out_of_reach(with_head: Placement, anchored: Placement) -> bool:
    """Whether the hole is too short to lead from one's head to the other's anchor."""
    head = _head(with_head)
    anchor = anchored.anchor
    if head is None or _head(anchored) or anchor is None or anchor.x is None or anchor.y is None:
        return False
    return math.dist(head, (anchor.x, anchor.y)) > anchor.md + _SAME_POSITION


def _known_point(placement: Placement) -> str:
    if head := _head(placement):
        return _position(head)
    anchor = placement.anchor
    assert anchor is not None and anchor.x is not None and anchor.y is not None
    return f"{_position((anchor.x, anchor.y))} at {anchor.md:.0f} m"


def seismic_datum_conflicts(project: Project, stated: float | None) -> list[Conflict]:
    held = project.settings.seismic_datum
    if stated is None or abs(stated - held) <= _SAME_HEIGHT:
        return []
    return [Conflict("", "seismic datum", _height(held), _height(stated))]


def _head(placement: Placement) -> tuple[float, float] | None:
    if placement.x is None or placement.y is None:
        return None
    return placement.x, placement.y


def _height(metres: float | None) -> str:
    return f"{metres:.6g} m"


def _position(head: tuple[float, float]) -> str:
    return f"X {head[0]:.1f}, Y {head[1]:.1f} m"


def combined(held: Placement, given: Placement, taken: Collection[Subject] = ()) -> Placement:
    """The given path, times and tops. A datum or head that is held stays, unless it is `taken`."""
    takes_datum = given.datum is not None and (held.datum is None or "datum" in taken)
    heads_differ = any(each.subject == "head" for each in conflicts_between("", held, given))
    takes_head = "head" in taken if heads_differ else _head(held) is None
    head = given if takes_head else held
    # Stations and a track are two forms of one path, so they are taken together.
    path = given if given.stations or given.track else held
    return replace(
        held,
        x=head.x,
        y=head.y,
        datum=given.datum if takes_datum else held.datum,
        stations=path.stations,
        track=path.track,
        anchor=given.anchor or held.anchor,
        time_depth=given.time_depth or held.time_depth,
        tops=_merged_tops(held.tops, given.tops),
    )


def on_seismic_datum(given: Placement, levels: Levels, seismic_datum: float) -> Placement:
    """A table's times and depths, moved from its own levels to the project's seismic datum."""
    own_datum = seismic_datum if levels.seismic_datum is None else levels.seismic_datum
    table = given.time_depth
    if table is None and all(top.time is None for top in given.tops):
        return given
    delay = _delay(levels, own_datum, seismic_datum)
    if table:
        # From sea level, its depths stay right whatever datum the project has.
        is_from_other_datum = table.depth == "tvdsrd" and own_datum != seismic_datum
        height = own_datum if is_from_other_datum else 0.0
        rows = tuple((depth - height, time + delay) for depth, time in table.rows)
        table = TimeDepth(rows, "tvdss" if is_from_other_datum else table.depth)
    tops = [top if top.time is None else replace(top, time=top.time + delay) for top in given.tops]
    return replace(given, time_depth=table, tops=tuple(tops))


def _delay(levels: Levels, own_datum: float, seismic_datum: float) -> float:
    """The two-way time from the project's datum down to where the table's times are zero."""
    require(
        not levels.lacks_time_datum,
        f"The times are measured from {levels.time_zero}, whose height is not stated.",
        "Enter the height at which time is zero.",
    )
    zero = own_datum if levels.time_datum is None else levels.time_datum
    if abs(zero - seismic_datum) <= _SAME_HEIGHT:
        return 0.0
    slowest, fastest = _REPLACEMENT_VELOCITIES
    velocity = levels.velocity or 0.0
    require(
        slowest <= velocity <= fastest,
        f"The times are measured from {_height(zero)} above sea level, "
        f"and the project's seismic datum is at {_height(seismic_datum)}.",
        f"Enter the replacement velocity between them, {slowest:g} to {fastest:g} m/s.",
    )
    return TWO_WAY_MS_PER_SECOND * (seismic_datum - zero) / velocity


def place_well(
    project: Project, name: str, given: Placement, taken: Collection[Subject] = ()
) -> Project:
    """Take over what a tops, deviation or time-depth file gives; keep the rest."""

    def placed(well: WellEntry) -> WellEntry:
        return replace(well, placement=combined(well.placement or Placement(), given, taken))

    return change_wells(project, [name], placed)


def _merged_tops(old: tuple[Top, ...], new: tuple[Top, ...]) -> tuple[Top, ...]:
    """A new top replaces an old one of the same name."""
    if not new:
        return old
    picked_again = {top.name.casefold() for top in new}
    kept = [top for top in old if top.name.casefold() not in picked_again]
    # Those without a measured depth go last, in the order that they came.
    return tuple(sorted([*kept, *new], key=lambda top: math.inf if top.md is None else top.md))

"""Giving a well what a file says of its place, without losing what was known before."""

import math
from collections.abc import Collection
from typing import Literal, NamedTuple

from lithocube.base.values import replace
from lithocube.project.edits import change_wells
from lithocube.project.model import Project, WellEntry
from lithocube.survey.placement import Placement, Top

Subject = Literal["datum", "head", "seismic datum"]

# Metres within which two files agree, as each rounds in its own way.
SAME_HEIGHT = 0.1
_SAME_POSITION = 1.0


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
    if both_have_datums and abs((held.datum or 0) - (given.datum or 0)) > SAME_HEIGHT:
        conflicts.append(Conflict(well, "datum", _height(held.datum), _height(given.datum)))
    held_head = _head(held)
    given_head = _head(given)
    if held_head and given_head and math.dist(held_head, given_head) > _SAME_POSITION:
        conflicts.append(Conflict(well, "head", _position(held_head), _position(given_head)))
    return conflicts


def seismic_datum_conflicts(project: Project, stated: float | None) -> list[Conflict]:
    held = project.settings.seismic_datum
    if stated is None or abs(stated - held) <= SAME_HEIGHT:
        return []
    return [Conflict("", "seismic datum", _height(held), _height(stated))]


def _head(placement: Placement) -> tuple[float, float] | None:
    if placement.x is None or placement.y is None:
        return None
    return placement.x, placement.y


def _height(metres: float | None) -> str:
    return f"{metres:.6g} m"


def _position(head: tuple[float, float]) -> str:
    return f"X {head[0]:.1f}, Y {head[1]:.1f}"


def combined(held: Placement, given: Placement, taken: Collection[Subject] = ()) -> Placement:
    """The given path, times and tops. A datum or head that is held stays, unless it is `taken`."""
    takes_datum = given.datum is not None and (held.datum is None or "datum" in taken)
    takes_head = _head(given) is not None and (_head(held) is None or "head" in taken)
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

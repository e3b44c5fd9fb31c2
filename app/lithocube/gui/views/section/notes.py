"""What the section says about itself, in its corner."""

import dataclasses
import math

import numpy as np

from lithocube.base.values import Range
from lithocube.gui.plotting.blending import clear_names
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Session
from lithocube.gui.views.section.color_range import range_in_words, stack_names
from lithocube.gui.views.section.images import holds_classes
from lithocube.gui.views.section.wells import APPROXIMATE, Posting, obstacles_of
from lithocube.rockphysics.attributes import RELATIVE_OF
from lithocube.rockphysics.unit_system import METRIC, UnitSystem
from lithocube.survey.grid import Z_UNIT
from lithocube.workflows.browsing.slices import Slice, axis_of

_MOST_NAMED = 4
_LINES = ("inline", "crossline")
_INVERTED = ("ip", "is")


def caption(shown: Slice, units: UnitSystem = METRIC) -> str:
    """Which slice it is. An exported picture has no controls to say so."""
    request = shown.request
    unit = Z_UNIT[shown.grid.domain]
    if request.line:
        return request.line.name
    if request.orientation == "horizon":
        return f"{request.horizon} {units.text(request.position, unit, '+g')}"
    if request.orientation == "z":
        return f"Slice at {units.text(request.position, unit, 'g')}"
    return f"{request.orientation.capitalize()} {request.position:g}"


def needs_inversion(feed: SeismicFeed) -> bool:
    """Whether there are stacks in time, and only their inversion could give classes."""
    seismic = feed.seismic
    stacks = [seismic.volumes[name] for name in stack_names(seismic) if name in seismic.volumes]
    if not any(stack.grid.domain == "time" for stack in stacks):
        return False
    supplied = set(feed.attributes())
    wanted = set(feed.session.scheme.attributes())
    if not wanted:
        return supplied.isdisjoint(_INVERTED)
    impedances = _INVERTED if len(stacks) > 1 else ("ip",)
    inverted = seismic.project.volume_catalogue().reachable([*seismic.volumes, *impedances])
    inverted.update(name for name, whole in RELATIVE_OF.items() if whole in impedances)
    return not wanted <= supplied and wanted <= inverted


def has_only_ip(feed: SeismicFeed) -> bool:
    """Whether the volumes, in time, give Ip and no second axis for the scheme's classes."""
    supplied = set(feed.attributes())
    wanted = set(feed.session.scheme.attributes())
    in_time = feed.grid is not None and feed.grid.domain == "time"
    is_served = bool(wanted) and wanted <= supplied
    return in_time and "ip" in supplied and "is" not in supplied and not is_served


def slice_notes(feed: SeismicFeed, shown: Slice, inverts: bool) -> list[str]:
    """Why the picture may not be what the user expects."""
    session = feed.session
    if holds_classes(feed, shown):
        return ["A class cube as stored, in the active scheme's colours"]
    notes = []
    missing = [name for name in session.scheme.attributes() if name not in feed.attributes()]
    if missing:
        remedy = " until the stacks are inverted" if inverts else ""
        if not inverts and len(stack_names(feed.seismic)) == 1:
            remedy = ", and one stack can give only Ip"
        notes.append(
            f"No classes: no volume gives {', '.join(map(session.label, missing))}{remedy}"
        )
    elif inverts:
        notes.append("Only stacks: classes need impedances")
    elif session.view.section.opacity and (
        clear := clear_names(session.view.section, session.legend)
    ):
        notes.append(f"Left clear: {_listed(clear)}")
    return notes


def coverage_notes(session: Session, shown: Slice) -> list[str]:
    """Where the picture has less than the volumes, or nothing."""
    return _gap_notes(shown) + _backdrop_notes(session, shown)


def _backdrop_notes(session: Session, shown: Slice) -> list[str]:
    """A volume with another grid may have no samples just where the slice stands."""
    backdrop = shown.backdrop
    if backdrop is None or shown.pair is None:
        return []
    name = session.label(shown.attribute)
    request = shown.request
    if np.isnan(backdrop.values).all():
        return [f"{name} has no data here"]
    if backdrop.grid.line_xy is not None and shown.pair.by_map:
        return [f"{name} is a 2D line: its nearest traces are shown"]
    if request.orientation == "z" or (request.orientation in _LINES and not shown.pair.by_map):
        axis = axis_of(backdrop.grid, request.orientation)
        nearest = axis.start + axis.step * axis.clamp(request.position)
        if not math.isclose(nearest, request.position):
            own = dataclasses.replace(shown, request=request._replace(position=nearest))
            return [f"{name} is from its nearest: {caption(own, session.units)}"]
    return []


def _gap_notes(shown: Slice) -> list[str]:
    if shown.is_map:
        stride = shown.across.step / shown.grid.inlines.step
        return [f"Shown on 1 line in {stride:g}"] if stride > 1 else []
    if np.all(shown.cells < 0):
        return ["This line lies outside the survey"]
    if shown.datum is not None and np.isnan(shown.datum).all():
        return [f"Nothing to flatten on: {shown.request.flatten} has no pick on this line"]
    stride = shown.across.step / min(shown.course.spacings) if shown.course else 1
    return [f"Shown on 1 trace in {stride:.0f}"] if round(stride) > 1 else []


def unposted_notes(feed: SeismicFeed, shown: Slice) -> list[str]:
    """A line for each reason that wells or horizons can be on no slice of this volume."""
    return _unposted_wells(feed, shown) + _unposted_horizons(feed)


def _unposted_wells(feed: SeismicFeed, shown: Slice) -> list[str]:
    wells_by_trouble: dict[tuple[str, str], list[str]] = {}
    for name, obstacle in obstacles_of(feed, shown).items():
        named = f"{name} {feed.session.units.reworded(obstacle.amount)}".strip()
        hint = "" if obstacle.wants_time else obstacle.hint  # That has a button.
        wells_by_trouble.setdefault((obstacle.reason, hint), []).append(named)
    notes = []
    for (reason, hint), names in wells_by_trouble.items():
        note = f"Not posted, {reason}: {_listed(names)}"
        notes.append(f"{note} ({hint})" if hint else note)
    return notes


def _unposted_horizons(feed: SeismicFeed) -> list[str]:
    names = []
    for name in feed.seismic.horizons:
        surface = feed.surfaces.get(name)
        if surface is None or not np.isfinite(surface).any():
            names.append(name)
    return [f"Not posted, horizon outside this survey or domain: {_listed(names)}"] if names else []


def wiggle_note(session: Session, name: str, limits: Range, stride: int) -> str:
    traces = f", 1 trace in {stride}" if stride > 1 else ""
    return f"Wiggles: {range_in_words(session, name, limits)}{traces}"


def approximate_notes(postings: list[Posting]) -> list[str]:
    names = [posting.name for posting in postings if posting.is_approximate]
    return [f"{APPROXIMATE} Approximate time, from the sonic: {_listed(names)}"] if names else []


def _listed(names: list[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMED])
    return f"{listed}…" if len(names) > _MOST_NAMED else listed

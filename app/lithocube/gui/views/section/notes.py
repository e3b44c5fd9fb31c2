"""What the section says about itself, in its corner."""

import numpy as np

from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.views.section.images import holds_classes
from lithocube.gui.views.section.wells import APPROXIMATE, Posting
from lithocube.survey.grid import Z_UNIT
from lithocube.workflows.browsing.slices import Slice
from lithocube.workflows.loading.obstacles import obstacle_to_posting

_MOST_NAMED = 4


def caption(shown: Slice) -> str:
    """Which slice it is. An exported picture has no controls to say so."""
    request = shown.request
    unit = Z_UNIT[shown.grid.domain]
    if request.orientation == "horizon":
        return f"{request.horizon} {request.position:+g} {unit}"
    if request.orientation == "z":
        return f"Slice at {request.position:g} {unit}"
    return f"{request.orientation.capitalize()} {request.position:g}"


def slice_notes(feed: SeismicFeed, shown: Slice) -> list[str]:
    """Why the picture may not be what the user expects."""
    session = feed.session
    if holds_classes(feed, shown):
        return ["A class cube as stored, in the active scheme's colours"]
    missing = [name for name in session.scheme.attributes() if name not in feed.attributes()]
    if missing:
        return [f"No classes: no volume gives {', '.join(map(session.label, missing))}"]
    if shown.is_map and shown.across.step > shown.grid.inlines.step:
        return [f"Shown on 1 line in {shown.across.step / shown.grid.inlines.step:g}"]
    return []


def unposted_notes(feed: SeismicFeed, shown: Slice) -> list[str]:
    """A line for each reason that wells or horizons can be on no slice of this volume."""
    return _unposted_wells(feed, shown) + _unposted_horizons(feed)


def _unposted_wells(feed: SeismicFeed, shown: Slice) -> list[str]:
    wells_by_trouble: dict[tuple[str, str], list[str]] = {}
    visible = [well for well in feed.session.samples.wells if well.entry.visible]
    for well in visible:
        obstacle = obstacle_to_posting(well.logs.position, well.placement, shown.grid)
        if obstacle:
            named = f"{well.name} {obstacle.amount}".strip()
            wells_by_trouble.setdefault((obstacle.reason, obstacle.hint), []).append(named)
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


def approximate_notes(postings: list[Posting]) -> list[str]:
    names = [posting.name for posting in postings if posting.is_approximate]
    return [f"{APPROXIMATE} Approximate time, from the sonic: {_listed(names)}"] if names else []


def _listed(names: list[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMED])
    return f"{listed}…" if len(names) > _MOST_NAMED else listed

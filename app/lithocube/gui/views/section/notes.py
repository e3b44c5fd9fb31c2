"""What the section says about itself, in its corner."""

import numpy as np

from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.views.section.images import holds_classes
from lithocube.survey.grid import Z_UNIT
from lithocube.workflows.browsing.slices import Slice
from lithocube.workflows.loading.posting import why_not_posted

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
    names_by_reason: dict[str, list[str]] = {}
    for well in feed.session.samples.wells:
        reason = why_not_posted(well, shown.grid) if well.entry.visible else ""
        if reason:
            names_by_reason.setdefault(reason, []).append(well.name)
    for name in feed.seismic.horizons:
        surface = feed.surfaces.get(name)
        if surface is None or not np.isfinite(surface).any():
            names_by_reason.setdefault("horizon outside this survey or domain", []).append(name)
    return [f"Not posted, {reason}: {_listed(names)}" for reason, names in names_by_reason.items()]


def _listed(names: list[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMED])
    return f"{listed}…" if len(names) > _MOST_NAMED else listed

"""What a changed file of logs says against its saved choices."""

from contextlib import suppress

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.findings import listed
from lithocube.formats.las.reader import is_las
from lithocube.formats.wells.reader import WellFile, WellReading, read_well_file
from lithocube.survey.placement import Placement
from lithocube.workflows.loading.changes.choices import (
    left_to_detection,
)
from lithocube.workflows.loading.changes.comparison import Comparison, read_afresh
from lithocube.workflows.loading.changes.contradictions import (
    Difference,
    differences,
)

# These say what the user wants from the file, not what the file is.
_OWN = ("well",)


def compare_well(saved: WellFile, placement: Placement | None) -> Comparison:
    """`placement` is the well's, which may have been taken from the earlier file."""
    reading = _read_well_afresh(saved)
    detected = reading.source
    if not _declares_its_null(detected):
        detected = replace(detected, null=None)
    found = differences(saved, detected) + _lost_curves(saved, reading)
    return Comparison(found, _stale_placement(placement, reading.placement))


def _read_well_afresh(saved: WellFile) -> WellReading:
    """The user's choice among curves stands, as long as the file still has them."""
    own = (*_OWN, "curve")
    with suppress(LithocubeError):
        return read_well_file(left_to_detection(saved, own), ask=True)

    whole = read_afresh(_without_curves(saved), own, _read_well)
    present = {name.casefold() for name in whole.well.curves}
    kept_roles = {
        role: choice
        for role, choice in saved.roles.items()
        if choice.curve is None or choice.curve.casefold() in present
    }
    has_depth = saved.depth and (saved.depth.curve or "").casefold() in present
    remaining = replace(saved, roles=kept_roles, depth=saved.depth if has_depth else None)
    return read_afresh(remaining, own, _read_well)


def _read_well(source: WellFile) -> WellReading:
    return read_well_file(source, ask=True)


def _without_curves(source: WellFile) -> WellFile:
    return replace(source, depth=None, roles={})


def _lost_curves(saved: WellFile, reading: WellReading) -> list[Difference]:
    """The roles whose curve has gone, with no other to take its place."""
    present = {name.casefold() for name in reading.well.curves}
    lost = []
    for role, choice in saved.roles.items():
        successor = reading.source.roles.get(role)
        is_gone = choice.curve and choice.curve.casefold() not in present
        if is_gone and not (successor and successor.curve):
            lost.append(Difference(("roles", role, "curve"), choice.curve, None))
    return lost


def _declares_its_null(source: WellFile) -> bool:
    """A table's is only the commonest of the usual nulls, which are all masked anyway."""
    return is_las(source.path, source.text.encoding or "utf-8")


def _stale_placement(saved: Placement | None, stated: Placement) -> list[str]:
    if saved is None:
        return []
    unstated = Placement()
    names = [
        name.replace("_", "-")
        for name in Placement.__struct_fields__
        if getattr(stated, name) not in (getattr(unstated, name), getattr(saved, name))
    ]
    if not names:
        return []
    return [
        f"The well keeps its saved placement, though the file now gives another {listed(names)}: "
        "check its position."
    ]

"""What a changed file of logs says against its saved choices."""

from collections.abc import Collection
from contextlib import suppress

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.findings import listed
from lithocube.formats.las.reader import is_las
from lithocube.formats.text.cells import USUAL_NULLS
from lithocube.formats.wells.reader import WellFile, WellReading, read_well_file
from lithocube.survey.placement import Placement
from lithocube.workflows.loading.changes.choices import (
    Choice,
    choices_of,
    left_to_detection,
    without_record,
)
from lithocube.workflows.loading.changes.comparison import Comparison, read_afresh
from lithocube.workflows.loading.changes.contradictions import Difference, differences

# These say what the user wants from the file, not what the file is.
_OWN = ("well", "sheet", "curve")


def compare_well(saved: WellFile, placement: Placement | None) -> Comparison:
    """`placement` is the well's, which may have been taken from the earlier file."""
    reading = _read_with_the_curves_left(saved)
    detected = reading.source
    if _null_is_a_guess(detected):
        detected = replace(detected, null=None)

    found = differences(saved, detected)
    replaced = {each.key for each in found}
    lost = _curves_not_among(reading.well.curves, saved)
    found += [Difference(each.key, each.value, None) for each in lost if each.key not in replaced]
    return Comparison(found, _stale_placement(placement, reading.placement))


def _read_with_the_curves_left(saved: WellFile) -> WellReading:
    """The user's choice among curves stands, for those that the file still has."""
    with suppress(LithocubeError):
        return _read(left_to_detection(saved, _OWN))
    present = read_afresh(_with_only(saved, curves=()), _OWN, _read).well.curves
    return read_afresh(_with_only(saved, present), _OWN, _read)


def _read(source: WellFile) -> WellReading:
    return read_well_file(source, ask=True)


def _with_only(source: WellFile, curves: Collection[str]) -> WellFile:
    """Whatever was read from any other curve is left to detection."""
    for choice in _curves_not_among(curves, source):
        source = without_record(source, choice.key[:-1])
    return source


def _curves_not_among(curves: Collection[str], source: WellFile) -> list[Choice]:
    present = {name.casefold() for name in curves}
    chosen = [each for each in choices_of(source).values() if each.key[-1] == "curve"]
    return [each for each in chosen if each.value and str(each.value).casefold() not in present]


def _null_is_a_guess(source: WellFile) -> bool:
    """A table's is only the commonest of the usual nulls, which are all masked anyway."""
    return source.null in USUAL_NULLS and not is_las(source.path, source.text.encoding or "utf-8")


def _stale_placement(saved: Placement | None, stated: Placement) -> list[str]:
    unset = Placement()
    names = []
    for name in Placement.__struct_fields__:
        in_project = getattr(saved or unset, name)
        in_file = getattr(stated, name)
        if in_project != in_file and getattr(unset, name) not in (in_project, in_file):
            names.append(name.replace("_", "-"))
    if not names:
        return []
    return [
        f"The well keeps its saved placement, which differs from the file's in {listed(names)}."
    ]

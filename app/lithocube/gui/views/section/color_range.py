"""Which values take the two ends of the colour map."""

from PyQt6.QtWidgets import QWidget

from lithocube.base.arrays import AnyFloats
from lithocube.base.sampling import robust_range
from lithocube.base.values import Range
from lithocube.engine.seismic import Seismic
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.forms import Field, edit_fields
from lithocube.project.view import ColorRange, SectionView
from lithocube.rockphysics.attributes import RELATIVE_OF, describe
from lithocube.workflows.browsing.slices import Slice
from lithocube.workflows.ties.stacks import possible_stacks

# A range on both sides of zero is about it, unless one side is this much longer.
_LOPSIDED = 2.5
_REFLECTIVITIES = ("intercept", "gradient", *RELATIVE_OF)
_DIGITS = 3


def stack_names(seismic: Seismic) -> list[str]:
    """The volumes that are said to be stacks, or whose values are like amplitudes."""
    declared = [volume for volume in seismic.project.volumes if volume.angle is not None]
    return [volume.name for volume in (*declared, *possible_stacks(seismic))]


def typed_range(view: SectionView, attribute: str) -> Range | None:
    typed = [(each.low, each.high) for each in view.color_ranges if each.attribute == attribute]
    return typed[0] if typed else None


def typical_values(feed: SeismicFeed, shown: Slice) -> AnyFloats:
    """From the whole volume if it has been sampled, so that colours stay put between slices."""
    return feed.typical.get(shown.attribute, shown.values)


def color_limits(feed: SeismicFeed, shown: Slice) -> Range:
    view = feed.session.view.section
    if typed := typed_range(view, shown.attribute):
        return typed
    low, high = robust_range(typical_values(feed, shown), view.clip)
    is_amplitude = shown.attribute in (*_REFLECTIVITIES, *stack_names(feed.seismic))
    if is_amplitude or is_about_zero((low, high)):
        longer_side = max(high, -low)
        return -longer_side, longer_side
    return low, high


def is_about_zero(limits: Range) -> bool:
    low, high = limits
    return low < 0 < high and max(high, -low) < _LOPSIDED * min(high, -low)


def range_in_words(session: Session, name: str, limits: Range) -> str:
    """Such as "GR (API), 20 to 140"."""
    low, high = (_rounded(session.shown_value(name, limit)) for limit in limits)
    return f"{session.title(name)}, {low:g} to {high:g}"


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")


def set_range(session: Session, attribute: str, typed: ColorRange | None) -> None:
    others = [each for each in session.view.section.color_ranges if each.attribute != attribute]
    session.set_part("section", color_ranges=(*others, typed) if typed else tuple(others))


def ask_for_range(parent: QWidget, feed: SeismicFeed, shown: Slice) -> None:
    session = feed.session
    name = shown.attribute
    unit = describe(name).unit
    fields = [Field("low", "Lowest", unit=unit), Field("high", "Highest", unit=unit)]
    low, high = color_limits(feed, shown)
    rounded = (_rounded(low), _rounded(high))
    if not typed_range(session.view.section, name) and rounded[0] < rounded[1]:
        low, high = rounded

    def apply(typed: ColorRange) -> None:
        set_range(session, name, typed)

    title = f"Colour range of {session.label(name)}"
    edit_fields(parent, title, fields, ColorRange(name, low, high), apply)

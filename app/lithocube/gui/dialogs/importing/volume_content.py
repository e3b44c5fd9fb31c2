"""The form that says what a volume holds, and in which unit."""

from typing import NamedTuple

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.gui.dialogs.importing.page import DETECTED
from lithocube.gui.widgets.controls import same
from lithocube.gui.widgets.forms import Field, Form
from lithocube.rockphysics.attributes import ATTRIBUTES, describe
from lithocube.rockphysics.units import units_of

_FULL_STACK = "full stack"
_STACK = "stack"
_OTHER = "other"
_ONLY_IN_WELLS = ("gr", "caliper", "md", "tvdss", "twt")
_HOLDS = {
    **{item.id: item.label for item in ATTRIBUTES.values() if item.id not in _ONLY_IN_WELLS},
    _FULL_STACK: "A full stack",
    _STACK: "An angle stack",
    _OTHER: "Something else",
}
_SCALING_TIP = "Value = gain × stored integer + offset, in Lithocube's unit of the attribute"
_FIELDS = (
    Field("holds", "It holds", list(_HOLDS.items())),
    Field("unit", "Unit", [DETECTED]),
    Field("name", "Name", str, blank=""),
    Field("angle", "Angle (°)", blank="the stack's mean angle"),
    Field(
        "lambda_rho_c",
        "Made with c",
        tip="The constant in λρ = Ip² − c·Is² with which this volume was computed",
    ),
    Field("gain", "Gain", tip=_SCALING_TIP),
    Field("offset", "Offset", tip=_SCALING_TIP),
)


class Content(NamedTuple):
    holds: str  # An attribute's id, or a stack, or something else.
    unit: str | None
    name: str | None  # Of something else.
    angle: float | None  # Of a stack, in degrees.
    lambda_rho_c: float
    gain: float
    offset: float


class ContentForm(Form[Content]):
    """Shows only the rows that matter to what the volume holds."""

    def __init__(self, source: VolumeFile, file_stem: str) -> None:
        super().__init__(_FIELDS)
        self._file_stem = file_stem
        self.show_source(source)
        self.offer_scaling(False)
        self.chooser("holds").chosen.connect(self._detect_unit)

    def show_source(self, source: VolumeFile) -> None:
        holds = _holds(source)
        self._show_rows_for(holds)
        name = source.attribute or self._file_stem
        scaling = (source.gain, source.offset)
        self.show_value(
            Content(holds, source.unit, name, source.angle, source.made_with_c, *scaling)
        )

    def offer_scaling(self, is_needed: bool) -> None:
        """For integers that have no unit until they are scaled."""
        self.show_row("gain", is_needed)
        self.show_row("offset", is_needed)

    def show_rows(self) -> None:
        """Follow a change in what the volume holds."""
        self._show_rows_for(str(self.chooser("holds").current()))

    def _show_rows_for(self, holds: str) -> None:
        units = [unit.name for unit in units_of(describe(holds).dimension)]
        self.chooser("unit").offer([DETECTED, *same(*units)])
        self.show_row("unit", bool(units))
        self.show_row("name", holds == _OTHER)
        self.show_row("angle", holds == _STACK)
        self.show_row("lambda_rho_c", holds == "lambda_rho")

    def _detect_unit(self) -> None:
        self.chooser("unit").set_value(None)
        self.edited.emit()  # The form announced the choice while it still had the old unit.

    def say_detected_unit(self, words: str) -> None:
        """Show these words for the option that leaves the unit to detection."""
        self.chooser("unit").setItemText(0, words)

    def applied_to(self, source: VolumeFile) -> VolumeFile:
        """The source, holding what the form says. Raises if the form is incomplete."""
        content = self.value()
        attribute: str | None = content.holds
        angle = None
        if content.holds == _STACK:
            require(content.angle is not None, "Give the stack's angle.")
            attribute = None
            angle = content.angle
        elif content.holds == _FULL_STACK:
            attribute = None
            angle = 0.0
        elif content.holds == _OTHER:
            require(content.name, "Give the volume a name.")
            attribute = content.name
        has_unit = bool(describe(attribute or "").dimension)
        return replace(
            source,
            attribute=attribute,
            unit=content.unit if has_unit else None,
            angle=angle,
            lambda_rho_c=content.lambda_rho_c,
            gain=content.gain,
            offset=content.offset,
        )


def _holds(source: VolumeFile) -> str:
    if source.angle is not None:
        return _STACK if source.angle else _FULL_STACK
    if source.attribute is not None and source.attribute in _HOLDS:
        return source.attribute
    return _OTHER

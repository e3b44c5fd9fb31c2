"""The forms that override how a volume's file is read."""

from PyQt6.QtWidgets import QWidget

from lithocube.base.values import replace
from lithocube.formats.segy.layout import SAMPLE_FORMATS
from lithocube.formats.segy.numbers import NUMBER_FORMATS
from lithocube.formats.segy.source import NO_NULL, VolumeFile
from lithocube.gui.dialogs.importing.page import DETECTED
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.controls import row, same
from lithocube.gui.widgets.forms import Field, Form

_NO_BYTE_TIP = "0 means none"
_SAMPLE_FORMATS = [(code, words) for code, (words, _) in SAMPLE_FORMATS.items()]
_LINE_FORMATS = [DETECTED, *NUMBER_FORMATS.items()]
_XY_FORMATS = [option for option in _LINE_FORMATS if option[0] != "int16"]
_MAP_UNITS = [*same("m", "ft", "degrees"), ("arcsec", "seconds of arc"), ("dms", "DDDMMSS")]
_BYTE_FIELDS = (
    Field("inline_byte", "Inline byte", int, _NO_BYTE_TIP, blank="detect"),
    Field("inline_format", "Inline as", _LINE_FORMATS),
    Field("crossline_byte", "Crossline byte", int, _NO_BYTE_TIP, blank="detect"),
    Field("crossline_format", "Crossline as", _LINE_FORMATS),
    Field("x_byte", "X byte", int, _NO_BYTE_TIP, blank="detect"),
    Field("y_byte", "Y byte", int, _NO_BYTE_TIP, blank="detect"),
    Field("xy_format", "X and Y as", _XY_FORMATS),
    Field("xy_scalar", "X and Y scalar", int, "Negative divides. 0 means byte 71", blank="detect"),
    Field("byte_order", "Byte order", [DETECTED, *same("big", "little")]),
)
_SAMPLE_FIELDS = (
    Field("sample_format", "Samples", [DETECTED, *_SAMPLE_FORMATS]),
    Field(
        "weighted",
        "Byte 169",
        [DETECTED, (True, "scales integers"), (False, "is ignored")],
        "The trace weighting factor N: a count is worth 2 to the power −N",
    ),
)
_MEANING_FIELDS = (
    Field("domain", "Domain", [DETECTED, *same("time", "depth")]),
    Field("length_unit", "Depth unit", [DETECTED, *same("m", "ft")]),
    Field("xy_unit", "Map unit", [DETECTED, *_MAP_UNITS], "Of X and Y"),
    Field("z_start", "First sample", blank="detect"),
    Field("z_step", "Sample interval", blank="detect"),
    Field("null", "Null value", tip=f"{NO_NULL:g} means none", blank="detect"),
    Field("second_null", "Second null", blank="detect"),
)
# What was detected for one setting is detected again when that setting changes.
_DEPENDENTS = {
    "inline_byte": ("inline_format",),
    "crossline_byte": ("crossline_format",),
    "x_byte": ("xy_format", "xy_scalar"),
    "xy_format": ("xy_scalar",),
    "null": ("second_null",),
}


class Overrides(QWidget):
    """Shows each choice as it was made. Only those that the user changes become overrides."""

    edited = signal()

    def __init__(self, source: VolumeFile) -> None:
        super().__init__()
        self._shown = source
        self._bytes = Form(_BYTE_FIELDS, source)
        self._meaning = Form((*_MEANING_FIELDS, *_SAMPLE_FIELDS), source)
        self.setLayout(row(self._bytes, self._meaning))
        for form in (self._bytes, self._meaning):
            form.edited.connect(self.edited.emit)

    def show_source(self, source: VolumeFile) -> None:
        self._shown = source
        self._bytes.show_value(source)
        self._meaning.show_value(source)

    def hide_segy_settings(self) -> None:
        self._bytes.hide()
        for field in _SAMPLE_FIELDS:
            self._meaning.show_row(field.name, False)

    def changes(self) -> dict[str, object]:
        """Raises if an entry cannot be read."""
        fields = self._bytes.fields() | self._meaning.fields()
        return {
            name: value for name, value in fields.items() if value != getattr(self._shown, name)
        }

    def keep_changes(self) -> None:
        """So that going back to a value is a change too, even after a failed read."""
        self._shown = replace(self._shown, **self.changes())

    def applied_to(self, source: VolumeFile) -> VolumeFile:
        changes = self.changes()
        redetected = {other: None for name in changes for other in _DEPENDENTS.get(name, ())}
        if changes.get("length_unit") and source.xy_unit is None:
            changes.setdefault("xy_unit", self._shown.xy_unit)  # Or it would follow the depths'.
        if any(value is not None for value in changes.values()):
            source = replace(source, fingerprint=None)  # What is typed is meant for today's file.
        return replace(source, **(redetected | changes))

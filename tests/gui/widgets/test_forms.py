"""Forms give back what was typed, or say why they cannot."""

from dataclasses import dataclass
from typing import NamedTuple

import pytest
from PyQt6.QtWidgets import QWidget

from driver import accept, choose, type_into
from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import Value
from lithocube.gui.widgets.controls import same
from lithocube.gui.widgets.forms import Dialog, Field, Form, OptionalForm, edit_fields

POROSITY = Field("porosity", "Porosity (%)", scale=100)

pytestmark = pytest.mark.usefixtures("qapp")


class SavedRock(Value, frozen=True):
    name: str
    porosity: float

    def __post_init__(self):
        require(self.porosity < 1, "That is all pore.")


@dataclass(frozen=True)
class DataRock:
    name: str
    porosity: float


class TupleRock(NamedTuple):
    name: str
    porosity: float


@pytest.mark.parametrize("rock", [SavedRock, DataRock, TupleRock, dict])
def test_a_form_gives_back_a_changed_copy_of_any_kind_of_record(rock):
    shown = rock(name="Sand", porosity=0.1)
    form = Form([POROSITY], shown)
    assert form.line("porosity").text() == "10"
    type_into(form.line("porosity"), "25")
    assert form.value() == rock(name="Sand", porosity=0.25)
    assert shown == rock(name="Sand", porosity=0.1)


def test_an_untouched_number_keeps_its_full_precision():
    form = Form([POROSITY], {"porosity": 1 / 3}, digits=4)
    assert form.line("porosity").text() == "33.33"
    assert form.value() == {"porosity": 1 / 3}


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        (Field("z", "Z"), " −1.5e2 ", -150.0),
        (Field("z", "Z", int), "12.0", 12),
        (Field("z", "Z", str), " Top Brent ", "Top Brent"),
        (Field("z", "Z", blank="detect"), "  ", None),
    ],
)
def test_text_is_parsed_as_its_fields_kind(field, text, value):
    assert field.parse(text) == value
    assert type(field.parse(text)) is type(value)


@pytest.mark.parametrize(
    ("kind", "text", "reason"),
    [
        (float, "", "is empty"),
        (str, " ", "is empty"),
        (float, "1,5", "not a number"),
        (float, "nan", "not a number"),
        (float, "-1e30", "not a number"),
        (int, "1.5", "whole number"),
    ],
)
def test_impossible_text_is_refused_by_the_fields_label(kind, text, reason):
    with pytest.raises(LithocubeError, match=f"^Depth.*{reason}"):
        Field("z", "Depth", kind).parse(text)


def test_a_pair_needs_both_numbers_or_neither():
    form = Form([Field("z", "Range", tuple, blank="all")], {"z": (1.0, 2.0)})
    first, second = form.editors["z"]
    type_into(second, "5")
    assert form.value() == {"z": (1.0, 5.0)}
    type_into(first, "")
    with pytest.raises(LithocubeError, match="both numbers"):
        form.value()
    type_into(second, "")
    assert form.value() == {"z": None}


def test_each_edit_by_the_user_is_announced_once_and_no_other():
    fields = [POROSITY, Field("fluid", "Fluid", same("oil", "gas")), Field("wet", "Wet", bool)]
    form = Form(fields)
    edits = []
    form.edited.connect(lambda: edits.append(form.value()))
    form.show_value({"porosity": 0.1, "fluid": "gas", "wet": True})
    form.line("porosity").editingFinished.emit()  # As when the focus only passes through.
    assert edits == []

    type_into(form.line("porosity"), "20")
    choose(form.chooser("fluid"), "oil")
    form.editors["wet"].click()
    assert len(edits) == 3
    assert edits[-1] == {"porosity": 0.2, "fluid": "oil", "wet": False}


def test_a_step_that_is_off_has_no_value_until_it_is_ticked():
    default = SavedRock("Sand", 0.1)
    step = OptionalForm("Rock", [POROSITY], None, default)
    assert step.value() is None
    step.setChecked(True)
    assert step.value() == default


def test_a_dialog_stays_open_with_the_reason_until_its_value_is_possible(qtbot):
    parent = QWidget()
    qtbot.addWidget(parent)
    applied = []
    edit_fields(parent, "Rock", [POROSITY], SavedRock("Sand", 0.1), applied.append)
    dialog = parent.findChild(Dialog)
    line = dialog.findChild(Form).line("porosity")

    type_into(line, "120")
    accept(qtbot, dialog)
    assert dialog.isVisible()
    assert dialog.problem.text() == "That is all pore."

    type_into(line, "50")
    accept(qtbot, dialog)
    assert applied == [SavedRock("Sand", 0.5)]
    assert not dialog.isVisible()

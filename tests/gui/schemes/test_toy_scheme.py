"""A new kind of scheme takes one entry in each of two registries, and no other change."""

import json
from typing import ClassVar

import numpy as np
import pytest
import segyio

import driver
from cubes import rocks, write_cube, write_project
from dialog_driver import confirm, dialog_from, menu
from lithocube.base.progress import SILENT
from lithocube.base.values import replace
from lithocube.gui.schemes.handles import Handle, Rail
from lithocube.gui.schemes.interface import SchemeGui
from lithocube.gui.schemes.page import Page
from lithocube.gui.schemes.registry import SCHEME_GUIS
from lithocube.gui.state.warm_up import warm_the_rest
from lithocube.gui.widgets.controls import column
from lithocube.gui.widgets.forms import Field
from lithocube.rockphysics.constants import Constants
from lithocube.schemes.legend import LithoClass
from lithocube.schemes.registry import SCHEME_TYPES
from lithocube.schemes.scheme import Scheme, method_of
from pixels import Picture, blend

SOFT = LithoClass(7, "Soft", "#e00000")
HARD = LithoClass(9, "Hard", "#0000e0")
HANDLE_HEIGHT = 20.0


# What would be in schemes/threshold/.


class ThresholdScheme(Scheme, frozen=True, tag="threshold"):
    """Soft rock has a λρ below the cut."""

    title: ClassVar[str] = "Threshold"

    cut: float = 1.0

    def attributes(self):
        return ("lambda_rho", "mu_rho")

    def classify(self, values, zones, bulk=False):
        codes = np.where(values["lambda_rho"] < self.cut, SOFT.code, HARD.code)
        return np.where(np.isnan(values["lambda_rho"]), -1, codes).astype(np.int8)

    def legend(self, classes):
        return (SOFT, HARD)

    def fitted(self, data):
        typical = data.typical(self.attributes())
        return replace(self, cut=float(np.nanmedian(typical["lambda_rho"])))


# What would be in gui/schemes/threshold/.


class ThresholdPage(Page):
    def __init__(self, host):
        super().__init__(host, ThresholdScheme)
        self.fields = self.form([Field("cut", "Cut")])
        self.setLayout(column(self.fields, None))


class ThresholdGui(SchemeGui):
    kind = ThresholdScheme
    shading_opacity = 0.5

    def page(self, host):
        return ThresholdPage(host)

    def rails(self, plot):
        cut = self.scheme.cut
        return [Rail("", {"lambda_rho": (cut, cut), "mu_rho": (0.0, 40.0)})]

    def handles(self, plot):
        def moved(under_mouse):
            return replace(self.scheme, cut=under_mouse("lambda_rho"))

        return [Handle("Cut", {"lambda_rho": self.scheme.cut, "mu_rho": HANDLE_HEIGHT}, moved)]


@pytest.fixture(autouse=True)
def registered():
    """Modules hold the lists themselves, so these are added to rather than replaced."""
    SCHEME_TYPES.append(ThresholdScheme)
    SCHEME_GUIS.append(ThresholdGui)
    yield
    SCHEME_TYPES.remove(ThresholdScheme)
    SCHEME_GUIS.remove(ThresholdGui)


@pytest.fixture
def lambda_rho(qtbot, window, tmp_path):
    """The cube of an open project, which has a toy scheme with its cut at 15."""
    values = rocks()
    for name in ("lambda_rho", "mu_rho"):
        write_cube(tmp_path / f"{name}.sgy", values[name])
    path = write_project(
        tmp_path,
        ["lambda_rho", "mu_rho"],
        schemes=[{"name": "Toy", "method": "threshold", "cut": 15}],
        view={"crossplots": [{"window": [[0, 60], [0, 40]], "density": "none"}]},
    )
    window.document.open(path)
    driver.settle(qtbot, window)
    return values["lambda_rho"]


def shades(plot, litho_class, point):
    return Picture(plot).shows(blend(litho_class.color, 0.5, plot.paper), point)


def test_it_is_loaded_shown_dragged_saved_and_exported(qtbot, window, lambda_rho, tmp_path):
    session = window.session
    plot = window.crossplots.panels[0].plot
    assert session.scheme == ThresholdScheme("Toy", 15, made_with=Constants(lambda_rho_c=2))
    cut_field = window.settings.page.fields.line("cut")
    assert cut_field.text() == "15"
    assert window.classes.table.item(0, 0).text() == "Soft"
    assert shades(plot, SOFT, (10, 8))
    assert shades(plot, HARD, (22, 8))

    driver.drag(plot, (15, HANDLE_HEIGHT), (30, HANDLE_HEIGHT))
    assert session.scheme.cut == pytest.approx(30, abs=0.2)
    assert cut_field.text() == f"{session.scheme.cut:.4g}"
    assert session.undo_stack.count() == 1
    assert shades(plot, SOFT, (22, 8))

    driver.type_into(cut_field, "27.5")
    menu(window, "File", "Save")
    path = window.document.path
    saved = json.loads(path.read_text(encoding="utf-8"))
    record = {"made_with": {"lambda_rho_c": 2}}
    assert saved["schemes"] == [{"method": "threshold", "name": "Toy", "cut": 27.5, **record}]
    menu(window, "File", "New")
    window.document.open(path)
    driver.settle(qtbot, window)
    assert session.scheme == ThresholdScheme("Toy", 27.5, made_with=Constants(lambda_rho_c=2))

    dialog = dialog_from(qtbot, window, "File", "Export", "Lithology cube")
    driver.type_into(dialog.path, str(tmp_path / "toy.sgy"))
    confirm(qtbot, window, dialog)
    expected = np.where(lambda_rho < 27.5, SOFT.code, HARD.code)
    assert np.array_equal(segyio.tools.cube(tmp_path / "toy.sgy"), expected)


def test_it_is_added_from_the_menu_fitted_and_on_its_axes(qtbot, window, lambda_rho):
    plot = window.crossplots.panels[0].plot
    plot.set_settings(x="ip", y="is", window=None)
    menu(window, "Classify", "New scheme", "Threshold")
    driver.settle(qtbot, window)
    scheme = window.session.scheme
    assert scheme.name == "Threshold"
    assert scheme.cut == pytest.approx(np.median(lambda_rho))
    assert plot.plane.attributes == ("lambda_rho", "mu_rho")


def test_it_is_warmed_with_the_others(monkeypatch):
    classified = []
    classify = ThresholdScheme.classify

    def recording(scheme, values, zones):
        classified.append(scheme)
        return classify(scheme, values, zones)

    monkeypatch.setattr(ThresholdScheme, "classify", recording)
    warm_the_rest([], SILENT)
    assert classified == [ThresholdScheme.example()]


def test_the_two_registries_list_the_same_kinds():
    with_gui = [method_of(gui_type.kind) for gui_type in SCHEME_GUIS]
    assert sorted(with_gui) == sorted(map(method_of, SCHEME_TYPES))

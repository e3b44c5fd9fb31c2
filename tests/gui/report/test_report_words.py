"""The report states settings in words. These parts need no window."""

import html
import re

import pytest

from lithocube.base.progress import SILENT
from lithocube.base.values import replace
from lithocube.gui.report.inversion import inversion_html, ties_html
from lithocube.gui.report.scheme import scheme_html
from lithocube.gui.report.settings import settings_html
from lithocube.gui.report.wells import wells_html
from lithocube.project.conditioning import (
    Conditioning,
    Cut,
    FluidSubstitution,
    LabelInterval,
    Labels,
    ShearPrediction,
)
from lithocube.project.files import load_project
from lithocube.project.inversion import InversionSettings
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.unit_system import FEET, METRIC
from lithocube.schemes.registry import SCHEME_TYPES
from lithocube.survey.zone import Boundary, Zone
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.ties.whole import tie_project
from made_wells import CLASSES
from stack_field import SMALL_FIELD


def words_of(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def test_labels_conditioning_and_zones_are_sentences():
    labels = Labels("LFC", {"1": 2, "4": 2, "2": 1}, intervals=(LabelInterval(3, 304.8, 609.6),))
    steps = Conditioning(
        good_hole=(Cut("caliper", maximum=12.5),),
        shear=ShearPrediction("trend", slope=0.8, intercept=-914.4, fitted_to=("A", "B")),
        fluids=FluidSubstitution(),
    )
    well = WellEntry("a.las", name="<A>", labels=labels, conditioning=steps, blind=True)
    zone = Zone("Pay", Boundary(z=1524), Boundary(marker="Base"), "depth")
    project = Project(wells=(well,), classes=CLASSES, zones=(zone,))
    words = words_of(wells_html(project, FEET) + settings_html(project, FEET))
    for phrase in (
        "<A> (blind)",
        "Shale from 1000 to 2000 ft MD.",
        "Brine sand where LFC is 1 or 4. Gas sand where LFC is 2.",
        "kept only where Caliper is at most 12.5.",
        "Vs = 0.8 Vp \N{MINUS SIGN} 3000 ft/s, fitted to A and B.",
        "Pay 5000 ft well top Base",
        "Quartz",
    ):
        assert phrase in words


@pytest.mark.parametrize("kind", SCHEME_TYPES)
def test_no_scheme_is_stated_as_code(kind):
    words = words_of(scheme_html(Project(classes=CLASSES), kind.example(), METRIC))
    assert f"Method: {kind.title}." in words
    assert not re.search(r"[_\[\]{};]|None|True|False", words)


def test_ties_and_inversion_are_there_only_if_the_project_has_them(tmp_path):
    project = load_project(SMALL_FIELD.write(tmp_path))
    assert not ties_html(project, load_inputs(project), SILENT)
    assert not inversion_html(project)

    tied = tie_project(project)
    well = tied.survey.wells["A"]
    words = words_of(ties_html(tied.project, load_inputs(tied.project), SILENT))
    assert f"A {well.shift:+.1f} by search {well.correlation:.2f}" in words
    settings = InversionSettings((1100, 1300), ignored_horizons=("top",))
    words = words_of(inversion_html(replace(tied.project, inversion=settings)))
    assert "1100 to 1300 ms" in words
    assert "guide them base Blind" in words

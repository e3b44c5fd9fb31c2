"""The panel leads with the best honest figure, and never with a stale one."""

import threading

import numpy as np
import pytest
from PyQt6.QtWidgets import QLabel

from blind_field import UPPER, four_wells, run_json, shrunk, suggested, write_field
from dialog_driver import confirm, dialog_from, editor, menu, open_project, push, reveal
from driver import choose, click_cell, settle, type_into
from lithocube.gui.views.score import feed
from lithocube.gui.widgets.controls import Chooser
from lithocube.gui.widgets.forms import Form
from pixels import Picture

GROUPS = ["each well left out", "training wells", "blind wells", "all wells"]
BRINE = 1  # A row and a column of the matrix.


@pytest.fixture
def project(tmp_path, capsys):
    blind = {"D": {"blind": True}}
    return suggested(capsys, write_field(tmp_path, four_wells(), blind, zones=[UPPER]))


@pytest.fixture
def panel(qtbot, monkeypatch, window, project):
    open_project(qtbot, monkeypatch, window, project)
    menu(window, "Classify", "Score")
    settle(qtbot, window)
    return window.score


def test_the_headline_is_the_commands_cross_validation(qtbot, window, panel, project, capsys):
    for zone, words in ((None, ()), ("Upper", ("--zone", "Upper"))):
        window.session.set_view(zone=zone)
        settle(qtbot, window)
        facts = run_json(capsys, "score", project, "--cross-validate", *words)["cross_validated"]
        expected = f"Cross-validated: {facts['balanced_accuracy']:.3f} on {facts['beds']} beds"
        assert panel.headline.text() == expected
        assert panel.matrix.item(BRINE, BRINE).text() == str(facts["confusion"]["2"]["2"])
    assert "in zone 'Upper'" in panel.details.text()


def test_a_drag_starts_no_work_and_shows_nothing_stale(qtbot, window, panel):
    session = window.session
    validated = panel.headline.text()
    session.preview(shrunk)
    assert panel.headline.text().startswith("Blind wells")
    assert not session.jobs.busy()
    session.end_preview()
    assert panel.headline.text() == validated

    session.edit("Shrink", shrunk)
    settle(qtbot, window)
    assert panel.headline.text().startswith("Blind wells")
    assert "A fresh fit, cross-validated" in panel.details.text()
    assert "edited since" in panel.warnings.text()


def test_with_only_blind_wells_the_matrix_counts_them(qtbot, monkeypatch, window, tmp_path):
    path = write_field(tmp_path, four_wells(), common={"blind": True})
    open_project(qtbot, monkeypatch, window, path)
    menu(window, "Classify", "Score")
    settle(qtbot, window)
    assert window.score.group.currentText() == "blind wells"
    assert window.score.feed.score_of_group().samples == 2400


def test_the_ranking_warns_of_shear_made_from_the_labels(qtbot, monkeypatch, window, tmp_path):
    wells = four_wells()
    del wells["B"]["VS"], wells["C"], wells["D"]
    slow = {"class": 1, "cuts": [{"curve": "vp", "maximum": float(np.median(wells["A"]["VP"]))}]}
    fast = {"class": 2, "cuts": [{"curve": "vp", "minimum": 0}]}
    common = {"labels": {"rules": [slow, fast]}, "conditioning": {"shear": {"method": "mudrock"}}}
    open_project(qtbot, monkeypatch, window, write_field(tmp_path, wells, common=common))
    dialog = dialog_from(qtbot, window, "Classify", "Rank")
    shown = [label.text() for label in dialog.findChildren(QLabel) if label.isVisible()]
    assert any(text.startswith("In B, the predicted shear") for text in shown)
    dialog.reject()


def test_it_can_be_stopped_and_resumed(qtbot, monkeypatch, window, panel):
    go_on = threading.Event()
    real = feed.cross_validate
    monkeypatch.setattr(feed, "cross_validate", lambda *given: go_on.wait(30) and real(*given))
    choose(panel.source, "upscaled logs")
    assert not panel.headline.text().startswith("Cross-validated")
    jobs = window.session.jobs
    jobs.cancel(jobs.shown().lane)
    go_on.set()
    settle(qtbot, window)
    assert "stopped" in panel.details.text()
    push(panel, "Resume")
    settle(qtbot, window)
    assert panel.headline.text().startswith("Cross-validated")
    assert not panel.resume.isVisible()


@pytest.mark.parametrize("group", GROUPS)
def test_a_cell_lights_its_samples_and_fades_the_rest(qtbot, window, panel, group):
    session = window.session
    plot = window.crossplots.panels[0].plot
    choose(panel.group, group)
    before = Picture(plot)
    reveal(panel, panel.matrix)
    click_cell(panel.matrix, BRINE, BRINE)
    after = Picture(plot)
    picked = session.highlighted()
    assert picked.sum() == int(panel.matrix.item(BRINE, BRINE).text())

    points = np.column_stack([session.samples.values(name) for name in ("lambda_rho", "mu_rho")])
    (left, right), (bottom, top) = plot.getPlotItem().getViewBox().viewRange()
    in_view = np.all((points > (left, bottom)) & (points < (right, top)), axis=1)

    def share_unchanged(samples):
        chosen = points[samples & in_view]
        return np.mean([np.array_equal(before.color_at(at), after.color_at(at)) for at in chosen])

    assert share_unchanged(picked) > 0.8
    assert share_unchanged(session.samples.labels == 3) < 0.2


def test_fitted_constants_keep_their_record_until_typed_over(qtbot, monkeypatch, window, tmp_path):
    path = write_field(tmp_path, four_wells(), {"D": {"blind": True}}, schemes=[], zones=[UPPER])
    open_project(qtbot, monkeypatch, window, path)
    window.session.set_view(zone="Upper")
    dialog = dialog_from(qtbot, window, "Data", "Constants")
    choose(dialog.findChild(Chooser), "samples labelled Brine")
    push(dialog, "Fit c to")
    choose(dialog.findChild(Chooser), "samples labelled Shale")
    push(dialog, "Fit k to")
    confirm(qtbot, window, dialog)
    settings = window.session.project.settings
    assert (settings.c_fit.wells, settings.c_fit.zone) == (("A", "B", "C"), "Upper")
    assert settings.k_fit.classes == (3,)

    dialog = dialog_from(qtbot, window, "Data", "Constants")
    type_into(editor(dialog, "lambda_rho_c"), "2.2")
    confirm(qtbot, window, dialog)
    assert window.session.project.settings.c_fit is None
    assert window.session.project.settings.k_fit == settings.k_fit


def test_a_gain_from_the_dialog_keeps_its_record_until_typed_over(qtbot, demo_window):
    dialog = dialog_from(qtbot, demo_window, "Data", "Scale volumes")
    push(dialog, "Use gain")
    confirm(qtbot, demo_window, dialog)
    first, second, *_ = demo_window.session.project.volumes
    assert (first.gain_fit.wells, second.gain_fit) == (("Synth-1", "Synth-2", "Synth-3"), None)
    dialog = dialog_from(qtbot, demo_window, "Data", "Scale volumes")
    (shown,) = [form for form in dialog.findChildren(Form) if form.isVisible()]
    type_into(shown.line("gain"), "1.1")
    confirm(qtbot, demo_window, dialog)
    assert demo_window.session.project.volumes[0].gain_fit is None

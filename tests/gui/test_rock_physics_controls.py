import numpy as np

import driver
from dialog_driver import confirm, dialog_from, editor, push
from lithocube.base.values import replace
from lithocube.gui.dialogs.conditioning import ConditioningDialog, edit_conditioning
from lithocube.gui.views.crossplot.plot import Crossplot
from lithocube.gui.widgets.forms import OptionalForm
from lithocube.project.conditioning import ZoneFluid
from lithocube.workflows.fits.trends import fit_shear_trend


def conditioning(qtbot, window):
    edit_conditioning(window, window.session)
    return driver.open_dialog(qtbot, window, ConditioningDialog)


def test_a_shear_trend_keeps_its_wells_until_it_is_typed_over(qtbot, demo_window):
    session = demo_window.session
    session.set_view(zone="Reservoir")
    dialog = conditioning(qtbot, demo_window)
    dialog.shear.setChecked(True)
    push(dialog, "Fit the trend")
    training = tuple(well.name for well in session.inputs.wells if not well.entry.blind)
    fitted_to = dialog.shear.value().fitted_to
    assert fitted_to and set(fitted_to) <= set(training)
    assert dialog.shear.origin.text() == f"Fitted to {', '.join(fitted_to)} in zone 'Reservoir'."
    assert dialog.shear.value().slope == fit_shear_trend(session.inputs, "Reservoir").slope
    assert dialog.shear.value().slope != fit_shear_trend(session.inputs).slope
    driver.type_into(editor(dialog, "slope"), "0.7")
    assert dialog.shear.origin.isHidden()
    assert dialog.shear.value().fitted_to == ()

    dialog.shear.setChecked(False)
    dialog.fluids.setChecked(True)
    push(dialog.fluids, "Add row")
    confirm(qtbot, demo_window, dialog)
    by_zone = session.well.entry.conditioning.fluids.in_place_by_zone
    assert by_zone == (ZoneFluid(session.project.zones[0].name, "gas"),)


def test_fluid_conditions_are_checked_and_kept(qtbot, window):
    dialog = dialog_from(qtbot, window, "Data", "Minerals")
    dialog.findChild(OptionalForm).setChecked(True)
    driver.type_into(editor(dialog, "pressure_mpa", 1), "3600")
    driver.accept(qtbot, dialog)
    assert "Pore pressure" in dialog.problem.text()
    driver.type_into(editor(dialog, "pressure_mpa", 1), "36")
    confirm(qtbot, window, dialog)
    assert window.session.project.rock_model.conditions.pressure_mpa == 36


def test_a_new_scheme_keeps_to_the_zone_filter(qtbot, demo_window):
    session = demo_window.session
    zone = session.project.zones[0].name
    session.set_view(zone=zone)
    driver.from_menu(demo_window.menuBar(), "Classify", "New scheme", "AVO class from LMR")
    driver.settle(qtbot, demo_window)
    assert [fit.zone for fit in session.scheme.fits] == [zone]


def test_wells_as_seen_are_classified_where_they_plot_during_a_drag(qtbot, demo_window):
    session = demo_window.session
    plot = demo_window.findChild(Crossplot)
    logged = plot.clouds.well_points()
    driver.from_menu(demo_window.crossplots.panels[0].options.menu(), "Wells as the seismic")
    driver.settle(qtbot, demo_window)
    seen = plot.clouds.well_points()
    assert np.nanmedian(np.abs(seen.x - logged.x)) > 0.3

    before = plot.clouds.wells.codes()
    (region,) = session.scheme.rules[0].regions
    x, y = min(region.vertices)  # A corner that no neighbour shares.
    driver.press(plot, (x, y))
    driver.move(plot, (x + 4, y), driver.LEFT)
    driver.move(plot, (x + 8, y), driver.LEFT)
    assert session.previewing and plot.clouds.wells.are_as_seen
    expected = session.scheme.classify({"lambda_rho": seen.x, "mu_rho": seen.y}, {})
    np.testing.assert_array_equal(plot.clouds.wells.codes(), expected)
    assert (expected != before).any()
    driver.release(plot, (x + 8, y))

    session.edit("Remove volumes", lambda project: replace(project, volumes=()))
    driver.settle(qtbot, demo_window)
    assert "No volume" in plot.clouds.wells.warnings()[0]
    np.testing.assert_array_equal(plot.clouds.well_points().x, logged.x)

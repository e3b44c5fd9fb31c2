import numpy as np
from PyQt6.QtTest import QTest

from cubes import lmr_field
from dialog_driver import confirm, dialog_from, push, write_las
from driver import accept, open_dialog, settle, type_into
from lithocube.gui.widgets.forms import Dialog
from lithocube.project.view import CrossplotView
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Region, Rule


def retype(dialog, text):
    dialog.expression.selectAll()
    QTest.keyClicks(dialog.expression, text)


def test_a_formula_is_typed_used_renamed_edited_and_undone(qtbot, window, tmp_path):
    write_las(tmp_path / "A.las", "A")
    path, values, _ = lmr_field(tmp_path, wells=[{"path": "A.las"}])
    window.document.open(path)
    settle(qtbot, window)
    session = window.session

    dialog = dialog_from(qtbot, window, "Data", "Formulas")
    type_into(dialog.name, "half")
    retype(dialog, "0.5 * mu_rh")
    (mark,) = dialog.expression.extraSelections()
    assert mark.cursor.selectedText() == "mu_rh"
    assert "Did you mean mu_rho?" in dialog.message.text()
    accept(qtbot, dialog)
    assert dialog.isVisible()
    QTest.keyClicks(dialog.expression, "o")
    settle(qtbot, window)
    assert not dialog.expression.extraSelections()
    assert dialog.ranges.cell(0, 2).text() == f"{np.median(values['mu_rho']) / 2:.5g}"
    assert dialog.ranges.cell(1, 0).text() == "A"
    confirm(qtbot, window, dialog)
    settle(qtbot, window)
    np.testing.assert_array_equal(
        session.samples.values("half"), session.samples.values("mu_rho") / 2
    )

    region = Region("ip", "half", ((0, 0), (20, 0), (20, 5), (0, 5)))
    session.edit_scheme("Draw", PolygonScheme("Drawn", (Rule(1, (region,)),)))
    session.set_view(crossplots=(CrossplotView("ip", "half"),))
    session.set_part("section", attribute="half")
    codes = session.codes()
    assert set(codes) == {0, 1}

    dialog = dialog_from(qtbot, window, "Data", "Formulas")
    push(dialog, "Remove")
    assert "used by scheme 'Drawn'" in dialog.problem.text()
    type_into(dialog.name, "part")
    confirm(qtbot, window, dialog)
    settle(qtbot, window)
    np.testing.assert_array_equal(session.codes(), codes)
    assert session.view.crossplots[0].y == window.feed.attribute == "part"

    dialog = dialog_from(qtbot, window, "Data", "Formulas")
    retype(dialog, "mu_rho")
    accept(qtbot, dialog)
    question = open_dialog(qtbot, dialog, Dialog)
    confirm(qtbot, window, question)
    settle(qtbot, window)
    assert set(session.codes()) == {-1}
    shown = window.feed.slice.samples.values
    assert np.isin(shown["part"], values["mu_rho"]).all()

    session.undo_stack.undo()
    settle(qtbot, window)
    np.testing.assert_array_equal(session.codes(), codes)

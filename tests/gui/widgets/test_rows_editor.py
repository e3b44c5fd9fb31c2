"""The table that rows are typed or pasted into."""

import pytest
from PyQt6.QtWidgets import QApplication

from dialog_driver import message, push
from lithocube.base.errors import LithocubeError
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.tables import RowsEditor

TOPS = [Field("name", "Top", str), Field("md", "MD")]
CUTS = [Field("curve", "Curve", [("gr", "Gamma"), ("vsh", "Shale")]), Field("most", "To")]

pytestmark = pytest.mark.usefixtures("qapp")


def paste(editor, text):
    QApplication.clipboard().setText(text)
    push(editor, "Paste")


def test_untouched_cells_keep_their_precision_and_empty_rows_are_left_out():
    editor = RowsEditor(TOPS, [("Brent", 2000 / 3)])
    push(editor, "Add row")
    assert editor.table.rowCount() == 2
    assert editor.rows() == [("Brent", 2000 / 3)]


def test_rows_are_added_below_the_current_one_and_removed_there():
    editor = RowsEditor(TOPS, [("A", 1), ("B", 2), ("C", 3)])
    editor.table.setCurrentCell(0, 0)
    push(editor, "Add row")
    assert [editor.table.cell(line, 0).text() for line in range(4)] == ["A", "", "B", "C"]
    editor.table.setCurrentCell(2, 0)
    push(editor, "Remove row")
    assert editor.rows() == [("A", 1), ("C", 3)]


@pytest.mark.parametrize("text", ["Top Brent\t2010\n\nCook\t2030\n", "Top Brent 2010\nCook  2030"])
def test_pasted_names_may_hold_spaces(text):
    editor = RowsEditor(TOPS, [])
    paste(editor, text)
    assert editor.rows() == [("Top Brent", 2010), ("Cook", 2030)]


def test_a_pasted_choice_is_matched_by_its_words_and_never_guessed():
    editor = RowsEditor(CUTS, [])
    paste(editor, "Shale 0.3")
    assert editor.rows() == [("vsh", 0.3)]
    paste(editor, "Caliper 12")
    with pytest.raises(LithocubeError, match="Row 2: Choose its curve"):
        editor.rows()


def test_rows_with_too_many_columns_are_not_pasted(qtbot):
    editor = RowsEditor(TOPS, [])
    paste(editor, "Brent\t2010\nCook\t2030\t2025")
    assert "have 3 columns" in message(qtbot, editor)
    assert editor.rows() == []

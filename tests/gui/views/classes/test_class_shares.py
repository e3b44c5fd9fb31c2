import numpy as np

from lithocube.gui.views.classes.table import SEISMIC, ClassTable
from lithocube.schemes.codes import NO_DATA, count_codes
from lithocube.schemes.legend import LithoClass


def test_a_slice_with_no_data_has_no_shares(qtbot):
    table = ClassTable()
    qtbot.addWidget(table)
    table.show_classes((LithoClass(1, "Sand", "#d55e00"),), (), editable=True)
    table.show_counts(None, count_codes(np.full(9, NO_DATA, np.int8)), "Slice")
    assert table.cell(0, SEISMIC).text() == "–"

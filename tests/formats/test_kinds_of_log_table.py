"""Logs against time, or headed in plain words, are told from checkshots."""

import numpy as np
import pytest

from lithocube.formats.kinds import detect_kind

DEPTH = 2000 + 0.5 * np.arange(40)
TIME = 1800 + 0.3 * np.arange(40)
VELOCITY = 3000 + 5.0 * np.arange(40)
DENSITY = np.full(40, 2.3)


@pytest.mark.parametrize(
    ("columns", "kind"),
    [
        ({"TWT (ms)": TIME, "Vp (m/s)": VELOCITY}, "well"),
        (
            {
                "MD": DEPTH,
                "TWT": TIME,
                "Compressional velocity": VELOCITY,
                "Bulk density log": DENSITY,
            },
            "well",
        ),
        ({"MD": DEPTH, "TWT": TIME, "Interval velocity (m/s)": VELOCITY}, "time-depth"),
    ],
)
def test_the_columns_tell_the_kind(tmp_path, columns, kind):
    path = tmp_path / "a.csv"
    rows = np.column_stack(list(columns.values()))
    np.savetxt(path, rows, "%.2f", ",", header=",".join(columns), comments="")
    assert detect_kind(path) == kind

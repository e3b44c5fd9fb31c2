"""Maps as columns of X, Y and a value."""

import io
from collections.abc import Mapping

import numpy as np

from lithocube.base.arrays import AnyFloats
from lithocube.formats.text.plain import one_line


def xyz_bytes(columns: Mapping[str, AnyFloats], comment: str) -> bytes:
    """Space-separated columns under # comments; rows with no data are left out."""
    names = " ".join(columns)
    return _table_bytes(columns, f"# {one_line(comment)}\n# {names}\n", " ")


def xyz_csv_bytes(columns: Mapping[str, AnyFloats]) -> bytes:
    """With commas, under one row of names. A spreadsheet would take a comment for data."""
    return _table_bytes(columns, ",".join(columns) + "\n", ",")


def _table_bytes(columns: Mapping[str, AnyFloats], heading: str, separator: str) -> bytes:
    table = np.column_stack([values.ravel() for values in columns.values()])
    complete = np.isfinite(table).all(axis=1)
    stream = io.BytesIO()
    stream.write(heading.encode(errors="replace"))
    np.savetxt(stream, table[complete], fmt="%.10g", delimiter=separator)
    return stream.getvalue()

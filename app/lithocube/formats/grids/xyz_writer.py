"""Maps as columns of X, Y and a value."""

import io
from collections.abc import Mapping

import numpy as np

from lithocube.formats.las.writer import _las_text


def xyz_bytes(columns: Mapping[str, np.ndarray], comment: str) -> bytes:
    """Space-separated columns under # comments; rows with no data are left out."""
    table = np.column_stack([values.ravel() for values in columns.values()])
    stream = io.BytesIO()
    stream.write(f"# {_las_text(comment)}\n# {' '.join(columns)}\n".encode(errors="replace"))
    np.savetxt(stream, table[np.isfinite(table).all(axis=1)], fmt="%.10g")
    return stream.getvalue()

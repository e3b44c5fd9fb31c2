"""What a changed horizon says against its saved choices."""

from collections.abc import Sequence

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.grids.against_volumes import against_volumes
from lithocube.formats.grids.horizon import HorizonFile, HorizonReading, read_horizon_file
from lithocube.survey.grid import Grid
from lithocube.workflows.loading.changes.comparison import Comparison, read_afresh, unconfirmed
from lithocube.workflows.loading.changes.contradictions import (
    differences,
)

# These say what the user wants from the file, not what the file is.
_OWN = ("name", "sheet", "keep_grid")
# Where the file does not state these, they are only assumed, which contradicts nothing.
_ASSUMED = ("domain", "depth_unit", "time_kind", "depth_kind")


def compare_horizon(saved: HorizonFile, grids: Sequence[Grid], seismic_datum: float) -> Comparison:
    """`grids` are those of the open volumes, which can tell its sign and its map unit."""
    reading = read_afresh(saved, _OWN, _read_horizon)
    unstated = [name for name in _ASSUMED if getattr(reading.stated, name) is None]
    cautions = unconfirmed(differences(saved, reading.source), unstated)
    if cautions:  # The rest must be judged in the saved domain and unit.
        reading = read_afresh(saved, (*_OWN, *unstated), _read_horizon)

    judged = against_volumes(reading, HorizonFile(saved.path), grids, seismic_datum).source
    detected = replace(
        judged,
        positive=judged.positive or reading.source.positive,
        xy_unit=judged.xy_unit or reading.stated.xy_unit,
    )
    return Comparison(differences(saved, detected), cautions)


def _read_horizon(source: HorizonFile) -> HorizonReading:
    reading = read_horizon_file(source, ask=True)
    if not reading.horizon.z.size:
        raise LithocubeError(" ".join(reading.questions), "Choose its columns again.", source.path)
    return reading

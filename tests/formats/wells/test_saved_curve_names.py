import numpy as np

from lithocube.formats.wells.reader import WellFile, read_well_file
from lithocube.formats.wells.roles import CurveChoice

HEADING = "Measured,P wave,S wave,Bulk\nDepth,Velocity,Speed,Dens1\nm,m/s,m/s,g/cc\n"


def test_a_curve_saved_by_the_last_line_of_its_heading_is_still_found(tmp_path):
    path = tmp_path / "a.csv"
    rows = [f"{2000 + row / 2},{2800 + row},1400,2.3" for row in range(40)]
    path.write_text(HEADING + "\n".join(rows))
    assert "P wave Velocity" in read_well_file(WellFile(str(path))).well.curves

    saved = WellFile(
        str(path), depth=CurveChoice("Depth", "m"), roles={"vp": CurveChoice("Velocity", "m/s")}
    )
    well = read_well_file(saved).well
    assert list(well.curves) == ["Depth", "Velocity", "Speed", "Dens1"]
    np.testing.assert_array_equal(well.values("vp"), 2800 + np.arange(40))

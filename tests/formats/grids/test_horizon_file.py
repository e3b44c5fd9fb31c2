import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.formats.grids.horizon import HorizonFile, read_horizon_file
from lithocube.formats.kinds import detect_kind
from lithocube.formats.tables.layout import TableLayout

# Rows of inline, crossline, X, Y and time.
PICKS = [
    (il, xl, 435000 + 25 * il, 6478000 + 12.5 * xl, 2000.5 + il + xl)
    for il in (10, 12, 14)
    for xl in (20, 21, 22)
]


def write(tmp_path, row, header="", footer=""):
    """`row` is a format for each pick, whose time is {z} in ms or {s} in seconds."""
    rows = (row.format(il=il, xl=xl, x=x, y=y, z=z, s=z / 1000) for il, xl, x, y, z in PICKS)
    path = tmp_path / "Hugin.txt"
    path.write_text(header + "\n".join(rows) + "\n" + footer)
    return str(path)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{il} {xl} {z}"),
        ("", "{x} {y} -{z}"),
        ("", "{il} {xl} {x} {y} {s}"),
        ("", "{x}\t{y}\t{il}\t{xl}\t{z}"),
        ("", "INLINE :   {il} XLINE :   {xl}   {x}   {y}   {z}"),
        ("", "INLINE : {il} XLINE : {xl} {x} {y} {z}"),
        ("TWT (s);Xline;Inline\n", "{s};{xl};{il}"),
        ("X,Y,TWT,Depth\n", "{x},{y},{z},{z}"),
        ("X,Y,Top Hugin\n", "{x},{y},{z}"),
        ('# "Inline"\t"Crossline"\t"Z"\n# - - - -\n', "{il}\t{xl}\t{z}"),
    ],
)
def test_usual_layouts_are_read_and_read_again(tmp_path, header, row):
    path = write(tmp_path, row, header)
    assert detect_kind(path) == "horizon"
    picks = np.array(PICKS)
    first = read_horizon_file(HorizonFile(path))
    with_saved_choices = read_horizon_file(first.source)
    for reading in (first, with_saved_choices):
        horizon = reading.horizon
        assert reading.source == first.source
        assert reading.source.name == "Hugin"
        assert horizon.domain == "time"
        np.testing.assert_allclose(horizon.z, picks[:, 4])
        np.testing.assert_equal(horizon.lines, picks[:, :2] if "{il}" in row else None)
        np.testing.assert_equal(horizon.xy, picks[:, 2:4] if "{x}" in row else None)


@pytest.mark.parametrize("null", ["1e30", "-999.25", "9999999", "0", "nan"])
def test_nulls_are_holes(tmp_path, null):
    path = write(tmp_path, "{il} {xl} {z}", footer=f"16 20 {null}\n")
    assert read_horizon_file(HorizonFile(path)).horizon.z.size == len(PICKS)


def test_the_domain_is_assumed_with_a_warning_or_chosen(tmp_path):
    path = write(tmp_path, "{il} {xl} {z}")
    assert "time is assumed" in read_horizon_file(HorizonFile(path)).warnings[-1]
    layout = TableLayout(domain="depth", depth_unit="ft")
    horizon = read_horizon_file(HorizonFile(path, layout=layout)).horizon
    assert horizon.domain == "depth"
    assert horizon.z[0] == pytest.approx(2030.5 * 0.3048)


def test_two_horizons_in_one_file_are_refused(tmp_path):
    with pytest.raises(LithocubeError, match="several horizons"):
        read_horizon_file(HorizonFile(write(tmp_path, "{il} {xl} {z}\n{il} {xl} 2500")))


@pytest.mark.parametrize(
    ("name", "domain"), [("qsi/aadm/Top_Heimdal_subset.txt", "time"), ("xtgeo/ijxyz1.dat", "depth")]
)
def test_public_horizons_equal_numpy(data, name, domain):
    expected = np.loadtxt(data / name, comments=["@", "#", "EOB"])
    horizon = read_horizon_file(HorizonFile(str(data / name))).horizon
    assert horizon.domain == domain
    np.testing.assert_array_equal(horizon.lines, expected[:, :2])
    np.testing.assert_array_equal(horizon.z, expected[:, -1])

"""Grids are read back with Lithocube's own readers, which are tested on public files."""

import numpy as np
import pytest

from cubes import CROSSLINES, INLINES, lmr_field, write_cube
from lithocube.cli.main import main
from lithocube.formats.findings import Findings
from lithocube.formats.grids.irap import read_irap_binary, read_irap_text
from lithocube.formats.grids.signature import surface_format
from lithocube.formats.grids.zmap import read_zmap
from lithocube.survey.grid import Axis, Grid
from lithocube.workflows.maps.map_files import export_map
from lithocube.workflows.maps.thickness import Measure, NetMap

FORMATS = {".zmap": "ZMAP+", ".irap": "Irap ASCII", ".gri": "Irap binary"}
# Metres east and north for each inline number, and for each crossline number.
SURVEYS = {
    "square to north": [(0, 12.5), (20, 0)],
    "inlines run north": [(-12.5, 0), (0, -20)],
    "turned": [(-7.5, 10), (16, 12)],
    "turned and mirrored": [(7.5, -10), (16, 12)],
    "turned nearly round": [(3.5, -12), (-19.2, -5.6)],
    "skewed": [(3, 12), (20, 0)],
}


def nodes_of(path):
    """[node, x y value], of those with a value."""
    findings = Findings()
    if path.suffix == ".gri":
        picks = read_irap_binary(path, findings)
    else:
        read = read_zmap if path.suffix == ".zmap" else read_irap_text
        picks = read(iter([path.read_text()]), findings)
    return np.column_stack([picks.xy, picks.z])


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("survey", SURVEYS)
def test_every_node_has_the_value_of_the_bin_that_it_lies_in(tmp_path, survey, suffix):
    affine = np.array([(5e5, 6e6), *SURVEYS[survey]], np.float64)
    grid = Grid(Axis(100, 2, 6), Axis(20, 1, 7), Axis(1000, 4, 50), affine=affine)
    net = np.arange(42, dtype=np.int32).reshape(6, 7)  # Each value tells its cell.
    gross = np.where(net == 9, 0, 50).astype(np.int32)
    in_feet = survey == "turned and mirrored"
    path = tmp_path / f"map{suffix}"
    measure = Measure.of(grid, None)
    export_map(
        NetMap(grid, measure, "Pay\n@", net, gross, 0, "ft" if in_feet else "m"), False, path
    )

    assert surface_format(path) == FORMATS[suffix]
    x, y, values = nodes_of(path).T
    metres = 0.3048 if in_feet else 1
    inline, crossline = grid.to_lines(x * metres, y * metres)
    row, column = np.divmod(values / 4, 7)
    keeps_bins = survey != "skewed" and (suffix != ".zmap" or "north" in survey)
    reach = 0.03 if keeps_bins else 0.53
    np.testing.assert_allclose((inline - 100) / 2, row, atol=reach)
    np.testing.assert_allclose(crossline - 20, column, atol=reach)
    assert set(values / 4) == set(range(42)) - {9}


def test_the_command_writes_what_the_ending_says_or_refuses(tmp_path, capsys):
    path, rocks, codes = lmr_field(tmp_path)
    command = ["map", str(path), "--class", "1", "-o"]
    assert main([*command, str(tmp_path / "pay.irap")]) == 0
    nodes = nodes_of(tmp_path / "pay.irap")
    assert len(nodes) == INLINES.size * CROSSLINES.size
    assert nodes[:, 2].sum() == 4 * (codes == 1).sum()

    for name in ("lambda_rho", "mu_rho"):
        write_cube(tmp_path / f"{name}.sgy", rocks[name], xy_bytes=())
    assert main([*command, str(tmp_path / "pay.ZMAP")]) != 0
    assert "needs a 3D survey with coordinates" in capsys.readouterr().err
    assert not (tmp_path / "pay.ZMAP").exists()

"""lithocube map, on synthetic fields whose volumes are known."""

import csv
import json
import subprocess
import sys

import numpy as np
import pytest
from scipy import ndimage
from segyio import TraceField

from cubes import LMR, lmr_field, map_position, write_cube, write_horizon, write_project
from layered_field import BEDS, BIN_KM2, GAS, OIL, ROCKS, SHAPE, TRUE_GAS, layered_field
from lithocube.cli.main import main
from lithocube.engine import blocks

GRID = {
    "name": "Cells",
    "method": "grid",
    "x": {"attribute": "lambda_rho", "min": -10, "max": 55, "bins": 2},
    "y": {"attribute": "mu_rho", "min": 0, "max": 40, "bins": 2},
}
BELOW = {"horizons": [{"path": "top.txt"}], "zones": [{"name": "Below", "top": {"horizon": "top"}}]}


def box(code, left, right, bottom, top, axes=("lambda_rho", "mu_rho"), **fields):
    vertices = [[left, bottom], [right, bottom], [right, top], [left, top]]
    x, y = axes
    return {"class": code, "regions": [{"x": x, "y": y, "vertices": vertices}], **fields}


def polygons(name, *rules):
    return {"name": name, "method": "polygons", "rules": rules}


PAY = polygons("Pay", box(GAS, -20, 10, 10, 20), box(OIL, 20, 45, 17, 30))


@pytest.fixture
def mapped(capsys, tmp_path):
    """Runs the command, by default on class 1, and gives its JSON."""

    def mapped(project, *words):
        chosen = words if "--class" in words else ("--class", "1", *words)
        output = ["-o", str(tmp_path / "map.csv"), "--overwrite", "--json"]
        status = main(["map", str(project), *chosen, *output])
        out, err = capsys.readouterr()
        assert status == 0, err
        return json.loads(out)

    return mapped


def warned(facts, words):
    return any(words in warning for warning in facts["warnings"])


def map_rows(folder):
    with (folder / "map.csv").open() as stream:
        return [{key: float(row[key]) for key in row} for row in csv.DictReader(stream)]


def all_gas(folder, shape, volume=None, cube=None, **fields):
    volumes = []
    for name, value in (("lambda_rho", 10), ("mu_rho", 20)):
        write_cube(folder / f"{name}.sgy", np.full(shape, value), **(cube or {}))
        volumes.append({"path": f"{name}.sgy", "attribute": name, **(volume or {})})
    return write_project(folder, volumes, **fields)


def square_bins(columns):
    """Of 25 units, from 1000, 2000."""

    def header(trace):
        row, column = divmod(trace, columns)
        x = {TraceField.CDP_X: 1000 + 25 * column}
        return {**x, TraceField.CDP_Y: 2000 + 25 * row, TraceField.SourceGroupScalar: 1}

    return header


def test_without_wells_there_is_a_count_and_no_range(mapped, tmp_path):
    path, _, codes = lmr_field(tmp_path)
    facts = mapped(path)
    net = (codes == 1).sum(axis=2)
    assert facts["volume"]["base"] == pytest.approx(4 * net.sum() * BIN_KM2, rel=1e-3)
    assert [facts["volume"][key] for key in ("low", "high", "unit")] == [None, None, "km2*ms"]
    assert facts["area_km2"] == pytest.approx(np.count_nonzero(net) * BIN_KM2, rel=1e-3)
    assert facts["uncovered_km2"] == 0
    assert facts["bodies"] == ndimage.label(codes == 1)[1]
    assert facts["volume_by_wells"] is facts["pore_volume"] is None
    assert warned(facts, "no low or high")
    rows = map_rows(tmp_path)
    assert [row["net_thickness_ms"] for row in rows] == (4 * net).ravel().tolist()
    assert (rows[0]["X"], rows[0]["Y"]) == pytest.approx(map_position(100, 20), abs=0.1)


def test_the_range_holds_the_truth_whatever_the_scheme(mapped, tmp_path):
    top = np.full(SHAPE[:2], 990.0)
    top[:4] = np.nan
    write_horizon(tmp_path / "top.txt", top, 100 + 2 * np.arange(12), 20 + np.arange(12))
    write_cube(tmp_path / "rho.sgy", np.full((6, 12, 75), 2.2), interval=8000)
    schemes = [
        PAY,
        polygons("Halves", box(GAS, -20, -7, 10, 20), box(GAS, -7, 10, 10, 20)),
        polygons("Generous", box(GAS, -20, 60, 0, 40)),
        polygons("Zoned", box(GAS, -20, 10, 10, 20, zone="Below")),
        polygons("Other grid", box(GAS, 2, 3, 4, 5.5, axes=("rho", "ip"))),
    ]
    path = layered_field(tmp_path, schemes=schemes, volumes=["rho", "ip", "is"], **BELOW)
    found = {scheme["name"]: mapped(path, "--scheme", scheme["name"]) for scheme in schemes}
    pay = found["Pay"]
    assert pay["volume"]["low"] < TRUE_GAS < pay["volume"]["high"] < 2 * pay["volume"]["low"]
    assert pay["volume"]["estimate"] == pytest.approx(TRUE_GAS, rel=0.05)
    assert not warned(pay, "outside the range")
    assert found["Halves"]["volume"] == pay["volume"]
    for facts in found.values():
        for key in ("volume", "volume_by_wells", "pore_volume"):
            assert [facts[key]["low"], facts[key]["high"]] == [pay[key]["low"], pay[key]["high"]]
    assert found["Generous"]["volume"]["base"] > pay["volume"]["high"]
    assert warned(found["Generous"], "too much")
    assert warned(found["Zoned"], "too little")
    assert warned(found["Zoned"], "but the scheme has data for")


@pytest.mark.parametrize("porosity", [1, 100])
def test_each_class_has_the_velocity_and_porosity_of_wells_that_are_not_blind(
    mapped, tmp_path, porosity
):
    wells = [{"porosity": porosity}, {"porosity": None}, {"speed": 1.2, "blind": True}]
    path = layered_field(tmp_path, wells, schemes=[PAY])
    gas, oil = (mapped(path, "--class", str(code)) for code in (GAS, OIL))
    both = mapped(path, "--class", str(GAS), "--class", str(OIL))
    for facts, code in ((gas, GAS), (oil, OIL)):
        velocity, _, _, pores = ROCKS[code]
        for key in ("low", "base", "high"):
            metres = facts["volume"][key] / 1000 / 2 * velocity
            assert facts["volume_by_wells"][key] == pytest.approx(metres)
            assert facts["pore_volume"][key] == pytest.approx(metres * pores)
    for key in ("volume_by_wells", "pore_volume"):
        assert both[key]["unit"] == "million m3"
        for figure in ("base", "estimate"):
            assert both[key][figure] == pytest.approx(gas[key][figure] + oil[key][figure])
    source = gas["classes"]["1"]
    assert source["velocity"]["wells"] == ["W0", "W1"]
    assert source["porosity"]["wells"] == ["W0"]
    assert source["porosity"]["samples"] == 8 * np.count_nonzero(BEDS == GAS)


def test_a_stated_velocity_gives_the_volume_and_the_pores(mapped, tmp_path):
    facts = mapped(layered_field(tmp_path, schemes=[PAY], settings={"velocity": 5000}))
    assert facts["volume"]["unit"] == "million m3"
    assert facts["volume"]["estimate"] == pytest.approx(2.5 * TRUE_GAS, rel=0.05)
    assert facts["volume_by_wells"] is None
    assert facts["pore_volume"]["high"] == pytest.approx(0.3 * facts["volume"]["high"])


def test_a_zone_has_its_own_volume_and_few_beds(mapped, tmp_path):
    zones = [{"name": "Top", "top": {"z": 998}, "base": {"z": 1198}}]
    path = layered_field(tmp_path, schemes=[PAY], zones=zones)
    facts = mapped(path, "--zone", "Top")
    assert facts["volume"]["estimate"] == pytest.approx(TRUE_GAS / 3, rel=0.05)
    assert facts["classes"]["1"]["velocity"]["samples"] == 2 * 8 * 10
    assert warned(facts, "only 4 beds")
    assert not warned(mapped(path), "beds")


@pytest.mark.parametrize(
    ("wells", "words", "reason"),
    [
        ([{}], ("--scheme", "Cells"), "codes of its own"),
        ([{}], ("--class", "0"), "labelled Unclassified"),
        ([{"blind": True}], (), "blind"),
        ([{"placement": {}}], (), "tied"),
    ],
)
def test_a_missing_range_has_its_reason(mapped, tmp_path, wells, words, reason):
    facts = mapped(layered_field(tmp_path, wells, schemes=[PAY, GRID]), *words)
    assert facts["volume"]["low"] is facts["volume"]["high"] is None
    assert any("no low or high" in text and reason in text for text in facts["warnings"])


@pytest.mark.parametrize("of_rule", [False, True])
def test_a_hole_in_a_zone_is_reported(mapped, tmp_path, of_rule):
    top = np.full((20, 20), 1000.0)
    top[:5] = np.nan
    write_horizon(tmp_path / "top.txt", top, 100 + 2 * np.arange(20), 20 + np.arange(20))
    scheme = polygons("Zoned", box(1, 0, 20, 10, 30, zone="Below")) if of_rule else LMR
    path = all_gas(
        tmp_path, (20, 20, 25), cube={"header": square_bins(20)}, schemes=[scheme], **BELOW
    )
    facts = mapped(path) if of_rule else mapped(path, "--zone", "Below")
    assert facts["volume"]["base"] == pytest.approx(18.75)
    assert facts["uncovered_km2"] == pytest.approx(0.0625)
    assert warned(facts, "0.0625 km²")


@pytest.mark.parametrize(("xy_unit", "z_unit", "volume"), [("ft", "m", 9.29), ("m", "ft", 30.48)])
def test_the_map_unit_is_apart_from_the_depth_unit(mapped, tmp_path, xy_unit, z_unit, volume):
    units = {"domain": "depth", "xy_unit": xy_unit, "length_unit": z_unit}
    facts = mapped(all_gas(tmp_path, (20, 20, 100), units, {"header": square_bins(20)}))
    assert facts["volume"]["base"] == pytest.approx(volume, abs=0.005)
    assert facts["volume"]["unit"] == "million m3"
    last = map_rows(tmp_path)[-1]
    assert (last["X"], last["Y"]) == pytest.approx((1475, 2475))


@pytest.mark.parametrize(
    ("shape", "volume", "cube", "reason"),
    [
        ((5, 6, 10), {}, {"xy_bytes": ()}, "no coordinates"),
        ((5, 6, 10), {"xy_unit": "arcsec"}, {"header": square_bins(6)}, "no coordinates"),
        ((1, 30, 10), {}, {}, "2D line"),
        ((30, 1, 10), {}, {}, "2D line"),
    ],
)
def test_with_no_area_there_is_no_volume(mapped, tmp_path, shape, volume, cube, reason):
    facts = mapped(all_gas(tmp_path, shape, volume, cube))
    assert facts["volume"]["base"] is facts["area_km2"] is facts["uncovered_km2"] is None
    assert facts["volume_in_traces"]["base"] == 30 * 40
    assert facts["bodies"] == 1
    assert warned(facts, reason)
    assert [row["net_thickness_ms"] for row in map_rows(tmp_path)] == [40] * 30


def test_each_trace_is_read_once(mapped, tmp_path, monkeypatch):
    path, _, codes = lmr_field(tmp_path)
    read = []
    piece = blocks._Deriver.piece

    def counting(self, block, rows):
        read.extend(block.traces[0, rows])
        return piece(self, block, rows)

    monkeypatch.setattr(blocks._Deriver, "piece", counting)
    mapped(path)
    assert sorted(read) == list(range(codes[..., 0].size))


@pytest.mark.parametrize(
    ("words", "output", "reason"),
    [
        (["--class", "9"], "new.csv", "no class 9"),
        (["--class", "-1"], "new.csv", "no class -1"),
        (["--class", "1", "--zone", "Nowhere"], "new.csv", "Nowhere"),
        (["--class", "1", "--scheme", "None such"], "new.csv", "None such"),
        (["--class", "1"], "old.csv", "--overwrite"),
        (["--class", "1", "--overwrite"], "mu_rho.sgy", "input"),
        (["--class", "1", "--overwrite"], "field.lithocube", "input"),
    ],
)
def test_bad_input_writes_nothing(capsys, tmp_path, words, output, reason):
    path, _, _ = lmr_field(tmp_path)
    (tmp_path / "old.csv").write_text("kept")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert main(["map", str(path), *words, "-o", str(tmp_path / output), "--json"]) == 1
    out, err = capsys.readouterr()
    assert not out
    assert reason in err
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_it_imports_no_qt(tmp_path):
    words = ["map", str(layered_field(tmp_path)), "--class", "1", "-o", str(tmp_path / "map.csv")]
    script = (
        f"import sys; from lithocube.cli.main import main; assert main({words!r}) == 0;"
        "assert not [name for name in sys.modules if name.startswith(('PyQt', 'pyqtgraph'))]"
    )
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)

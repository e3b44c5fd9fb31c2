import json

import lasio
import msgspec
import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.formats.wells.reader import WellFile, read_well_file
from lithocube.formats.wells.roles import ROLES, CurveChoice


@pytest.fixture
def read(tmp_path):
    """A table of five equal rows, from a value for each column."""

    def read(columns, depth="MD (m)", ask=False, **settings):
        path = tmp_path / "well.csv"
        header = ",".join([depth, *columns])
        values = ",".join(map(str, columns.values()))
        rows = [f"{md},{values}" for md in range(1000, 1005)]
        path.write_text("\n".join([header, *rows]), encoding="utf-8")
        return read_well_file(WellFile(str(path), **settings), ask)

    return read


def first_values(reading):
    return {role: pytest.approx(values[0]) for role, values in reading.well.logs.items()}


def test_public_wells_match_the_expected_figures_and_read_again_the_same(data):
    figures = json.loads((data / "expected.json").read_bytes())
    for name, attributes in figures["wells"].items():
        reading = read_well_file(WellFile(str(data / name)))
        for attribute, expected in attributes.items():
            values = reading.well.values(attribute)
            assert np.isfinite(values).sum() == pytest.approx(expected["count"], rel=0.002), name
            assert np.nanmedian(values) == pytest.approx(expected["median"], rel=0.001), name
        saved = msgspec.json.decode(msgspec.json.encode(reading.source), type=WellFile)
        assert tuple(saved.roles) == ROLES
        assert hash(saved) == hash(reading.source)
        again = read_well_file(saved)
        assert again.source == saved
        assert again.placement == reading.placement
        np.testing.assert_equal(again.well.logs, reading.well.logs)


@pytest.mark.parametrize(
    "name",
    [
        "qsi/las/well_5.las",
        "formats/lasio/1.2/sample_wrapped.las",
        "formats/lasio/2.0/sample_2.0-small-neg-values.las",
        "formats/lasio/6038187_v1.2.las",
        "formats/lasio/1001178549.las",
    ],
)
def test_curves_equal_lasio(data, name):
    with (data / name).open(encoding="latin-1") as stream:
        las = lasio.read(stream)
    theirs = las.data[np.argsort(las.index)]
    well = read_well_file(WellFile(str(data / name))).well
    ours = np.column_stack([curve.values for curve in well.curves.values()])
    np.testing.assert_array_equal(ours, theirs)


def test_position_curves_place_the_well(data):
    reading = read_well_file(WellFile(str(data / "force2020/16_2-16.las")))
    place = reading.placement.locate(reading.well.md)
    for name, curve, sign in (("x", "x_loc", 1), ("y", "y_loc", 1), ("tvdss", "z_loc", -1)):
        misfit = getattr(place, name) - sign * reading.well.values(curve)
        assert np.nanmax(np.abs(misfit)) < 0.6
    assert reading.label_curves == ["FORCE_2020_LITHOFACIES_LITHOLOGY"]


def test_a_wrong_null_is_reported(data):
    reading = read_well_file(WellFile(str(data / "norne/660810-F-1H.las")))
    assert "Masked 3 samples of DT as impossible rock." in reading.warnings
    assert any("-999 is taken as missing" in warning for warning in reading.warnings)
    assert reading.placement.x == 459309.364262
    assert reading.placement.datum == 24


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"dtco [µs/ft]": 100, "RHOB (K/M3)": 2300}, {"vp": 3048, "rho": 2.3}),
        ({"Vp (km/s)": 127, "Vs (km/s)": 304.8}, {"vp": 2400, "vs": 1000}),
        ({"DT": 160, "RHOB": 2.05}, {"vp": 1905, "rho": 2.05}),
        ({"DT": 160, "RHOB": 2.8}, {"vp": 6250, "rho": 2.8}),
        ({"VP": 10000, "VS": 5000}, {"vp": 3048, "vs": 1524}),
        ({"DT (us/ft)": 100, "DTS (us/m)": 200}, {"vp": 3048, "vs": 1524}),
        ({"Vp_ft_s": 6000}, {"vp": 1828.8}),
        ({"DTST": 200, "DRHO": 2, "RHO_MA": 2.65, "RHOm": 2.7, "VS (ft)": 1500}, {}),
        ({"TVD": 1000, "VS": 9000}, {}),
        ({"VP": 3000, "RHO": 2, "AI": 1, "Vp/Vs": 2}, {"vp": 3000, "rho": 2, "vp_vs": 2}),
        ({"AI": 6000, "SI": 3000, "VPVS": 9}, {"ip": 6, "is": 3}),
        ({"λρ": 20, "μρ": 10}, {"lambda_rho": 20, "mu_rho": 10}),
        ({"VP_GAS": 2500, "VP": 3000}, {"vp": 3000}),
        ({"PHIE (%)": 25, "CALI (cm)": 22}, {"porosity": 25, "caliper": 22}),
    ],
)
def test_roles_and_units_follow_from_names_and_values(read, columns, expected):
    assert first_values(read(columns)) == expected


@pytest.mark.parametrize(
    ("columns", "choice", "vp"),
    [
        ({"DT": 160}, CurveChoice("DT", "us/m"), 6250),
        ({"VP_BRINE": 3000, "Vp (gas)": 2500}, CurveChoice("vp (GAS)"), 2500),
    ],
)
def test_an_ambiguity_stops_or_asks_until_it_is_settled(read, columns, choice, vp):
    with pytest.raises(LithocubeError, match=r'"roles": \{"vp"'):
        read(columns)
    asked = read(columns, ask=True)
    assert len(asked.questions) == 1
    assert "vp" not in asked.well.logs
    assert "vp" not in asked.source.roles
    settled = read(columns, roles=asked.source.roles | {"vp": choice})
    assert first_values(settled) == {"vp": vp}


def test_an_unknown_depth_unit_is_a_question(read):
    with pytest.raises(LithocubeError, match='"depth"'):
        read({"GR": 50}, "DEPTH")
    asked = read({"GR": 50}, "DEPTH", ask=True)
    assert asked.well.md[0] == 1000
    assert asked.source.depth == CurveChoice("DEPTH")
    settled = read_well_file(WellFile(asked.source.path, depth=CurveChoice("DEPTH", "ft")))
    assert settled.well.md[0] == pytest.approx(304.8)


def test_choices_are_obeyed(read):
    roles = {"vp": CurveChoice("DT", "km/s"), "rho": CurveChoice(None)}
    reading = read({"DT": 100, "RHOB": 2.3, "GR": 7}, roles=roles, null=7)
    assert list(reading.well.logs) == ["vp"]
    assert np.isnan(reading.well.values("vp")).all()
    assert any("impossible rock: check its unit" in warning for warning in reading.warnings)
    assert "shear or density" in reading.warnings[-1]


@pytest.mark.parametrize(
    "roles",
    [{"speed": CurveChoice("DT")}, {"vp": CurveChoice("X")}, {"vp": CurveChoice("DT", "kg")}],
)
def test_bad_choices_are_refused(read, roles):
    with pytest.raises(LithocubeError):
        read({"DT": 100}, roles=roles)


def test_a_table_of_several_wells_is_refused(tmp_path):
    path = tmp_path / "two.csv"
    path.write_text("WELL,MD (m),GR\nA,1,50\nA,2,60\nB,3,70\n")
    with pytest.raises(LithocubeError, match="2 wells"):
        read_well_file(WellFile(str(path)))

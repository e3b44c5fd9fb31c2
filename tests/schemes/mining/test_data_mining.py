import numpy as np
import pytest

from benchmarks import accuracy
from lithocube.base.errors import LithocubeError
from lithocube.schemes.mining.calibration import calibrate
from lithocube.schemes.mining.scheme import MiningScheme

SCHEME = MiningScheme("Mine", fluid="lambda_rho")


def rocks(gas=40, oil=40, water=400, shale=3000):
    """Shale on a line of slope 0.6, and sands above it whose λρ is 6, 13 and 20."""
    random = np.random.default_rng(0)
    kind = np.repeat([1, 2, 3, 0], [gas, oil, water, shale])
    ip = random.normal(0, 0.5, kind.size)
    shear = 0.6 * ip + 0.5 * (kind > 0) + random.normal(0, 0.02, kind.size)
    fluid = np.array([25, 6, 13, 20])[kind] + random.normal(0, 0.8, kind.size)
    groups = {name: kind == n for n, name in enumerate(("shale", "gas", "oil", "water"))}
    return {"relative_ip": ip, "relative_is": shear, "lambda_rho": fluid}, groups, kind


@pytest.mark.parametrize("counts", [{}, {"oil": 0}, {"gas": 0}, {"water": 0}, {"gas": 0, "oil": 0}])
def test_calibration_recovers_slope_cut_offs_and_porosity(counts):
    values, groups, kind = rocks(**counts)
    turn = np.arctan(0.6)
    pc1 = values["relative_ip"] * np.cos(turn) + values["relative_is"] * np.sin(turn)
    scheme = calibrate(
        SCHEME, values, {n: g for n, g in groups.items() if g.any()}, 0.25 - 0.1 * pc1
    )
    assert scheme.slope == pytest.approx(0.6, abs=0.005)
    assert scheme.reservoir_cut == pytest.approx(0.25 * np.cos(turn), abs=0.03)
    assert scheme.porosity_line == pytest.approx((-0.1, 0.25), abs=0.002)
    np.testing.assert_array_equal(scheme.classify(values, {}) % 10, kind)


def test_oil_that_overlaps_gas_is_not_all_called_gas():
    values, groups, kind = rocks(gas=200, oil=200, water=4000)
    values["lambda_rho"] += np.random.default_rng(1).normal(0, 3, kind.size)
    found = calibrate(SCHEME, values, groups, np.full(kind.size, np.nan)).classify(values, {}) % 10
    assert np.mean(found[kind == 2] == 2) > 0.6


def test_a_target_below_the_shale_line_turns_the_cut_off_round():
    values, groups, kind = rocks()
    values["relative_is"] -= kind > 0
    scheme = calibrate(SCHEME, values, groups, np.full(kind.size, np.nan))
    assert scheme.side == "below" and scheme.porosity_line is None
    np.testing.assert_array_equal(scheme.classify(values, {}) > 0, kind > 0)


def test_shales_without_a_trend_leave_the_slope_as_it_is():
    values, groups, kind = rocks()
    values["relative_is"] -= 0.6 * values["relative_ip"]
    assert calibrate(SCHEME, values, groups, kind * 0.1).slope == SCHEME.slope


def test_calibration_refuses_too_few_or_contradictory_labels():
    values, groups, kind = rocks(2, 2, 2)
    with pytest.raises(LithocubeError, match="at least 10 labelled"):
        calibrate(SCHEME, values, groups, kind * 0.1)
    with pytest.raises(LithocubeError, match="two meanings"):
        calibrate(SCHEME, values, groups | {"gas": groups["shale"]}, kind * 0.1)


@pytest.mark.parametrize("gas", [0, 40, 150])
def test_without_wells_as_much_gas_is_found_as_there_is(gas):
    values, _, kind = rocks(gas, 0)
    found = SCHEME.with_cuts_from(values).classify(values, {}) % 10 == 1
    assert found[kind == 1].sum() >= 0.95 * gas and found[kind != 1].sum() <= 8


@pytest.mark.parametrize(
    ("cuts", "fluid", "expected"),
    [
        ("defaults", "relative", 0.62),
        ("defaults", "lambda_rho", 0.38),
        ("calibrated", "relative", 0.67),
    ],
)
def test_the_demos_damped_gas_sand_is_found(demo, tmp_path, cuts, fluid, expected):
    found = accuracy.mining_on_demo(demo, tmp_path, cuts, fluid)
    precision, recall, share = found["Gas sand"]
    assert recall == pytest.approx(expected, abs=0.06) and precision > 5 * share
    precision, _, share = found["Sand"]
    assert precision > 2.5 * share


def test_pc2_tells_real_sand_from_shale_only_weakly(data):
    found, area = accuracy.mining_on_qsi(data)
    precision, _, share = found["Sand"]
    assert area == pytest.approx(0.68, abs=0.03) and precision > share

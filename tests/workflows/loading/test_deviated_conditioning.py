"""Backus averaging by vertical thickness, drift that leaves the logs alone, and tops."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import cumulative_trapezoid

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.project.conditioning import Conditioning, FluidSubstitution
from lithocube.rockphysics.log_filters import backus_average
from lithocube.survey.placement import Placement, TimeDepth, Top
from made_wells import layered_well, made_well, prepared

BACKUS = Conditioning(backus_length=20)
TIMES_ONLY = Conditioning(drift_correction=True, drift_time_only=True)
HOOK = ((0.0, 0.0, 0.0), (1000.0, 0.0, 0.0), (1600.0, 110.0, 0.0), (2000.0, 110.0, 0.0))


def straight_hole(degrees):
    return Placement(stations=((0.0, degrees, 0.0), (9000.0, degrees, 0.0)))


def through_beds(md, placement):
    """Level beds 13 m thick, fast and slow by turns."""
    fast = (placement.locate(md).tvd + 0.01) // 13 % 2 == 1
    logs = {
        "vp": np.where(fast, 4000, 2500),
        "vs": np.where(fast, 2200, 1100),
        "rho": np.where(fast, 2.6, 2.2),
    }
    return prepared(made_well(logs, md=md), placement=placement, conditioning=BACKUS)


@pytest.mark.parametrize("degrees", [60, 80])
def test_the_same_beds_give_the_same_average_at_any_angle(degrees):
    vertical = through_beds(np.arange(1000, 1200, 0.05), Placement()).logs
    stretch = 1 / np.cos(np.radians(degrees))
    md = np.arange(1000 * stretch, 1200 * stretch, 0.05)
    slanted = through_beds(md, straight_hole(degrees))
    for name in ("vp", "vs", "rho"):
        for logs in (slanted.logs, slanted.upscaled):
            averaged = np.interp(vertical.md, md / stretch, logs.values(name))
            np.testing.assert_allclose(averaged, vertical.values(name), rtol=0.005)


@pytest.mark.parametrize("placement", [Placement(), straight_hole(0), Placement(datum=30.0)])
def test_a_vertical_well_is_averaged_along_its_measured_depths_to_the_bit(placement):
    md = 1000 + 0.1524 * np.arange(900)
    well = made_well(layered_well().logs, md=md)
    expected = backus_average(md, well.logs["vp"], well.logs["vs"], well.logs["rho"], 20)
    logs = prepared(well, placement=placement, conditioning=BACKUS).logs
    np.testing.assert_array_equal(logs.values("vp"), expected.vp)


def test_a_climbing_hole_is_averaged_like_one_that_goes_down():
    md = np.arange(1600, 2000, 0.05)
    climbing = through_beds(md, Placement(stations=HOOK)).logs
    tvd = climbing.position.tvd
    vertical = through_beds(np.arange(tvd[-1], tvd[0], 0.02), Placement()).logs
    expected = np.interp(tvd, vertical.md, vertical.values("vp"))
    np.testing.assert_allclose(climbing.values("vp"), expected, rtol=0.003)


def test_a_level_hole_keeps_changes_along_it():
    md = np.arange(1000, 2000, 0.5)
    vp = np.where(md < 1500, 2500, 4000)
    well = made_well({"vp": vp, "rho": np.full(md.size, 2.3)}, md=md)
    averaged = prepared(well, placement=straight_hole(90), conditioning=BACKUS).logs.values("vp")
    far_from_change = np.abs(md - 1500) > 101
    np.testing.assert_allclose(averaged[far_from_change], vp[far_from_change])
    assert 2600 < averaged[md == 1450][0] < 3000


@given(st.floats(0.7, 1.4), st.floats(-30, 30), st.integers(0, 99))
def test_correcting_only_the_times_changes_no_log(slower, shift, seed):
    well = layered_well()
    sonic = cumulative_trapezoid(2000 / well.logs["vp"], well.md, initial=0)
    picks = slice(20, None, 80)
    noise = np.random.default_rng(seed).uniform(-5, 5, well.md.size)
    times = 900 + slower * sonic + noise
    rows = tuple(zip(well.md[picks].tolist(), times[picks].tolist(), strict=True))
    placement = Placement(time_depth=TimeDepth(rows), time_shift=shift)
    made = prepared(well, placement=placement, conditioning=TIMES_ONLY)

    for name in ("vp", "lambda_rho"):
        np.testing.assert_array_equal(made.logs.values(name), well.values(name))
    twt = made.logs.values("twt")
    np.testing.assert_allclose(twt[picks], times[picks] + shift)
    stretch = np.diff(twt) / np.diff(sonic)
    np.testing.assert_allclose(stretch[:20], 1)
    np.testing.assert_allclose(stretch[20:100], stretch[20])
    assert stretch.min() > 0


def test_times_alone_can_be_corrected_in_a_hole_that_climbs():
    md = np.arange(1000, 2000, 0.5)
    well = made_well({"vp": np.full(md.size, 2500)}, md=md)
    table = TimeDepth(((1000.0, 900.0), (1200.0, 1100.0)), "tvd")
    placement = Placement(stations=HOOK, time_depth=table)
    logs = prepared(well, placement=placement, conditioning=TIMES_ONLY).logs
    tvd = logs.position.tvd
    expected = np.where(tvd < 1200, tvd - 100, 1100 + 0.8 * (tvd - 1200))
    np.testing.assert_allclose(logs.values("twt"), expected)
    with pytest.raises(LithocubeError, match="Correct only its times"):
        prepared(well, placement=placement, conditioning=Conditioning(drift_correction=True))


def test_a_top_in_time_lies_at_that_time_on_the_corrected_log():
    table = TimeDepth(((1000.0, 900.0), (1400.0, 1200.0)))
    placement = Placement(time_depth=table, tops=(Top("Pick", time=925.0),))
    made = prepared(layered_well(), placement=placement, conditioning=TIMES_ONLY)
    time_at_top = np.interp(made.tops[0].md, made.raw.md, made.logs.values("twt"))
    assert time_at_top == pytest.approx(925)


TABLE = TimeDepth(((0.0, 0.0), (1200.0, 1100.0)))


@pytest.mark.parametrize(
    ("top", "placement", "reason"),
    [
        (Top("A", tvdss=1100.0), Placement(), "no datum elevation"),
        (Top("A", time=1000.0), Placement(), "no time-depth table"),
        (Top("A", time=1000.0), Placement(time_depth=replace(TABLE, depth="tvdsrd")), "a datum"),
        (Top("A", time=1500.0), Placement(time_depth=TABLE), "times do not reach"),
        (Top("A", tvd=1500.0), Placement(stations=HOOK), "never reaches"),
    ],
)
def test_a_top_with_no_place_is_named_in_a_warning(top, placement, reason):
    made = prepared(layered_well(), placement=replace(placement, tops=(top, Top("B", md=1100.0))))
    (warning,) = made.warnings
    assert reason in warning
    assert ": A." in warning
    assert [top.name for top in made.tops] == ["B"]


def test_a_sample_that_one_fluid_cannot_fill_keeps_its_logs_in_every_case(monkeypatch):
    from lithocube.workflows.loading import fluids

    substitute = fluids.substitute_fluid
    calls = []

    def first_fluid_fails_at_the_top(*arguments):
        modelled = substitute(*arguments)
        if not calls:
            modelled["vp"][:7] = np.nan
        calls.append(arguments)
        return modelled

    monkeypatch.setattr(fluids, "substitute_fluid", first_fluid_fails_at_the_top)
    well = layered_well(facies=np.full(50, 2))
    made = prepared(well, conditioning=Conditioning(fluids=FluidSubstitution()))
    np.testing.assert_array_equal(made.substituted, np.arange(50) >= 7)
    assert made.warnings[0].startswith("7 samples")
    for case in made.fluid_cases.values():
        np.testing.assert_array_equal(case.values("rho")[:7], well.logs["rho"][:7])

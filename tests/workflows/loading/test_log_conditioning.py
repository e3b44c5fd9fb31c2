import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import cumulative_trapezoid

from benchmarks import accuracy
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.project.conditioning import (
    Conditioning,
    Cut,
    DensityPrediction,
    FluidSubstitution,
    LabelInterval,
    ShaleVolume,
    ShearPrediction,
)
from lithocube.project.model import Project, Settings
from lithocube.survey.placement import Placement, TimeDepth, Top
from lithocube.survey.zone import Boundary, Zone
from lithocube.workflows.loading.drift_correction import measure_drift
from lithocube.workflows.loading.log_edits import ELASTIC, fraction
from made_wells import layered_well, made_well, prepared

GAS = FluidSubstitution(in_place="gas")
LMR = ("lambda_rho", "mu_rho")


def with_gaps(**gaps):
    well = layered_well()
    for name, where in gaps.items():
        well.logs[name][where] = np.nan
    return well


def shots(well, every=60, slower=1.04, stations=()):
    """A placement whose checkshots are later than the sonic."""
    tvd = Placement(stations=stations).locate(well.md).tvd
    vp = np.nan_to_num(well.values("vp"), nan=2000)
    time = 900 + slower * cumulative_trapezoid(2000 / vp, tvd, initial=0)
    rows = np.column_stack([well.md + 0.2, time + np.sin(well.md)])[5::every]
    return Placement(stations=stations, time_depth=TimeDepth(tuple(map(tuple, rows.tolist()))))


@given(st.integers(0, 800), st.integers(1, 90), st.floats(0.1, 30), st.floats(0.1, 200))
def test_gaps_stay_gaps_through_every_step(start, size, median, backus):
    well = with_gaps(**dict.fromkeys(ELASTIC, slice(start, start + size)))
    before = {name: log.copy() for name, log in well.logs.items()}
    steps = Conditioning(
        median_length=median,
        shale_volume=ShaleVolume(),
        drift_correction=True,
        density=DensityPrediction(),
        shear=ShearPrediction(),
        fluids=GAS,
        backus_length=backus,
    )
    made = prepared(well, conditioning=steps, placement=shots(well))
    for logs in (made.logs, *made.fluid_cases.values()):
        np.testing.assert_array_equal(np.isnan(logs.values("lambda_rho")), np.isnan(before["vp"]))
    np.testing.assert_equal(well.logs, before)


def test_bad_hole_is_masked_but_a_gap_in_the_caliper_is_not_bad_hole():
    well = made_well({"vp": [3000] * 4, "gr": [50] * 4, "caliper": [8.5, 10, 14, np.nan]})
    logs = prepared(well, conditioning=Conditioning((Cut("caliper", maximum=10),))).logs
    np.testing.assert_array_equal(logs.values("vp"), [3000, 3000, np.nan, 3000])
    assert np.isfinite(logs.values("gr")).all()


def test_predictions_fill_only_gaps_and_are_marked_in_all_that_rests_on_them():
    well = with_gaps(vs=slice(100, 200), rho=slice(400, 450))
    steps = Conditioning(shear=ShearPrediction("mudrock"), density=DensityPrediction("shale"))
    made = prepared(well, conditioning=steps)
    no_vs = np.isnan(well.logs["vs"])
    no_rho = np.isnan(well.logs["rho"])
    vp = well.logs["vp"]
    expected = np.where(no_vs, 0.8621 * vp - 1172.4, well.logs["vs"])
    np.testing.assert_allclose(made.logs.values("vs"), expected)
    marks = {"vp": no_vs & no_rho, "vp_vs": no_vs, "relative_ip": no_rho, "mu_rho": no_vs | no_rho}
    for name, mask in marks.items():
        np.testing.assert_array_equal(made.logs.predicted_in((name, "gr")), mask)
    assert "100 samples of vs are predicted" in " ".join(made.warnings)
    # Averages carry the mark as far as they reach: 10 m, or 20 samples.
    for mask in (made.upscaled.predicted_in(("vs",)), made.logs.predicted_in(("gradient",))):
        assert np.flatnonzero(mask[:300])[[0, -1]].tolist() == [80, 219]


@pytest.mark.parametrize(
    "names", [("ip", "is", "rho"), ("vp", "vp_vs", "rho"), (*LMR, "rho"), ("vp", "ip", "is")]
)
def test_impedance_logs_are_conditioned_as_velocity_logs_are(names):
    well = with_gaps(vs=slice(100, 200) if "lambda_rho" not in names else slice(0))
    other = made_well({name: well.values(name) for name in (*names, "vsh", "porosity", "sw")})
    steps = Conditioning(
        drift_correction=True, shear=ShearPrediction(), fluids=GAS, backus_length=9
    )
    project = Project(settings=Settings(lambda_rho_c=2.3))
    ours = prepared(other, project, conditioning=steps, placement=shots(well))
    expected = prepared(well, project, conditioning=steps, placement=shots(well))
    for pick in (lambda w: w.fine, lambda w: w.logs, lambda w: w.fluid_cases["oil"]):
        for name in (*LMR, "vp_vs"):
            np.testing.assert_allclose(pick(ours).values(name), pick(expected).values(name))
        np.testing.assert_array_equal(
            pick(ours).predicted_in(LMR), pick(expected).predicted_in(LMR)
        )


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: Conditioning(median_length=0), "above 0"),
        (lambda: Conditioning(backus_length=float("nan")), "above 0"),
        (lambda: ShaleVolume(clean=90, shale=30), "above the clean"),
        (lambda: ShearPrediction(slope=-1), "slope"),
        (lambda: FluidSubstitution(water_left=20), "between 0 and 1"),
        (lambda: Cut("gr", 5, 1), "above its maximum"),
        (lambda: LabelInterval(1, 20, 10), "above its base"),
    ],
)
def test_impossible_parameters_are_refused(make, reason):
    with pytest.raises(LithocubeError, match=reason):
        make()


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        (Conditioning((Cut("caliper", 0, 9),)), "needs Caliper"),
        (Conditioning(shale_volume=ShaleVolume(clean=500)), "above the clean"),
        (Conditioning(drift_correction=True), "needs checkshots"),
        (
            Conditioning(shear=ShearPrediction("trend", slope=1, intercept=-1.2)),
            "no possible shear",
        ),
        (Conditioning(fluids=FluidSubstitution(porosity_curve="PHIX")), "needs PHIX"),
    ],
)
def test_a_step_that_cannot_be_done_is_refused_or_left_out_alone(steps, reason):
    well = with_gaps(rho=slice(9))
    steps = replace(steps, density=DensityPrediction())
    with pytest.raises(LithocubeError, match=reason):
        prepared(well, conditioning=steps)
    lenient = prepared(well, strict=False, conditioning=steps)
    assert reason in " ".join(lenient.warnings)
    assert lenient.logs.predicted["rho"].sum() == 9


def test_moving_the_backus_length_redoes_only_the_average():
    well = layered_well()
    steps = Conditioning(median_length=2, backus_length=10)
    first = prepared(well, conditioning=steps)
    longer = prepared(well, conditioning=replace(steps, backus_length=60))
    assert longer.fine is first.fine
    assert np.std(longer.logs.values("vp")) < np.std(first.logs.values("vp")) / 2
    other_c = prepared(well, Project(settings=Settings(lambda_rho_c=3)), conditioning=steps)
    assert np.all(other_c.fine.values("lambda_rho") < first.fine.values("lambda_rho"))
    assert prepared(well).fine.values("vp").tolist() == well.logs["vp"].tolist()


def test_percent_is_told_from_an_unclipped_fraction():
    saturation = np.array([0.2] * 4 + [1.0] * 3 + [2.5] * 3)
    assert fraction(saturation)[0] == 0.2
    assert fraction(np.array([0.0] * 95 + [60] * 5))[-1] == 0.6
    assert fraction(np.full(9, 4.0))[0] == 0.04


@pytest.mark.parametrize("every", [1, 30, 300])
def test_corrected_sonic_of_a_deviated_well_passes_through_the_checkshots(every):
    well = with_gaps(vp=slice(350, 362) if every > 1 else slice(0))
    placement = shots(well, max(every, 30), stations=((0.0, 0.0, 0.0), (1500.0, 50.0, 0.0)))
    if every == 1:  # A table as fine as the log is used every few metres.
        rows = tuple((md, 900 + 0.6 * (md - 1000)) for md in well.md.tolist())
        placement = replace(placement, time_depth=TimeDepth(rows))
    made = prepared(well, conditioning=Conditioning(drift_correction=True), placement=placement)
    md, time = np.array(placement.time_depth.rows)[:-1].T
    vp = made.logs.values("vp")
    tvd = made.logs.position.tvd
    logged = np.isfinite(vp)
    sonic = cumulative_trapezoid(2000 / vp[logged], tvd[logged], initial=0)
    assert np.ptp(time - np.interp(md, well.md[logged], sonic)) < (0.5 if every == 1 else 0.01)
    np.testing.assert_allclose(np.interp(md, well.md, made.logs.values("twt")), time, atol=0.05)
    drift = measure_drift(made.raw, placement).drift
    assert drift[0] == 0
    assert np.abs(drift).max() > 2
    assert np.abs(measure_drift(made.fine, placement).drift).max() < 0.01


def test_time_lost_in_a_long_gap_is_not_forced_into_the_rock_beside_it():
    well = with_gaps(vp=slice(300, 600))
    placement = shots(well, slower=1.0)
    made = prepared(well, conditioning=Conditioning(drift_correction=True), placement=placement)
    np.testing.assert_allclose(made.logs.values("vp"), well.logs["vp"], rtol=0.12)
    md, time = np.array(placement.time_depth.rows).T
    np.testing.assert_allclose(np.interp(md, well.md, made.logs.values("twt")), time, atol=0.05)


def test_checkshots_in_the_wrong_unit_are_refused():
    well = layered_well()
    table = TimeDepth(((1010.0, 0.9), (1400.0, 1.2)))
    with pytest.raises(LithocubeError, match="would be impossible"):
        prepared(
            well,
            conditioning=Conditioning(drift_correction=True),
            placement=Placement(time_depth=table),
        )


def test_corrected_sonic_passes_through_the_checkshots_of_boreas(data):
    well, before, after = accuracy.drift_residuals(data)
    assert after.size > 100
    assert np.abs(before).max() > 20
    assert np.abs(after).max() < 0.01
    md, time = np.array(well.placement.time_depth.rows).T
    logged = well.raw.md[np.isfinite(well.raw.values("vp"))]
    inside = (md > logged[0]) & (md < logged[-1])
    twt = np.interp(md[inside], well.raw.md, well.logs.values("twt"))
    np.testing.assert_allclose(twt, time[inside], atol=0.05)
    assert "changes Vp by over 10%" in " ".join(well.warnings)


def test_fluids_change_only_clean_rock_in_the_zone():
    well = layered_well()
    project = Project(zones=(Zone("Deep", Boundary("Top")),))
    made = prepared(
        well,
        project,
        conditioning=Conditioning(fluids=replace(GAS, zone="Deep")),
        placement=Placement(tops=(Top("Top", 1200.0),)),
    )
    sand = (well.logs["vsh"] < 0.3) & (well.md >= 1200)
    np.testing.assert_array_equal(made.substituted, sand)
    brine, oil, gas = (case.values("lambda_rho") for case in made.fluid_cases.values())
    assert np.all((gas < oil)[sand] & (oil < brine)[sand])
    np.testing.assert_array_equal(gas[~sand], well.values("lambda_rho")[~sand])
    np.testing.assert_allclose(made.fluid_cases["gas"].values("mu"), well.values("mu"))


@pytest.mark.parametrize(("clay_of_solid", "vp_error"), [(False, 45), (True, 1e-6)])
def test_fluid_substitution_equals_the_published_curves(data, clay_of_solid, vp_error):
    errors, refused = accuracy.fluid_errors(data, clay_of_solid)
    assert refused == 0
    assert len(errors) == 9
    for (_, log), error in errors.items():
        assert error.size == 840
        assert np.abs(error).max() < (vp_error if log == "vp" else 1e-9)


def test_predicted_shear_is_near_the_measured(data):
    errors = accuracy.shear_errors(data)
    assert len(errors) == 7
    assert max(accuracy.rms(method) for well in errors.values() for method in well) < 0.17

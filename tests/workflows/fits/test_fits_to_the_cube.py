"""Shares, and the schemes that hold them, on synthetic fields whose truth is known."""

import dataclasses
import json

import numpy as np
import pytest
import segyio

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.cli.main import main
from lithocube.engine.sampler import Sampler
from lithocube.project.files import load_project, save_project
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.polygons.fit import suggest_polygons
from lithocube.schemes.polygons.shapes import Plane
from lithocube.workflows.fits.shares import NoEstimateError, estimate_shares
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.loading.inputs import load_inputs
from other_fields import write_band_limited_field, write_dome_field
from unkind_fields import GAS, ZONE, Recipe, unkind_recipe, write_field

AXES = ("lambda_rho", "mu_rho")
LMR = Plane(*AXES)
SMALL = Recipe(seed=3, pay=0.04, pay_beds=1, traces=20, bed=10, volumes=("ip", "is", "rho"))
MIDDLE, TOP, BASE = ZONE


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    return write_field(tmp_path_factory.mktemp("field"), SMALL)


@pytest.fixture(scope="module")
def inputs(field):
    return load_inputs(load_project(field.project))


def estimate(inputs, zone=None, axes=AXES):
    return estimate_shares(inputs, inputs.project, zone, axes)


def with_wells(project, chosen=slice(None), **changes):
    wells = list(project.wells)
    wells[chosen] = [replace(well, **changes) for well in wells[chosen]]
    return replace(project, wells=tuple(wells))


def data_of(project, zone=None):
    return TrainingData(load_inputs(project), project, zone=zone)


def classified(inputs, scheme):
    sampler = Sampler(inputs.seismic, scheme.attributes(), scheme.zones())
    samples = sampler.read(np.arange(sampler.grid.cell_count))
    return scheme.classify(samples.values, samples.zones)


def suggest(capsys, project, folder, *options):
    output = folder / "suggested.lithocube"
    assert main(["suggest", str(project), "-o", str(output), "--json", *options]) == 0
    return load_project(output).scheme(), json.loads(capsys.readouterr().out)


def test_the_demos_pay_is_not_overstated(demo, tmp_path, capsys):
    with segyio.open(demo.with_name("true_lithology.sgy"), ignore_geometry=True) as cube:
        truth = cube.trace.raw[:].ravel()
    path = tmp_path / "demo.lithocube"
    save_project(load_project(demo), path)
    scheme, facts = suggest(capsys, path, tmp_path)
    inputs = load_inputs(load_project(path))

    assert facts["fitted_on"] == "cube"
    codes = classified(inputs, scheme)
    found = estimate(inputs)
    gas_and_oil = (1, 2)
    for code in gas_and_oil:
        share = np.mean(truth == code)
        assert share / 1.6 < np.mean(codes == code) < share * 1.6
        assert np.mean(truth[codes == code] == code) > 0.4
        low, _, high = found.share_range([code])
        assert low < share < high < 4.2 * low
    assert "Gas sand rests on only 2 beds" in found.warnings_for([GAS])[-1]


@pytest.mark.parametrize(
    ("changes", "axes"),
    [
        ({"domain": "depth", "volumes": AXES}, AXES),
        ({"volumes": ("ip", "vp_vs"), "inclination": 25, "gaps": True, "step": 2}, AXES),
        ({"volumes": ("ip", "rho"), "extra_classes": ()}, ("ip", "rho")),
    ],
)
def test_shares_are_near_the_truth_whatever_the_volumes_and_wells(tmp_path, changes, axes):
    field = write_field(tmp_path, dataclasses.replace(SMALL, **changes))
    found = estimate(load_inputs(load_project(field.project)), axes=axes)
    assert found.blur == pytest.approx(SMALL.blur, abs=1)
    assert found.shares[GAS] == pytest.approx(field.share(GAS), rel=0.3)


def test_a_zone_has_its_own_shares_and_they_are_the_same_each_time(field, inputs):
    found = estimate(inputs, MIDDLE)
    truth = {code: field.share(code, in_zone=True) for code in found.shares}
    assert found.shares == pytest.approx(truth, abs=0.06)
    assert found.shares[GAS] == pytest.approx(truth[GAS], rel=0.3)
    assert found.share_range([GAS]) == estimate(inputs, MIDDLE).share_range([GAS])
    assert found.share_range([GAS, 99]) is None


def test_wells_as_seen_spread_as_the_seismic_along_them_does(field):
    inputs = load_inputs(load_project(field.project), extract=True)
    found = estimate(inputs, axes=("ip", "rho"))
    for name in ("lambda_rho", "rho"):
        seen = np.concatenate([found.as_seen(well, [name])[name] for well in inputs.wells])
        real = np.concatenate([well.seismic.values(name) for well in inputs.wells])
        assert np.nanmean(seen) == pytest.approx(np.nanmean(real), rel=0.02)
        assert np.nanstd(seen) == pytest.approx(np.nanstd(real), rel=0.1)


def test_blind_and_untied_wells_take_no_part(inputs):
    project = with_wells(inputs.project, slice(0, 1), blind=True)
    untied = replace(project.wells[1].placement, time_depth=None)
    found = estimate(load_inputs(with_wells(project, slice(1, 2), placement=untied)))
    assert found.wells == ("W3", "W4", "W5")
    assert found.warnings[0].startswith("W2 is left out of the classes' shares: no time-depth")


def test_thin_pay_is_not_explained_away_by_coal(tmp_path):
    field = write_field(tmp_path, unkind_recipe(1019))
    found = estimate(load_inputs(load_project(field.project)))
    assert 0.5 < found.shares[GAS] / field.share(GAS) < 2


def test_pay_that_only_the_wells_have_is_not_called_absent(tmp_path):
    field = write_field(tmp_path, dataclasses.replace(SMALL, extra_classes=(), noise=0.01))
    project = load_project(field.project)
    drilled = {(well.placement.x, well.placement.y) for well in project.wells}
    driest = int(np.argmin((field.facies == GAS).sum(axis=2)))
    for name in SMALL.volumes:
        with segyio.open(tmp_path / f"{name}.sgy", "r+", ignore_geometry=True) as cube:
            for trace, header in enumerate(cube.header):
                if (header[segyio.su.cdpx], header[segyio.su.cdpy]) not in drilled:
                    cube.trace[trace] = cube.trace[driest]
    assert "do not take it to be absent" in estimate(load_inputs(project)).warnings_for([GAS])[-1]


def test_pay_that_the_volumes_cannot_see_is_warned_of(inputs, tmp_path):
    wet = load_project(write_field(tmp_path, dataclasses.replace(SMALL, pay=1e-9)).project)
    found = estimate(load_inputs(replace(inputs.project, volumes=wet.volumes)))
    assert "hardly tell Gas sand" in found.warnings_for([GAS])[-1]
    assert not estimate(inputs).warnings_for([GAS])


@pytest.mark.parametrize("write", [write_dome_field, write_band_limited_field])
def test_other_kinds_of_field_are_estimated_and_band_limits_are_noticed(tmp_path, write):
    field = write(tmp_path, dataclasses.replace(SMALL, volumes=("ip", "is")))
    found = estimate(load_inputs(load_project(field.project)))
    assert found.shares[GAS] == pytest.approx(field.share(GAS), rel=0.35)
    is_warned = any("low frequencies differ" in line for line in found.warnings)
    assert is_warned == (write is write_band_limited_field)


def test_wells_that_went_into_the_inversion_widen_the_range(inputs):
    volumes = tuple(replace(volume, inverted_with=("W2",)) for volume in inputs.project.volumes)
    found = estimate(load_inputs(replace(inputs.project, volumes=volumes)))
    assert any("inverted with W2" in line for line in found.warnings)
    assert found.share_range([GAS]).high > 1.1 * estimate(inputs).share_range([GAS]).high


def test_wells_that_the_volumes_do_not_follow_give_no_estimate(tmp_path):
    field = write_field(tmp_path, dataclasses.replace(SMALL, contrast=0))
    with pytest.raises(NoEstimateError, match="do not follow the logs"):
        estimate(load_inputs(load_project(field.project)))


@pytest.mark.parametrize(
    ("plane", "zones"),
    [(LMR, [MIDDLE]), (Plane("ip", "vp_vs", log_x=True), []), (Plane("vp_vs", "rho"), [])],
)
def test_polygons_hold_the_share_on_any_axes(field, inputs, plane, zones):
    scheme, _ = suggest_polygons(TrainingData(inputs, inputs.project), plane, zones)
    assert scheme.zones() == tuple(zones)
    assert np.mean(classified(inputs, scheme) == GAS) == pytest.approx(field.share(GAS), rel=0.3)


def test_a_bayesian_cube_and_its_probabilities_both_hold_the_share(field, inputs):
    data = TrainingData(inputs, inputs.project)
    scheme = BayesScheme("Bayes").fitted(data)
    share = estimate(inputs).shares[GAS]
    values = {name: field.values[name].ravel() for name in AXES}
    codes = scheme.classify(values, {})
    assert np.mean(codes == GAS) == pytest.approx(share, rel=0.05)
    assert np.nanmean(scheme.product("probability_1", values, codes)) == pytest.approx(share, 0.2)
    assert scheme.fitted(data, "logs") == BayesScheme("Bayes").fitted(data, "logs")


def test_without_volumes_the_fit_is_to_the_logs_and_says_so(field, inputs, tmp_path, capsys):
    on_logs, facts = suggest(capsys, field.project, tmp_path, "--on", "logs")
    assert "overstates" in facts["fit"]
    gone = [replace(volume, path=str(tmp_path / "gone.sgy")) for volume in inputs.project.volumes]
    for volumes in ((), tuple(gone)):
        path = tmp_path / "bare.lithocube"
        save_project(replace(inputs.project, volumes=volumes), path)
        scheme, facts = suggest(capsys, path, tmp_path, "--overwrite")
        assert (scheme, facts["fitted_on"]) == (on_logs, "logs")
        assert any("gone.sgy" in line for line in facts["warnings"]) == bool(volumes)


def test_suggest_follows_a_saved_zone_filter_and_says_so(inputs, tmp_path, capsys):
    path = tmp_path / "filtered.lithocube"
    save_project(replace(inputs.project, view=replace(inputs.project.view, zone=MIDDLE)), path)
    followed, facts = suggest(capsys, path, tmp_path, "--on", "logs")
    assert facts["zone"] == MIDDLE
    assert any("--no-zone" in line for line in facts["warnings"])
    assert "Coal has too few samples to fit, and is left out." in facts["warnings"]
    whole, facts = suggest(capsys, path, tmp_path, "--on", "logs", "--no-zone", "--overwrite")
    assert facts["zone"] is None
    assert whole.rules != followed.rules


def test_training_data_keeps_to_its_zone(field, inputs):
    data = TrainingData(inputs, inputs.project, zone=MIDDLE)
    in_zone = field.values["ip"][..., (field.z >= TOP) & (field.z < BASE)]
    assert np.sort(data.typical(["ip"])["ip"]) == pytest.approx(np.sort(in_zone, axis=None))
    ends = data.extremes(["ip"])["ip"]
    assert (ends.min(), ends.max()) == pytest.approx((in_zone.min(), in_zone.max()))
    times = data.labelled(["twt"]).samples.values["twt"]
    assert (times.min(), times.max()) == pytest.approx((TOP, BASE), abs=0.5)
    assert data.porosity().size == times.size
    with pytest.raises(LithocubeError, match="Nowhere"):
        data.within("Nowhere")


@pytest.mark.parametrize("source", ["cube", "upscaled"])
def test_a_refit_is_the_same_fit_to_other_wells(inputs, source):
    def both(data):
        polygons, _ = suggest_polygons(data, Plane("ip", "vp_vs"), source=source)
        return polygons, BayesScheme("Bayes").fitted(data, source)

    fewer = data_of(with_wells(inputs.project, slice(4, 5), blind=True))
    fitted = both(data_of(inputs.project, MIDDLE))
    assert tuple(scheme.refitted(fewer) for scheme in fitted) == both(fewer.within(MIDDLE))
    for scheme in fitted:
        assert scheme.was_fitted
        assert scheme.with_zone_renamed(MIDDLE, "Other").fit.zone == "Other"


def test_a_scheme_with_no_record_is_refitted_to_the_logs_on_its_own_axes(inputs):
    data = TrainingData(inputs, inputs.project)
    polygons, _ = suggest_polygons(data, Plane("ip", "vp_vs"), [MIDDLE], "logs")
    for scheme in (polygons, BayesScheme("Bayes").fitted(data, "logs")):
        assert replace(scheme, fit=None).refitted(data) == scheme
    by_hand = replace(polygons, fit=None, fitted_to=())
    assert by_hand.refitted(data) is by_hand

"""A well's gathers beside its stacks, and what is said when something is lacking."""

import numpy as np
import pytest
from bruges.reflection import zoeppritz
from bruges.rockphysics import avseth_fluidsub

from lithocube.base.values import replace
from lithocube.project.conditioning import Conditioning, FluidSubstitution, Labels, ShearPrediction
from lithocube.project.files import load_project
from lithocube.project.tie import Tie
from lithocube.rockphysics.rocks import RockModel
from lithocube.survey.grid import Axis
from lithocube.survey.placement import Placement, TimeDepth
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.modelling.advice import Step
from lithocube.workflows.modelling.stacks import StacksAtWell
from lithocube.workflows.modelling.well_model import AS_LOGGED, model_well, strongest_time
from lithocube.workflows.ties.whole import tie_project
from made_wells import inputs_of, made_well
from stack_field import GAINS, StackField

SHALE = (2898, 1290, 2.425)
SAND = (3100, 1666, 2.25)
POROSITY = 0.25
FIELD = StackField(shape=(4, 4), samples=120, noise=0.02)
ONE_MS_A_METRE = Placement(datum=0, time_depth=TimeDepth(((1000, 1000), (1300, 1300))))
SAND_TOP = 1149.75  # Between two samples.


def shale_over_sand(without=(), **entry):
    is_sand = np.arange(600) >= 300
    vp, vs, rho = np.where(is_sand, np.array(SAND)[:, None], np.array(SHALE)[:, None])
    logs = {"vp": vp, "vs": vs, "rho": rho, "vsh": 1.0 - is_sand, "porosity": POROSITY * is_sand}
    well = made_well({name: log for name, log in logs.items() if name not in without})
    inputs = inputs_of([well], labels=Labels(), **{"placement": ONE_MS_A_METRE, **entry})
    return model_well(inputs, inputs.wells[0], Tie())


def steps_of(model):
    return {advice.step for advice in model.advice} - {None}


def modelled(project, name, ricker_hz=None):
    inputs = load_inputs(project)
    return model_well(inputs, inputs.well(name), project.tie, ricker_hz)


@pytest.fixture(scope="module")
def tied(tmp_path_factory):
    """Well B's checkshots are 10 ms early, and well D is deviated."""
    folder = tmp_path_factory.mktemp("field")
    wells = [FIELD.write_well(folder, name) for name in "AB"]
    wells.append(FIELD.write_well(folder, "D", drift=(-1, -2)))
    table = wells[1]["placement"]["time_depth"]
    table["rows"] = [[depth, time - 10] for depth, time in table["rows"]]
    return tie_project(load_project(FIELD.write(folder, wells=wells))).project


def test_each_fluid_case_has_the_reflection_of_its_substituted_sand():
    fluids = FluidSubstitution(saturation_curve=None, water_left=0)
    model = shale_over_sand(conditioning=Conditioning(fluids=fluids))
    assert list(model.gathers) == [AS_LOGGED, "brine", "oil", "gas"]
    rocks = RockModel()
    for case, fluid in {AS_LOGGED: rocks.brine, "oil": rocks.oil, "gas": rocks.gas}.items():
        densities = 1000 * np.array([rocks.brine.density, fluid.density])
        moduli = 1e9 * np.array([rocks.quartz.bulk, rocks.brine.bulk, fluid.bulk])
        vp, vs, rho = avseth_fluidsub(*SAND[:2], 1000 * SAND[2], POROSITY, *densities, *moduli)
        expected = zoeppritz(*SHALE, vp, vs, rho / 1000, np.array([0, 20, 40])).real
        found = model.gathers[case].amplitudes_at(SAND_TOP)[[0, 20, 40]]
        assert found == pytest.approx(expected, abs=0.002), case
    assert strongest_time(model) == pytest.approx(SAND_TOP, abs=0.3)
    assert (model.ricker_hz, model.stacks, steps_of(model)) == (25, None, set())


@pytest.mark.parametrize(
    ("lacking", "steps"),
    [
        ({"without": ["vs"]}, {Step.SHEAR}),
        ({"without": ["rho"]}, {Step.DENSITY}),
        ({"without": ["vs"], "placement": Placement()}, {Step.SHEAR, Step.TIME}),
        ({"without": ["vp"]}, set()),
    ],
)
def test_a_well_that_cannot_be_modelled_says_why_and_names_the_step(lacking, steps):
    model = shale_over_sand(**lacking)
    assert not model.gathers
    assert "Made has no" in model.advice[0].words
    assert steps_of(model) == steps


def test_predicted_shear_is_modelled_with_a_warning():
    model = shale_over_sand(["vs"], conditioning=Conditioning(shear=ShearPrediction()))
    (warning,) = (advice.words for advice in model.advice if advice.is_warning)
    assert model.gathers
    assert warning.startswith("Predicted shear")


def test_a_gap_in_shear_alone_makes_no_reflection_at_wide_angles():
    swell = 1 + 0.1 * np.exp(-(((np.arange(600) - 300) / 8) ** 2))
    vs = np.where(swell > 1.00001, np.nan, SHALE[1])
    well = made_well({"vp": SHALE[0] * swell, "vs": vs, "rho": np.full(600, SHALE[2])})
    inputs = inputs_of([well], labels=Labels(), placement=ONE_MS_A_METRE)
    model = model_well(inputs, inputs.wells[0], Tie())
    assert np.abs(model.gathers[AS_LOGGED].traces[30]).max() < 1e-4
    assert any("bridged" in advice.words for advice in model.advice)


@pytest.mark.parametrize("name", "ABD")
def test_stacks_of_unequal_gain_lie_on_the_gather(tied, name):
    model = modelled(tied, name)
    assert model.ricker_hz is None
    assert steps_of(model) == {Step.FLUIDS}
    gather = model.gathers[AS_LOGGED]
    times = np.arange(1100, 1400, 3.0)
    of_logs = np.array([gather.amplitudes_at(time)[[8, 18, 28]] for time in times])
    of_stacks = np.array([model.stacks.amplitudes_at(time) for time in times])
    slopes = (of_logs * of_stacks).sum(axis=0) / (of_logs**2).sum(axis=0)
    assert slopes == pytest.approx(1, abs=0.15)
    assert np.std(of_stacks - of_logs) < 0.45 * np.std(of_logs)


def test_the_scale_is_that_of_reflection_coefficients(tied):
    stacks = modelled(tied, "A").stacks
    for angle, trace in zip(stacks.angles, stacks.traces, strict=True):
        unscaled = FIELD.stack(round(angle))[FIELD.cell_of("A")] / GAINS[angle]
        assert trace.std() / unscaled.std() == pytest.approx(1, abs=0.2)


def test_a_stack_rescaled_since_the_tie_stays_on_the_scale(tied):
    louder = replace(tied, volumes=(replace(tied.volumes[0], gain=7.0), *tied.volumes[1:]))
    expected = modelled(tied, "A").stacks.traces
    assert modelled(louder, "A").stacks.traces == pytest.approx(expected, abs=1e-5)


def test_a_ricker_wavelet_is_never_set_beside_the_stacks(tied):
    untied = modelled(replace(tied, tie=Tie()), "A")
    assert (untied.ricker_hz, untied.stacks) == (25, None)
    assert Step.TIE in steps_of(untied)
    chosen = modelled(tied, "A", ricker_hz=40)
    assert (chosen.ricker_hz, chosen.stacks) == (40, None)


def test_a_well_outside_the_survey_is_modelled_with_the_tied_wavelet(tied):
    first, *others = tied.wells
    moved = replace(first, placement=replace(first.placement, x=0.0))
    model = modelled(replace(tied, wells=(moved, *others)), "A")
    assert model.gathers
    assert (model.ricker_hz, model.stacks) == (None, None)
    assert "outside the survey" in model.advice[0].words


def test_a_peak_between_samples_keeps_its_height_and_no_data_stays_so():
    z = Axis(1000.0, 4.0, 60)
    trace = np.cos(2 * np.pi * 0.05 * (z.values - 1102))
    trace[50:] = np.nan
    stacks = StacksAtWell.of((0.0,), z, trace[None])
    assert stacks.amplitudes_at(1102) == pytest.approx(1, abs=0.01)  # A straight line gives 0.81.
    assert np.isnan(stacks.amplitudes_at(1198))

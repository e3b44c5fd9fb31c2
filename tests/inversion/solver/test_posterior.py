import warnings

import numpy as np
import pytest
from scipy.linalg import circulant

from lithocube.inversion.reflectivity import fatti_coefficients
from lithocube.inversion.solver.inverter import (
    Inverter,
    Workspace,
    model_name,
    residual_name,
    transform_length,
)
from lithocube.inversion.solver.layering import Places
from lithocube.inversion.solver.low_frequencies import WellLogs, low_frequency_model
from lithocube.inversion.solver.posterior import Evidence, Posterior
from lithocube.inversion.wavelets import ricker
from lithocube.survey.grid import Axis

Z = Axis(1000.0, 2.0, 240)
ANGLES = (5.0, 18.0, 30.0)
STACKS = ("near", "mid", "far")
WAVELET = ricker(25, Z.step).rotated(40)
MEAN_ROCK = np.log([[7.0], [3.5]])


def nowhere(count):
    return Places(np.zeros((count, 2)), np.zeros((count, 0)))


def beds(seed):
    """Small changes of the three parameters, dying away towards the ends of the trace."""
    random = np.random.default_rng(seed)
    mixing = [[1, 0, 0], [0.9, 0.9, 0], [0.2, 0, 0.2]]
    white = mixing @ random.normal(0, 0.05, (3, Z.count))
    smooth = np.array([np.convolve(row, np.hanning(9) / 4, "same") for row in white])
    return smooth * np.hanning(Z.count)


def pylops_operator():
    """[stack × sample, parameter × sample]"""
    avo = pytest.importorskip("pylops.avo.prestack")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        options = {"nt0": Z.count, "linearization": "fatti", "explicit": True}
        return avo.PrestackLinearModelling(WAVELET.samples, np.array(ANGLES), **options).A


@pytest.fixture(scope="module")
def problem():
    operator = pylops_operator()
    noise = np.random.default_rng(9).normal(0, 0.002, (2, 3, Z.count))
    traces = [(operator @ beds(seed).ravel()).reshape(3, -1) + noise[seed] for seed in (0, 1)]
    coefficients = fatti_coefficients(ANGLES, 0.5)
    evidence = Evidence(Z.step, [WAVELET] * 3, coefficients, [beds(0)], traces[:1], noise[:1])
    posterior = evidence.posterior(transform_length(Z))
    step = 0.2 * np.tanh((np.arange(Z.count) - 120) / 10) * np.array([[1], [1.5]])
    model = low_frequency_model([WellLogs(Z, MEAN_ROCK + step, nowhere(Z.count))], 15)
    return (
        operator,
        posterior,
        Inverter.of(Z, dict.fromkeys(STACKS, 0.0), model, posterior),
        traces[1],
    )


def inverted(inverter, traces, *outputs):
    stacks = [np.array([trace]) for trace in traces]
    results = Workspace(inverter, outputs, 1).invert(stacks, nowhere(1))
    return np.array([results[name][0] for name in outputs])


def starting_model(inverter):
    """Its density is constant."""
    impedances = inverted(inverter, np.ones((3, Z.count)), model_name("ip"), model_name("is"))
    return np.vstack([np.log(impedances), np.zeros(Z.count)])


def stationary_covariance(spectrum):
    return circulant(np.fft.irfft(spectrum))[: Z.count, : Z.count]


def test_signal_of_four_times_the_noise_is_four_fifths_recovered():
    posterior = Posterior(
        radians=np.array([0.5]),
        step_response=np.full((1, 1, 1), 3 - 4j),
        prior=np.full((1, 1, 1), 0.64),
        noise=np.ones((1, 1)),
    )
    assert (posterior.gain @ posterior.response).item() == pytest.approx(0.8)
    assert np.sqrt(posterior.covariance / 0.64).item() == pytest.approx(0.447, abs=5e-4)


def test_it_is_the_dense_bayesian_solution_with_the_operator_of_pylops(problem):
    operator, posterior, inverter, traces = problem
    prior = np.block(
        [[stationary_covariance(posterior.prior[:, i, j]) for j in range(3)] for i in range(3)]
    )
    noise = np.zeros_like(prior)
    for stack in range(3):
        rows = slice(stack * Z.count, (stack + 1) * Z.count)
        noise[rows, rows] = stationary_covariance(posterior.noise[:, stack])
    start = starting_model(inverter).ravel()
    gain = prior @ operator.T @ np.linalg.inv(operator @ prior @ operator.T + noise)
    update = (gain @ (traces.ravel() - operator @ start)).reshape(3, -1)
    variance = np.diag(prior - gain @ operator @ prior).reshape(3, -1)

    results = np.log(inverted(inverter, traces, "ip", "is", model_name("ip"), model_name("is")))
    middle = slice(30, -30)
    ours = results[:2] - results[2:]
    # PyLops takes centred differences, which are 2% short at 25 Hz.
    assert (ours - update[:2])[:, middle].std() < 0.05 * update[:2].std()
    assert np.diag(posterior.covariance) == pytest.approx(variance[:, Z.count // 2], rel=0.03)


def test_the_residual_is_what_the_result_leaves_of_the_stacks(problem):
    operator, _, inverter, _ = problem
    rock = starting_model(inverter) + beds(5)
    signal = (operator @ rock.ravel()).reshape(3, -1)
    hum = 0.02 * np.sin(2 * np.pi * 0.15 * Z.values) * np.hanning(Z.count)  # 150 Hz.
    residuals = inverted(inverter, signal + hum, *map(residual_name, STACKS))
    assert (residuals - hum).std() < 0.06 * signal.std()


def test_a_reflection_at_the_base_does_not_wrap_on_to_the_top(problem):
    inverter = problem[2]
    traces = np.full((3, Z.count), 1e-9)
    traces[:, -4] = 0.1
    (relative,) = inverted(inverter, traces, "relative_ip")
    assert np.abs(relative[:20]).max() < 0.01 * np.abs(relative).max()


def test_samples_without_data_are_no_data_and_spoil_no_others(problem):
    _, _, inverter, traces = problem
    holed = traces.copy()
    holed[0, 200:205] = np.nan
    holed[2, :30] = 0  # A mute.
    holed[1, 100:120] = 0  # Zeros between live samples are data.
    (ip,) = inverted(inverter, holed, "ip")
    assert np.flatnonzero(np.isnan(ip)).tolist() == [*range(30), *range(200, 205)]

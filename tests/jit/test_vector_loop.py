import pickle

import numpy as np
import pytest

from lithocube.jit.vector_loop import LANES, Recorder


def arithmetic(first, second):
    """Every operation, with a number on either side."""
    on_the_right = (first + 0.1 - second) * 3 / first - 0.7
    on_the_left = 0.3 + 2 / (1 - 5 * second)
    return on_the_right * on_the_left + np.sqrt(first)


@pytest.fixture
def loop():
    recorder = Recorder()
    first = recorder.next_input()
    second = recorder.next_input()
    recorder.add_output(arithmetic(first, second))
    return pickle.loads(pickle.dumps(recorder.finish()))


@pytest.mark.parametrize("input_type", [np.float32, np.float64])
@pytest.mark.parametrize("count", [1, LANES - 1, LANES, LANES + 1, 5 * LANES + 3])
def test_it_equals_numpy_and_writes_no_further_than_its_outputs(loop, count, input_type):
    inputs = np.random.default_rng(count).uniform(1, 9, (2, count)).astype(input_type)
    memory = np.zeros((3, count))
    loop.run(inputs, memory[1:2])
    np.testing.assert_array_equal(memory[1], arithmetic(*inputs.astype(np.float64)))
    assert not memory[[0, 2]].any()


@pytest.mark.parametrize(
    ("inputs", "outputs"),
    [
        pytest.param(np.ones((1, 16)), np.ones((1, 16)), id="too few inputs"),
        pytest.param(np.ones((2, 16)), np.ones((1, 15)), id="short outputs"),
        pytest.param(np.ones((2, 32))[:, ::2], np.ones((1, 16)), id="strided inputs"),
        pytest.param(np.ones((2, 16)), np.ones((1, 16), np.float32), id="narrow outputs"),
    ],
)
def test_arrays_that_machine_code_would_overrun_are_refused(loop, inputs, outputs):
    with pytest.raises(ValueError, match="whole arrays"):
        loop.run(inputs, outputs)

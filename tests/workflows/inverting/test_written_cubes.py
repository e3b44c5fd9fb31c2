import pickle

import numpy as np
import pytest
from segyio import TraceField

from cubes import header_values, read_traces
from lithocube import LithocubeError, load_project
from lithocube.base.errors import CancelledError
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.engine import inversion_job, runner, sampler
from lithocube.engine.sampler import Sampler
from lithocube.formats.segy.volume import VolumeFile
from lithocube.survey.placement import Placement, TimeDepth
from lithocube.workflows.inverting.cubes import write_inversion
from lithocube.workflows.inverting.volumes import with_impedances
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.ties.records import unshifted_times
from made_wells import made_well, prepared
from stack_field import SMALL_FIELD, START, STEP, whole_cube, with_settings

SAMPLES = SMALL_FIELD.samples


@pytest.fixture(scope="module")
def written(inversion, tmp_path_factory):
    return write_inversion(inversion, tmp_path_factory.mktemp("written"))


def contents(written):
    return [path.read_bytes() for path in written.files[:-1]]


def with_stack(project, position, path):
    volumes = list(project.volumes)
    volumes[position] = replace(volumes[position], path=str(path))
    return replace(project, volumes=tuple(volumes))


def test_any_traces_in_memory_equal_the_cubes(inversion, written):
    cells = np.array([17, -1, 3, 40, 3])
    read = inversion.sampler.read(cells).values
    stacks = {name: values.reshape(cells.size, -1) for name, values in read.items()}
    copy = pickle.loads(pickle.dumps(inversion))
    for results in (copy.at_cells(cells), copy.apply(stacks, cells)):
        for name, path in zip(("ip", "is"), written.files, strict=False):
            assert np.array_equal(results[name][cells >= 0], read_traces(path)[cells[cells >= 0]])
            assert np.isnan(results[name][1]).all()


@pytest.mark.parametrize(("traces", "threads"), [(1, 3), (19, 1)])
def test_the_bytes_are_the_same_whatever_the_blocks_and_threads(
    inversion, written, tmp_path, monkeypatch, traces, threads
):
    monkeypatch.setattr(sampler, "BLOCK_SAMPLES", traces * SAMPLES)
    monkeypatch.setattr(inversion_job, "_PIECE_SAMPLES", 1)
    monkeypatch.setattr(runner, "thread_count", lambda: threads)
    assert contents(write_inversion(inversion, tmp_path)) == contents(written)


def test_the_new_project_makes_the_same_bytes_again(project, prepare, tmp_path):
    def late(well):
        return replace(well, placement=replace(well.placement, time_shift=7.3))

    project = replace(project, wells=(late(project.wells[0]), *project.wells[1:]))
    project = with_settings(project, window=(1100, 1500), ignored_horizons=("base",), relative=True)
    first = write_inversion(prepare(project), tmp_path / "first")
    recipe = load_project(first.files[-1])
    assert recipe == first.project
    assert recipe.wells[0].placement.time_shift == pytest.approx(0, abs=1)
    again = write_inversion(prepare(recipe), tmp_path / "again")
    assert len(again.files) == 5
    assert contents(again) == contents(first)


def test_taking_a_shift_off_again_leaves_no_trace_even_in_round_times():
    """Otherwise a saved tie would not give the same bytes as the run that found it."""
    md = 0.1524 * np.arange(20_000)
    logs = made_well({"vp": np.full(md.size, 3000)}, md=md)
    table = TimeDepth(((0, 2000), (3200, 4100)))
    wells = [prepared(logs, placement=Placement(time_depth=table, time_shift=ms)) for ms in (0, 7)]
    assert np.array_equal(*(unshifted_times(well) for well in wells))


def test_the_cubes_open_as_they_are_stated_and_lie_on_the_stacks(written, inversion):
    inputs = load_inputs(written.project, wells=False, attributes=["ip", "is"])
    assert inputs.warnings == []
    assert inputs.project.volumes[:2] == written.project.volumes[:2]
    grid = inputs.seismic.volumes["ip"].grid
    assert grid.z == inversion.grid.z
    assert grid.affine == pytest.approx(inversion.grid.affine)


def test_a_window_crops_the_cubes_and_does_not_change_them(inversion, prepare, tmp_path):
    cropped = prepare(with_settings(inversion.project, window=(1401, 1500)))
    path = write_inversion(cropped, tmp_path).files[0]
    assert set(header_values(path, TraceField.DelayRecordingTime)) == {1404}
    expected = whole_cube(inversion, "ip")[..., 101:126]
    assert read_traces(path).reshape(expected.shape) == pytest.approx(expected, rel=1e-3)


def test_stacks_of_other_extent_order_and_start_give_no_data_where_any_has_none(
    inversion, prepare, tmp_path
):
    mid = SMALL_FIELD.stack(18)
    mid[2, 3] = 0  # A dead trace.
    mid[2, 4, :20] = 0  # A mute.
    mid[3, 1, 70] = np.nan
    order = [cell for cell in np.random.default_rng(0).permutation(42) if cell != 9]
    project = with_stack(inversion.project, 1, tmp_path / "mid.sgy")
    SMALL_FIELD.write_stack(tmp_path / "mid.sgy", mid, order=order)
    far = SMALL_FIELD.stack(28)[:, 1:, 5:]
    options = {"crosslines": SMALL_FIELD.crosslines[1:], "start": START + 5 * STEP}
    project = with_stack(project, 2, SMALL_FIELD.write_stack(tmp_path / "far.sgy", far, **options))
    project = replace(
        project, volumes=tuple(VolumeFile(v.path, angle=v.angle) for v in project.volumes)
    )

    no_data = np.zeros(mid.shape, bool)
    no_data[2, 3] = no_data[2, 4, :20] = no_data[3, 1, 70] = no_data[1, 2] = True
    no_data[:, 0] = no_data[..., :5] = True
    written = write_inversion(prepare(project), tmp_path / "out")
    seismic = load_inputs(written.project, wells=False, attributes=["ip", "is"]).seismic
    for name, path in zip(("ip", "is"), written.files, strict=False):
        values = read_traces(path).reshape(mid.shape)
        assert np.array_equal(values >= 1e30, no_data)
        codes = header_values(path, TraceField.TraceIdentificationCode)
        assert np.array_equal(codes == 2, no_data.all(axis=2).ravel())
        ours = Sampler(seismic, [name]).read(np.arange(42)).values[name]
        assert np.array_equal(np.isnan(ours), no_data.ravel())
        assert np.log(values / whole_cube(inversion, name))[~no_data].std() < 0.01


def test_a_spike_is_warned_of(inversion, prepare, tmp_path):
    mid = SMALL_FIELD.stack(18)
    mid[3, 1, 70] = 300 * mid.std()
    path = SMALL_FIELD.write_stack(tmp_path / "mid.sgy", mid)
    project = replace(inversion.project, volumes=(VolumeFile(str(path), angle=18),))
    (warning,) = write_inversion(prepare(project), tmp_path / "out").warnings
    assert "impossible for rock" in warning


def test_cancelling_leaves_nothing(inversion, tmp_path, monkeypatch):
    monkeypatch.setattr(sampler, "BLOCK_SAMPLES", 5 * SAMPLES)
    steps = []
    with pytest.raises(CancelledError):
        write_inversion(inversion, tmp_path / "a/b", Monitor(steps.append, lambda: len(steps) > 2))
    assert steps[-1] < 0.5
    assert not list(tmp_path.iterdir())


def test_an_output_replaces_an_earlier_one_only_if_asked_and_never_an_input(
    inversion, prepare, tmp_path
):
    first = write_inversion(inversion, tmp_path)
    with pytest.raises(LithocubeError, match="already exists"):
        write_inversion(inversion, tmp_path)
    with pytest.raises(LithocubeError, match=r"ip\.sgy: This is an input"):
        write_inversion(prepare(first.project), tmp_path, overwrite=True)
    with pytest.raises(LithocubeError, match=r"inverted\.lithocube: This is an input"):
        write_inversion(inversion, tmp_path, overwrite=True, project_path=first.files[-1])
    ip_alone = prepare(with_settings(inversion.project, angles=(8,)))
    (warning,) = write_inversion(ip_alone, tmp_path, overwrite=True).warnings
    assert warning == "Left in the folder, but not part of this inversion: is.sgy."


@pytest.mark.parametrize(
    ("earlier", "kept"),
    [
        ("ip is lambda_rho mu_rho vp_vs poisson relative_ip relative_is porosity", "porosity"),
        ("vp vs rho lambda mu lambda_mu poisson_impedance", "rho"),
        ("vp vs intercept gradient", "vp intercept gradient"),
    ],
)
def test_whatever_would_outrank_the_new_impedances_is_removed(project, earlier, kept):
    volumes = tuple(VolumeFile(f"{name}.sgy", attribute=name) for name in earlier.split())
    new = [VolumeFile("new.sgy", attribute="ip")]
    result = with_impedances(replace(project, volumes=volumes), new).project
    assert [volume.name for volume in result.volumes] == ["ip", *kept.split()]
    assert result.volumes[0] == new[0]

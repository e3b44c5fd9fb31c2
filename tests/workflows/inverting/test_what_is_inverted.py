import numpy as np
import pytest

from cubes import write_horizon
from lithocube import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.grids.horizon import HorizonFile
from lithocube.formats.segy.volume import VolumeFile
from lithocube.project.edits import change_horizon
from lithocube.project.model import Project
from lithocube.workflows.inverting.cubes import write_inversion
from lithocube.workflows.inverting.stacks import chosen_stacks
from lithocube.workflows.loading.inputs import load_inputs
from stack_field import SMALL_FIELD, as_entry, band_correlation, whole_cube, with_settings


def stacks_at(*angles, chosen=()):
    volumes = tuple(VolumeFile(f"{angle}.sgy", angle=angle) for angle in angles)
    return chosen_stacks(with_settings(Project(volumes=volumes), angles=chosen))


@pytest.mark.parametrize(
    ("present", "chosen", "used", "warning"),
    [
        ((0,), (), (0,), ""),
        ((30, 10, 20), (), (10, 20, 30), ""),
        ((0, 10, 30), (), (10, 30), "The full stack is left out"),
        ((0, 25), (), (0,), "Only the full stack is inverted"),
        ((0, 10, 30), (30, 0), (0, 30), "taken to be at normal incidence"),
        ((10, 25, 42), (), (10, 25, 42), "so at 42° strong contrasts are misread"),
        ((28,), (), (28,), "cannot tell Ip from Is"),
        ((10, 12), (10,), (10,), ""),
    ],
)
def test_the_stacks_that_are_used(present, chosen, used, warning):
    choice = stacks_at(*present, chosen=chosen)
    assert choice.angles == used
    assert choice.impedances == ("ip", "is")[: len(used)]
    assert [warning in each for each in choice.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("present", "chosen", "cause"),
    [
        ((), (), "no stack"),
        ((14, 16, 20), (), "too close together"),
        ((0, 14, 16), (), "too close together"),
        ((10, 20), (15,), "a stack at 15°, and the project has none"),
    ],
)
def test_stacks_that_cannot_be_inverted_are_refused(present, chosen, cause):
    with pytest.raises(LithocubeError, match=cause):
        stacks_at(*present, chosen=chosen)


def in_depth(project):
    volumes = (replace(volume, domain="depth") for volume in project.volumes)
    return replace(project, volumes=tuple(volumes))


def without_times(project):
    wells = (replace(w, placement=replace(w.placement, time_depth=None)) for w in project.wells)
    return replace(project, wells=tuple(wells))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (in_depth, r"stack_8\.sgy: This stack is in depth"),
        (without_times, "No well can be tied"),
        (lambda project: replace(project, wells=()), "no well to tie"),
        (lambda project: with_settings(project, window=(1.2, 1.5)), "holds too little"),
        (lambda project: replace(project, horizons=(HorizonFile("/lost.txt"),)), r"lost\.txt"),
    ],
)
def test_what_would_give_a_wrong_cube_is_refused(project, prepare, change, cause):
    with pytest.raises(LithocubeError, match=cause):
        prepare(change(project))


def test_is_needs_a_shear_log_and_ip_does_not(project, prepare, tmp_path):
    well = as_entry(SMALL_FIELD.write_well(tmp_path, "A", shear=False), tmp_path)
    project = replace(project, wells=(well,))
    with pytest.raises(LithocubeError, match="needs a shear log"):
        prepare(project)
    ip = whole_cube(prepare(with_settings(project, angles=(8,))), "ip")
    assert band_correlation(ip, SMALL_FIELD.truth("ip")) > 0.85


def test_a_guessed_density_sets_the_level_only_if_no_well_has_one(project, prepare, tmp_path):
    well = as_entry(SMALL_FIELD.write_well(tmp_path, "B", density=False), tmp_path)
    alone = prepare(replace(project, wells=(well,)))
    assert alone.wells == ("B",)
    assert "the level of Ip is a guess" in alone.warnings[0]
    with_another = prepare(replace(project, wells=(project.wells[0], well)))
    assert with_another.wells == ("A",)
    assert "so it is left out" in with_another.warnings[0]


def test_ip_guides_the_model_beyond_the_end_of_the_shear_log(project, prepare, tmp_path):
    def model_with(**options):
        well = as_entry(SMALL_FIELD.write_well(tmp_path, "A", **options), tmp_path)
        return whole_cube(prepare(replace(project, wells=(well,))), "model_ip")

    assert model_with(shear_from=1300) == pytest.approx(model_with(), rel=0.02)


def test_times_that_no_well_has_logged_are_warned_of(project, prepare, tmp_path):
    well = as_entry(SMALL_FIELD.write_well(tmp_path, "A", times=(1050, 1402)), tmp_path)
    (warning,) = prepare(replace(project, wells=(well,))).warnings
    assert warning.startswith("No well has the logs below 1400 ms.")


def test_a_horizon_of_another_survey_is_passed_over(inversion, prepare, tmp_path):
    write_horizon(tmp_path / "far.txt", np.full((3, 3), 1200.0), [900, 901, 902], [900, 901, 902])
    project = change_horizon(inversion.project, None, HorizonFile(str(tmp_path / "far.txt")))
    result = prepare(project)
    assert np.array_equal(whole_cube(result, "ip"), whole_cube(inversion, "ip"))
    assert "Horizon 'far' cannot be used" in result.warnings[0]


def test_an_ignored_horizon_stays_so_under_a_new_name(inversion):
    project = with_settings(inversion.project, ignored_horizons=("top",))
    renamed = change_horizon(project, "top", replace(project.horizons[0], name="Top sand"))
    assert renamed.inversion.ignored_horizons == ("Top sand",)


def test_a_line_without_numbers_or_coordinates_is_inverted_between_pinned_wells(
    project, prepare, tmp_path
):
    row, column = SMALL_FIELD.cell_of("A")
    line = SMALL_FIELD.stack(0)[row : row + 1]
    path = SMALL_FIELD.write_stack(tmp_path / "line.sgy", line, line_bytes=(), xy_bytes=())
    well = project.wells[0]
    well = replace(well, placement=replace(well.placement, trace=(1, column + 1)))
    inversion = prepare(Project(wells=(well,), volumes=(VolumeFile(str(path), angle=0),)))
    assert band_correlation(whole_cube(inversion, "ip"), SMALL_FIELD.truth("ip")[row]) > 0.9

    inverted = write_inversion(inversion, tmp_path / "out").project
    along_well = load_inputs(inverted, extract=True).wells[0]
    ip = along_well.seismic.values("ip")
    assert np.corrcoef(ip, along_well.logs.values("ip"))[0, 1] > 0.7

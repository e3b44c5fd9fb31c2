import numpy as np
import pytest
from msgspec import to_builtins

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.project.edits import change_wells
from lithocube.project.files import load_project
from lithocube.workflows.ties.by_hand import refitted, with_shift
from lithocube.workflows.ties.records import read_records
from lithocube.workflows.ties.stacks import load_for_tie
from lithocube.workflows.ties.tying import standing_tie, tie_as_it_is, tie_wells, with_tie
from lithocube.workflows.ties.whole import tie_project
from tie_line import CROSSLINES, INLINE, seismic, wavelet, write_project, write_stack, write_well

FULL = seismic(phase=40, noise=0.1)
RICKER = {"wavelet": "ricker", "ricker_hz": 25}


def project_of(folder, wells, volumes=None, **fields):
    volumes = volumes or [write_stack(folder, FULL)]
    return load_project(write_project(folder, wells, volumes, **fields))


def tied(folder, wells, volumes=None, **fields):
    return tie_project(project_of(folder, wells, volumes, **fields))


def shifts(survey):
    return {name: well.shift for name, well in survey.wells.items()}


def warned(result, *words):
    return any(all(word in warning for word in words) for warning in result.warnings)


def angle_stacks(folder, gains=(900, 0.02)):
    return [
        write_stack(folder, gain * seismic(angle=angle, phase=-70, noise=0.1), angle)
        for angle, gain in zip((8, 28), gains, strict=True)
    ]


def records_of(project):
    return read_records(load_for_tie(project)).wells


def searched(project):
    return with_tie(project, tie_wells(records_of(project), project.tie))


def test_one_phase_and_each_wells_shift_are_found(tmp_path):
    wells = [write_well(tmp_path, "A", 1, late=-8), write_well(tmp_path, "B", 5, late=13)]
    result = tied(tmp_path, wells)
    assert shifts(result.survey) == pytest.approx({"A": 8, "B": -13}, abs=1)
    assert result.survey.phase == pytest.approx(40, abs=8)
    assert all(well.correlation > 0.95 and well.reliable for well in result.survey.wells.values())
    assert [well.placement.time_shift for well in result.project.wells] == [8, -13]
    assert not warned(result, "A") and not warned(result, "B")


def test_saved_wavelets_have_each_stacks_gain_and_the_phase(tmp_path):
    near, far = angle_stacks(tmp_path)
    result = tied(tmp_path, [write_well(tmp_path, "A", 1)], [far, near], tie=RICKER)
    for saved, gain in zip(result.project.tie.wavelets, (900, 0.02), strict=True):
        times = (np.arange(len(saved.samples)) - len(saved.samples) // 2) * saved.step
        expected = gain * wavelet(times, -70)
        assert saved.gain * np.array(saved.samples) == pytest.approx(expected, abs=0.05 * gain)


def test_stacks_may_differ_in_start_interval_and_extent(tmp_path):
    near = write_stack(tmp_path, seismic(angle=8), 8)
    part = seismic(angle=28, step=2)[2:, 75:]
    far = write_stack(tmp_path, part, 28, step=2, start=1150, crosslines=CROSSLINES[2:])
    result = tied(tmp_path, [write_well(tmp_path, "A", 4, late=5)], [near, far])
    well = result.survey.wells["A"]
    assert well.shift == -5 and well.comparison.correlations.min() > 0.95


def test_a_deviated_well_is_tied_to_the_traces_along_its_path(tmp_path):
    deviated = write_well(tmp_path, "A", 2, below=(1400, 3), late=-20)
    well = tied(tmp_path, [deviated]).survey.wells["A"]
    assert well.shift == pytest.approx(20, abs=1) and well.correlation > 0.9
    # The hole steps over at 1400 ms of the seismic, which is 1380 ms on its own clock.
    assert well.comparison.traces[0, :99] == pytest.approx(FULL[2, :99])
    assert well.comparison.traces[0, 101:] == pytest.approx(FULL[3, 101:])


def test_a_pin_outranks_the_wells_position(tmp_path):
    pinned = write_well(tmp_path, "A", 0, logs_of=6)
    assert not tied(tmp_path, [pinned]).survey.wells["A"].reliable
    pinned["placement"]["trace"] = [INLINE, int(CROSSLINES[6])]
    assert tied(tmp_path, [pinned]).survey.wells["A"].correlation > 0.95


def test_the_shift_is_the_whole_one_and_is_sought_about_the_one_given(tmp_path):
    result = tied(tmp_path, [write_well(tmp_path, "A", 1, late=-70, time_shift=60)])
    assert result.survey.wells["A"].shift == pytest.approx(70, abs=1)


def test_tying_a_tied_project_changes_nothing_even_at_the_limit(tmp_path):
    wells = [write_well(tmp_path, "A", 1, late=-9.3), write_well(tmp_path, "B", 3, logs_of=20)]
    first = tied(tmp_path, wells, tie={"max_shift": 6, "hold_phase": True, "phase": 40})
    again = tie_project(first.project)
    assert warned(first, "A", "+6 ms", "limit")
    assert to_builtins(again.project) == to_builtins(first.project)
    assert again.survey.wells["B"].chance == first.survey.wells["B"].chance


def test_reversed_polarity_is_said_and_kept_in_the_wavelet(tmp_path):
    result = tied(tmp_path, [write_well(tmp_path, "A", 1)], [write_stack(tmp_path, -seismic())])
    assert abs(result.survey.phase) >= 174 and warned(result, "polarity is reversed")
    assert result.survey.wavelets[0].at(np.zeros(1)) < 0


def test_a_trough_on_a_peak_is_no_match(tmp_path):
    project = project_of(
        tmp_path, [write_well(tmp_path, "A", 1)], [write_stack(tmp_path, -seismic())]
    )
    assert tie_as_it_is(records_of(project), project.tie).wells["A"].correlation < -0.9


def test_one_stack_of_the_other_polarity_is_named(tmp_path):
    stacks = [*angle_stacks(tmp_path), write_stack(tmp_path, -seismic(angle=18, phase=-70), 18)]
    assert warned(tied(tmp_path, [write_well(tmp_path, "A", 1)], stacks), "18°", "negatively")


def test_the_wrong_rock_is_unreliable_and_named(tmp_path):
    wells = [write_well(tmp_path, "Right", 1), write_well(tmp_path, "Wrong", 3, logs_of=20)]
    result = tied(tmp_path, wells)
    assert warned(result, "Wrong", "not reliable") and not warned(result, "Right")


def test_a_window_limits_what_is_compared_and_a_short_one_is_warned_of(tmp_path):
    spoilt = FULL.copy()
    spoilt[:, 100:] *= -50
    stack = write_stack(tmp_path, spoilt)
    result = tied(tmp_path, [write_well(tmp_path, "A", 1)], [stack], tie={"window": [1200, 1396]})
    assert result.survey.wells["A"].correlation > 0.9 and warned(result, "A", "only 200 ms")


def test_a_long_gap_and_a_mute_are_left_out_of_the_window(tmp_path):
    muted = FULL.copy()
    muted[:, :50] = 0
    well = write_well(tmp_path, "A", 1, gap=(1400, 1480))
    result = tied(tmp_path, [well], [write_stack(tmp_path, muted)])
    tie = result.survey.wells["A"]
    times = tie.record.z.values[tie.comparison.window]
    assert times[0] == 1200 and not np.any((times > 1402) & (times < 1478))
    assert tie.correlation > 0.9 and warned(result, "A", "gap from 1400 to 1480")


def test_an_offset_in_the_amplitudes_changes_nothing(tmp_path):
    well = write_well(tmp_path, "A", 1)
    plain = tied(tmp_path, [well]).survey
    lifted = tied(tmp_path, [well], [write_stack(tmp_path, FULL + 1)]).survey
    assert lifted.wavelets[0].samples == pytest.approx(plain.wavelets[0].samples, abs=1e-4)


@pytest.mark.parametrize(("lacking", "word"), [("VS", "shear"), ("RHOB", "density")])
def test_a_well_that_lacks_a_log_is_tied_but_has_no_part_in_the_wavelets(tmp_path, lacking, word):
    wells = [write_well(tmp_path, "A", 1), write_well(tmp_path, "B", 5, late=7, without=[lacking])]
    result = tied(tmp_path, wells, angle_stacks(tmp_path))
    assert result.survey.fitted_to == ("A",) and warned(result, "B", word)
    assert result.survey.wells["B"].shift == pytest.approx(-7, abs=1)


def test_a_full_stack_needs_no_shear(tmp_path):
    wells = [write_well(tmp_path, "A", 1), write_well(tmp_path, "B", 5, without=["VS"])]
    result = tied(tmp_path, wells)
    assert result.survey.fitted_to == ("A", "B") and not warned(result, "synthetics")


def test_wells_that_cannot_be_tied_are_named_and_skipped(tmp_path):
    dead = FULL.copy()
    dead[7] = 0
    wells = [
        write_well(tmp_path, "Good", 1),
        write_well(tmp_path, "Far", 1, x=0.0),
        write_well(tmp_path, "Untimed", 2, time_depth=None),
        write_well(tmp_path, "Deep", 3, late=690),
        write_well(tmp_path, "Quiet", 4, without=["VP"]),
        write_well(tmp_path, "Dead", 7),
    ]
    result = tied(tmp_path, wells, [write_stack(tmp_path, dead)])
    assert list(result.survey.wells) == ["Good"]
    reasons = {
        "Far": "outside the survey",
        "Untimed": "no time-depth table",
        "Deep": "Too little of its logs",
        "Quiet": "no sonic",
        "Dead": "dead",
    }
    for name, reason in reasons.items():
        assert warned(result, f"{name} is not tied", reason)


def test_a_stack_in_depth_is_refused(tmp_path):
    stack = write_stack(tmp_path, FULL) | {"domain": "depth"}
    with pytest.raises(LithocubeError, match=r"line_0.sgy: This stack is in depth"):
        tied(tmp_path, [write_well(tmp_path, "A", 1)], [stack])


def test_a_lone_amplitude_volume_is_taken_as_a_full_stack_but_neither_of_two(tmp_path):
    wells = [write_well(tmp_path, "A", 1)]
    first, second = ({"path": write_stack(tmp_path, FULL, angle)["path"]} for angle in (0, 1))
    result = tied(tmp_path, wells, [first])
    assert result.project.volumes[0].angle == 0 and warned(result, "taken to be a full stack")
    with pytest.raises(LithocubeError, match="has no stack"):
        tied(tmp_path, wells, [first, second])


class TestBlindWells:
    @pytest.fixture
    def projects(self, tmp_path):
        """Two, which differ only in the logs of well C."""
        projects = []
        for rock in (7, 20):
            folder = tmp_path / str(rock)
            folder.mkdir()
            wells = [write_well(folder, "A", 1, late=4), write_well(folder, "B", 4, late=-30)]
            wells.append(write_well(folder, "C", 7, late=-11, logs_of=rock))
            projects.append(project_of(folder, wells, angle_stacks(folder)))
        return projects

    @pytest.mark.parametrize("was_tied_with_it", [False, True])
    def test_its_logs_change_nothing_but_its_own_shift(self, projects, was_tied_with_it):
        if was_tied_with_it:
            projects = [searched(project) for project in projects]
        right, wrong = (standing_tie(records_of(each), each.tie, {"C"}) for each in projects)
        for one, other in zip(right.wavelets, wrong.wavelets, strict=True):
            assert np.array_equal(one.samples, other.samples)
        assert right.vs_vp == wrong.vs_vp
        assert shifts(right) | {"C": 0} == shifts(wrong) | {"C": 0}
        assert right.wells["C"].correlation > 0.9

    def test_a_new_name_does_not_hide_that_it_had_a_part(self, projects):
        project = searched(projects[0])
        project = change_wells(project, ["C"], lambda well: replace(well, name="D"))
        assert standing_tie(records_of(project), project.tie, {"D"}).searched_phase

    def test_tying_one_well_again_does_not_hide_its_part_in_the_others(self, projects):
        project = searched(projects[0])
        result = tie_project(replace(project, tie=replace(project.tie, phase=0)), ["A"])
        assert "C" in result.project.tie.fitted_to and warned(result, "B and C", "phase was 0°")

    def test_a_shift_by_hand_stands_and_untouched_wells_are_still_searched(self, projects):
        project = projects[0]
        records = records_of(project)
        project = replace(project, tie=replace(project.tie, phase=-70))
        project = refitted(with_shift(project, "A", -2), records)
        survey = standing_tie(records_of(project), project.tie)
        assert survey.phase == -70
        assert (survey.wells["A"].shift, survey.wells["C"].shift) == (-2, 11)


def test_a_well_that_is_removed_and_added_again_is_not_tied(tmp_path):
    project = tied(tmp_path, [write_well(tmp_path, "A", 1)]).project
    assert project.tie.well("A") and not replace(project, wells=()).tie.wells

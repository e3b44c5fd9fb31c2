"""A file that is exported again is never read by choices that it contradicts."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from segyio import BinField, TraceField

from cubes import CROSSLINES, INLINES, lmr_field, rocks, write_cube, write_project
from lithocube import LithocubeError, load_project
from lithocube.base.values import replace
from lithocube.cli.main import main
from lithocube.formats.wells.reader import WellFile
from lithocube.project.files import save_project
from lithocube.workflows.loading import well_loader
from lithocube.workflows.loading.cache import InputCache
from lithocube.workflows.loading.changes.choices import left_to_detection
from lithocube.workflows.loading.changes.contradictions import (
    differences,
    keep_saved_choices,
    read_as_files_say,
)
from lithocube.workflows.loading.inputs import load_inputs

FOOT = 0.3048
DEPTHS = 1800 + 0.5 * np.arange(20)
PER_METRE = {"m": 1, "ft": 1 / FOOT}
SONIC_OF_3000 = {"us/m": 1e6 / 3000, "us/ft": 1e6 * FOOT / 3000}
DENSITY_OF_2_3 = {"g/cm3": 2.3, "kg/m3": 2300}
ZONE = {"name": "Below", "top": {"horizon": "top"}}


def write_well(path, depth="m", sonic="us/m", density="g/cm3", null=-999.25, header="", name="DT"):
    lines = ["~V", "VERS. 2.0 :", "WRAP. NO :", "~W", f"NULL. {null} :", "WELL. A :", header]
    lines += ["~C", f"DEPT.{depth} :", f"{name}.{sonic} :", f"RHOB.{density} :", "SLOW.us/m :"]
    lines.append("~A")
    for md in DEPTHS * PER_METRE[depth]:
        lines.append(f"{md:.6f} {SONIC_OF_3000[sonic]:.6f} {DENSITY_OF_2_3[density]} 400")
    path.write_text("\n".join(lines) + "\n")


def write_picks(path, heading, z, z_first=False):
    rows = [("inline", "crossline", heading)]
    rows += [(inline, crossline, z) for inline in INLINES for crossline in CROSSLINES]
    if z_first:
        rows = [(row[2], row[0], row[1]) for row in rows]
    path.write_text("".join(f"{a},{b},{c}\n" for a, b, c in rows))


def as_saved(folder, volumes=(), **fields):
    """The project with all that was detected written out, as after a save."""
    return load_inputs(load_project(write_project(folder, volumes, **fields))).project


def saved_well(folder, entry=None, **file):
    write_well(folder / "a.las", **file)
    return as_saved(folder, wells=[{"path": "a.las", **(entry or {})}])


def in_window(project):
    return load_inputs(project, cache=InputCache())


def as_it_now_says(project):
    contradictions = in_window(project).contradictions
    assert contradictions
    return load_inputs(read_as_files_say(project, contradictions))


# Wells.

UNITS = st.fixed_dictionaries(
    {
        "depth": st.sampled_from(list(PER_METRE)),
        "sonic": st.sampled_from(list(SONIC_OF_3000)),
        "density": st.sampled_from(list(DENSITY_OF_2_3)),
        "null": st.sampled_from([-999.25, -1.0]),
    }
)


@settings(max_examples=25)
@given(UNITS, UNITS)
def test_a_well_in_any_other_units_stops_and_is_then_the_same(tmp_path_factory, before, after):
    folder = tmp_path_factory.mktemp("well")
    project = saved_well(folder, **before)
    write_well(folder / "a.las", header="COMP. Another :", **after)
    if before == after:
        inputs = load_inputs(project)
        assert "has changed" in " ".join(inputs.warnings)
    else:
        with pytest.raises(LithocubeError, match=r"a\.las: .*contradicts"):
            load_inputs(project)
        inputs = as_it_now_says(project)
    logs = inputs.wells[0].logs
    assert logs.md == pytest.approx(DEPTHS)
    assert logs.values("vp") == pytest.approx(3000)
    assert logs.values("rho") == pytest.approx(2.3)


def test_an_open_question_shows_nothing_and_survives_a_save(tmp_path):
    project = saved_well(tmp_path)
    write_well(tmp_path / "a.las", depth="ft")
    inputs = in_window(project)
    assert not inputs.wells
    assert inputs.project.wells == project.wells


def test_the_saved_choices_can_be_kept(tmp_path):
    project = saved_well(tmp_path)
    write_well(tmp_path / "a.las", depth="ft")
    kept = keep_saved_choices(project, in_window(project).contradictions)
    assert load_inputs(kept).wells[0].logs.md[0] == pytest.approx(1800 / FOOT)


@pytest.mark.parametrize("remedy", ["set", "delete"])
def test_the_command_names_remedies_that_work(tmp_path, capsys, remedy):
    path = tmp_path / "saved.lithocube"
    save_project(saved_well(tmp_path), path)
    write_well(tmp_path / "a.las", depth="ft")
    words = ["logs", str(path), "-o", str(tmp_path / "logs")]
    assert main(words) == 1
    message = capsys.readouterr().err
    assert "a.las" in message
    assert "depth unit now ft, saved as m" in message
    assert 'set depth.unit to "ft"' in message
    assert not (tmp_path / "logs").exists()

    tree = json.loads(path.read_text())
    if remedy == "set":
        tree["wells"][0]["depth"]["unit"] = "ft"
    else:
        del tree["wells"][0]["fingerprint"]
    path.write_text(json.dumps(tree))
    assert main(words) == 0


def test_what_is_the_users_own_is_kept(tmp_path):
    entry = {"name": "Mine", "blind": True, "roles": {"vp": {"curve": "SLOW"}}}
    project = saved_well(tmp_path, entry)
    write_well(tmp_path / "a.las", depth="ft", sonic="us/ft")
    (well,) = as_it_now_says(project).wells
    assert (well.name, well.entry.blind) == ("Mine", True)
    assert well.logs.values("vp") == pytest.approx(2500)


@pytest.mark.parametrize(("name", "has_vp"), [("DTCO", True), ("XYZ", False)])
def test_a_curve_that_has_gone_is_asked_about(tmp_path, name, has_vp):
    project = saved_well(tmp_path)
    write_well(tmp_path / "a.las", name=name, sonic="us/ft")
    (well,) = as_it_now_says(project).wells
    assert well.logs.has("vp") == has_vp
    assert not has_vp or well.logs.values("vp") == pytest.approx(3000)


def test_one_question_covers_every_file_of_a_well(tmp_path):
    write_well(tmp_path / "b.las")
    project = saved_well(tmp_path, {"more_files": [{"path": "b.las"}]})
    for name in ("a.las", "b.las"):
        write_well(tmp_path / name, depth="ft")
    assert as_it_now_says(project).wells[0].logs.md[0] == pytest.approx(1800)


def test_a_unit_that_the_file_never_stated_stands(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("DEPTH,VP (m/s)\n5000,3000\n5001,3000\n")
    entry = {"path": "a.csv", "depth": {"curve": "DEPTH", "unit": "ft"}, "null": -1}
    project = as_saved(tmp_path, wells=[entry])
    path.write_text("DEPTH,VP (m/s)\n5000,3100\n5001,3100\n")
    assert load_inputs(project).wells[0].logs.md[0] == pytest.approx(5000 * FOOT)


def test_a_placement_from_the_old_header_is_called_in_doubt(tmp_path):
    project = saved_well(tmp_path, header="EKB.m 25 :")
    write_well(tmp_path / "a.las", header="EKB.m 40 :")
    inputs = load_inputs(project)
    assert inputs.wells[0].placement.datum == 25
    assert "differs from the file's in datum" in " ".join(inputs.warnings)


def test_a_placement_that_disagrees_with_an_unchanged_file_gets_a_warning(tmp_path):
    project = saved_well(tmp_path, {"placement": {"datum": 40}}, header="EKB.m 25 :")
    assert "15.0 m from the file's" in " ".join(load_inputs(project).warnings)


def write_two_wells(path, unit):
    rows = [f"{well},{md * PER_METRE[unit]},3000,2.3" for well in "AB" for md in DEPTHS]
    path.write_text("\n".join([f"WELL,MD ({unit}),VP (m/s),RHOB (g/cm3)", *rows]))


def test_one_answer_serves_every_well_of_a_file(tmp_path):
    write_two_wells(tmp_path / "both.csv", "m")
    project = as_saved(tmp_path, wells=[{"path": "both.csv", "well": name} for name in "AB"])
    write_two_wells(tmp_path / "both.csv", "ft")
    wells = as_it_now_says(project).wells
    assert {well.name: round(well.logs.md[0]) for well in wells} == {"A": 1800, "B": 1800}


def test_a_problem_of_one_well_in_a_file_names_it(tmp_path):
    write_two_wells(tmp_path / "both.csv", "m")
    entries = [{"path": "both.csv", "well": name} for name in "AB"]
    entries[1]["labels"] = {"curve": "NONE", "classes": {"1": 1}}
    project = load_project(write_project(tmp_path, [], wells=entries))
    assert "Well B: Not labelled" in " ".join(in_window(project).warnings)
    with pytest.raises(LithocubeError, match=r"both\.csv: Well B: "):
        load_inputs(project)


def test_a_well_rewritten_as_it_is_read_is_not_used(tmp_path, monkeypatch):
    project = saved_well(tmp_path)
    read = well_loader.read_well_file

    def rewrite_and_read(source):
        write_well(tmp_path / "a.las", depth="ft")
        return read(source)

    monkeypatch.setattr(well_loader, "read_well_file", rewrite_and_read)
    inputs = in_window(project)
    assert not inputs.wells
    assert inputs.project.wells == project.wells


def test_a_field_that_is_added_later_is_compared_too():
    class Later(WellFile, frozen=True):
        upwards: bool | None = None

    saved = Later("a.las", "old", upwards=False)
    assert left_to_detection(saved, but=()).upwards is None
    assert not differences(saved, Later("a.las"))
    assert differences(saved, Later("a.las", upwards=True)) == [(("upwards",), False, True)]


# Horizons.


@pytest.mark.parametrize(
    ("before", "after", "z"),
    [
        (("twt (ms)", 1080), ("owt (ms)", 540), 1080),
        (("twt (ms)", 1080), ("twt", 1.08), 1080),
        (("twt (ms)", 1080), ("twt (ms)", -1080), 1080),
        (("twt (ms)", -1080), ("twt (ms)", 1080), 1080),
        (("twt (ms)", 1080), ("twt (ms)", 1080, True), 1080),
        (("twt (ms)", 1080), ("depth (m)", 1524), 1524),
        (("depth (m)", 1524), ("depth (ft)", 5000), 1524),
    ],
)
def test_a_horizon_exported_in_other_terms_is_not_used_unasked(tmp_path, before, after, z):
    write_picks(tmp_path / "top.csv", *before)
    project = as_saved(tmp_path, horizons=[{"path": "top.csv", "name": "Mine"}])
    write_picks(tmp_path / "top.csv", *after)
    seismic = load_inputs(project).seismic
    if "Mine" in seismic.horizons:  # What was only a guess is not saved, and so is made anew.
        assert project.horizons[0].positive is None
    else:
        assert "contradicts" in str(seismic.failures["Mine"])
        seismic = as_it_now_says(project).seismic
    assert seismic.horizons["Mine"].z == pytest.approx(z)


@pytest.mark.parametrize("after", [("owt (ms)", 540), ("twt (ms)", -1080)])
def test_an_export_stops_at_a_horizon_that_it_needs(tmp_path, capsys, after):
    write_picks(tmp_path / "top.csv", "twt (ms)", 1080)
    fields = {"horizons": [{"path": "top.csv"}], "zones": [ZONE], "limits": {"zone": "Below"}}
    path, _, _ = lmr_field(tmp_path, **fields)
    save_project(load_inputs(load_project(path)).project, path)
    write_picks(tmp_path / "top.csv", *after)
    assert main(["classify", str(path), "-o", str(tmp_path / "out.sgy")]) == 1
    assert "top.csv: The file has changed, and contradicts" in capsys.readouterr().err


def test_a_horizon_that_states_nothing_keeps_its_saved_domain(tmp_path):
    write_picks(tmp_path / "top.csv", "z", 5000)
    layout = {"domain": "depth", "depth_unit": "ft"}
    project = as_saved(tmp_path, horizons=[{"path": "top.csv", "layout": layout}])
    write_picks(tmp_path / "top.csv", "z", 5100)
    inputs = load_inputs(project)
    assert inputs.seismic.horizons["top"].z == pytest.approx(5100 * FOOT)
    assert "does not state its domain" in " ".join(inputs.warnings)


# Volumes.

IP = rocks()["ip"]


@pytest.mark.parametrize(
    ("export", "subject"),
    [
        ({"sample_format": 1}, "sample format now IBM float, saved as IEEE float"),
        ({"sample_format": 6}, "sample format"),
        ({"endian": "little"}, "byte order now little"),
        ({"start": 1200}, "z start now 1200, saved as 1000"),
        ({"interval": 2000}, "z step now 2, saved as 4"),
        ({"line_bytes": (9, 21)}, "inline byte now 9, saved as 189"),
        ({"xy_bytes": (TraceField.SourceX, TraceField.SourceY)}, "x byte now 73"),
        ({"binary": {BinField.MeasurementSystem: 2}}, "unit now ft"),
        ({"text": "C 1 DOMAIN: DEPTH"}, "domain now depth"),
        ({"values": IP * 1000}, r"unit now m/s\*g/cm3, saved as km/s\*g/cm3"),
    ],
)
def test_a_volume_exported_in_other_terms_stops_and_is_then_as_if_new(tmp_path, export, subject):
    write_cube(tmp_path / "ip.sgy", IP)
    project = as_saved(tmp_path, ["ip"])
    write_cube(tmp_path / "ip.sgy", **{"values": IP, **export})
    with pytest.raises(LithocubeError, match=rf"ip\.sgy: .*{subject}"):
        load_inputs(project)
    assert not in_window(project).seismic.volumes
    assert as_it_now_says(project).project.volumes == as_saved(tmp_path, ["ip"]).volumes


def test_values_that_fit_no_unit_are_not_read_in_the_saved_one(tmp_path):
    write_cube(tmp_path / "ip.sgy", IP)
    project = as_saved(tmp_path, ["ip"])
    write_cube(tmp_path / "ip.sgy", IP * 1e12)
    with pytest.raises(LithocubeError, match="unit now something else"):
        load_inputs(project)


def test_new_values_in_the_same_terms_are_used_with_a_word_on_the_gain(tmp_path):
    write_cube(tmp_path / "ip.sgy", IP * 1000)
    entry = {"path": "ip.sgy", "attribute": "ip", "unit": "kPa*s/m", "gain": 1.1, "null": -1}
    project = as_saved(tmp_path, [entry])
    write_cube(tmp_path / "ip.sgy", IP * 1050)
    inputs = load_inputs(project)
    (volume,) = inputs.project.volumes
    assert replace(volume, fingerprint=project.volumes[0].fingerprint) == project.volumes[0]
    assert "may need fitting again" in " ".join(inputs.warnings)


def test_a_volume_that_needs_an_override_is_still_compared(tmp_path):
    def uneven_start(trace):
        return {TraceField.DelayRecordingTime: trace}

    write_cube(tmp_path / "ip.sgy", IP, header=uneven_start)
    project = as_saved(tmp_path, [{"path": "ip.sgy", "attribute": "ip", "z_start": 900}])
    write_cube(tmp_path / "ip.sgy", IP, header=uneven_start, interval=2000)
    z = as_it_now_says(project).seismic.grid.z
    assert (z.start, z.step) == (900, 2)


def test_overrides_without_a_fingerprint_are_left_alone(tmp_path):
    write_cube(tmp_path / "ip.sgy", IP)
    project = as_saved(tmp_path, [{"path": "ip.sgy", "attribute": "ip", "z_start": 900}])
    assert load_inputs(project).seismic.grid.z.start == 900


@pytest.mark.parametrize(
    "chosen",
    [{"domain": "depth"}, {"domain": "depth", "length_unit": "ft"}, {"length_unit": "ft"}],
)
def test_a_silent_header_does_not_contradict_the_user(tmp_path, chosen):
    write_cube(tmp_path / "ip.sgy", IP)
    project = as_saved(tmp_path, [{"path": "ip.sgy", "attribute": "ip", **chosen}])
    write_cube(tmp_path / "ip.sgy", IP * 1.01)
    inputs = load_inputs(project)
    assert not differences(project.volumes[0], inputs.project.volumes[0])
    assert "does not state its" in " ".join(inputs.warnings)


def test_the_worth_of_a_count_is_not_applied_to_floats(tmp_path):
    write_cube(tmp_path / "ip.sgy", np.round((IP - 6) * 25), sample_format=8)
    project = as_saved(tmp_path, [{"path": "ip.sgy", "attribute": "ip", "gain": 0.04, "offset": 6}])
    write_cube(tmp_path / "ip.sgy", IP * 1000)
    (volume,) = as_it_now_says(project).project.volumes
    assert (volume.gain, volume.offset, volume.unit) == (1, 0, "m/s*g/cm3")


def test_a_volume_made_again_with_another_c_is_asked_about(tmp_path):
    values = rocks()["lambda_rho"]
    write_cube(tmp_path / "lambda_rho.sgy", values)
    project = as_saved(tmp_path, ["lambda_rho"])
    write_cube(tmp_path / "lambda_rho.sgy", values * 1000, text="C 1 Constants: c = 2.3")
    (volume,) = as_it_now_says(project).project.volumes
    assert (volume.lambda_rho_c, volume.unit) == (2.3, "GPa*kg/m3")


def test_header_bytes_that_hold_the_same_numbers_contradict_nothing(tmp_path):
    def lines_again(trace):
        row, column = divmod(trace, CROSSLINES.size)
        return {9: INLINES[row], 21: CROSSLINES[column]}

    write_cube(tmp_path / "ip.sgy", IP, line_bytes=(9, 21))
    project = as_saved(tmp_path, ["ip"])
    write_cube(tmp_path / "ip.sgy", IP, header=lines_again)
    assert load_inputs(project).project.volumes[0].inline_byte == 9

"""Adding loose files, and changing afterwards how they are read."""

import numpy as np
import pytest

from cubes import SHAPE, rocks, write_cube, write_horizon
from dialog_driver import (
    add_files,
    confirm,
    dialog_from,
    drop,
    editor,
    from_data_panel,
    menu,
    message,
    offer,
    push,
    will_choose,
    write_las,
)
from driver import accept, choose, open_dialog, settle, type_into
from lithocube.gui.dialogs.importing.importer import ImportDialog
from lithocube.gui.dialogs.importing.well_targets import well_in_file_name
from lithocube.project.model import Project


def wells(window):
    return {well.name: well for well in window.session.inputs.wells}


def write(path, text):
    path.write_text(text)
    return path


def test_clean_files_take_one_click_and_one_undo(qtbot, monkeypatch, window, tmp_path):
    cubes = [write_cube(tmp_path / f"{n}.sgy", rocks()[n]) for n in ("lambda_rho", "mu_rho")]
    horizon = tmp_path / "Top.txt"
    write_horizon(horizon, np.full(SHAPE[:2], 1040.0))
    will_choose(monkeypatch, write_las(tmp_path / "a.las", "A-1"), *cubes, horizon)
    confirm(qtbot, window, dialog_from(qtbot, window, "Data", "Add files"))
    project = window.session.project
    assert [volume.attribute for volume in project.volumes] == ["lambda_rho", "mu_rho"]
    assert [item.name for item in project.horizons] == ["Top"]
    assert np.bincount(wells(window)["A-1"].labels).tolist() == [0, 50, 50]
    menu(window, "Edit", "Undo")
    assert window.session.project == Project()


def test_a_unit_is_overridden_on_import_and_changed_later(qtbot, window, tmp_path):
    dialog = offer(qtbot, window, write_las(tmp_path / "a.las", "A-1"))
    choose(dialog.pages[0].roles.rows["vs"].curve, "none")
    confirm(qtbot, window, dialog)
    assert not wells(window)["A-1"].logs.has("vs")
    from_data_panel(window, "A-1", "Curves and units")
    dialog = open_dialog(qtbot, window, ImportDialog)
    settle(qtbot, window)
    choose(dialog.pages[0].roles.rows["vs"].curve, "VS")
    choose(dialog.pages[0].roles.rows["depth"].unit, "ft")
    type_into(editor(dialog, "name"), "Renamed")
    confirm(qtbot, window, dialog)
    well = wells(window)["Renamed"]
    assert well.logs.has("vs")
    assert well.labels.any()
    assert well.logs.md[0] == pytest.approx(2000 * 0.3048)


def test_segy_overrides_and_a_mistyped_one(qtbot, window, tmp_path):
    dialog = offer(qtbot, window, write_cube(tmp_path / "cube.sgy", rocks()["mu_rho"]))
    type_into(editor(dialog, "z_start"), "soon")
    choose(editor(dialog, "holds"), "μρ")
    accept(qtbot, dialog)
    assert "not a number" in dialog.problem.text()
    for name, text in (("z_start", "1500"), ("inline_byte", "193"), ("crossline_byte", "189")):
        type_into(editor(dialog, name), text)
    confirm(qtbot, window, dialog)
    grid = window.session.inputs.seismic.grid
    assert (grid.z.start, grid.inlines.start, grid.crosslines.start) == (1500, 20, 100)
    from_data_panel(window, "μρ", "Attribute, unit")
    dialog = open_dialog(qtbot, window, ImportDialog)
    settle(qtbot, window)
    choose(editor(dialog, "holds"), "λρ")
    confirm(qtbot, window, dialog)
    (volume,) = window.session.project.volumes
    assert (volume.attribute, volume.z_start, volume.inline_byte) == ("lambda_rho", 1500, 193)


def test_an_unreadable_file_leaves_the_project_as_it_was(qtbot, window, tmp_path):
    add_files(qtbot, window, write_las(tmp_path / "a.las", "A-1"))
    before = window.session.snapshot()
    drop(window, tmp_path / "gone.las")
    assert "gone.las" in message(qtbot, window)
    cube = write_cube(tmp_path / "cut.sgy", rocks()["mu_rho"])
    cube.write_bytes(cube.read_bytes()[:-7])
    dialog = offer(qtbot, window, cube)
    assert dialog.pages[0].problem
    assert not dialog.ok.isEnabled()
    push(dialog, "Cancel")
    assert window.session.snapshot() == before
    assert window.session.undo_stack.count() == 1


def test_several_files_make_one_well_and_can_be_parted(qtbot, window, tmp_path):
    first = write_las(tmp_path / "a.las", "A-1")
    second = write_las(tmp_path / "b.las", "A-1", "EKB.m 25 :", GR=("API", 80))
    dialog = offer(qtbot, window, first, second)
    assert "joins" in dialog.pages[1].remarks.text()
    confirm(qtbot, window, dialog)
    (well,) = wells(window).values()
    assert well.logs.has("gr")
    assert well.logs.has("vp")
    assert well.placement.datum == 25
    from_data_panel(window, "A-1", "Take b.las out")
    settle(qtbot, window)
    assert not wells(window)["A-1"].logs.has("gr")


def test_tables_in_a_dropped_folder_reach_their_wells(qtbot, window, tmp_path):
    (tmp_path / "logs").mkdir()
    for name in ("A-1", "A-11"):
        write_las(tmp_path / "logs" / f"{name}.las", name)
    write(tmp_path / "tops.csv", "Well,Top,MD (m)\nA-11,Brent,2020\nA-1,Brent,2010\nB-7,Brent,5\n")
    write(tmp_path / "A-11 checkshots.csv", "MD (m),TWT (ms)\n0,0\n2000,1800\n2100,1870\n")
    dialog = offer(qtbot, window, tmp_path)
    assert any("1 of its 3 wells" in page.remarks.text() for page in dialog.pages)
    confirm(qtbot, window, dialog)
    first = wells(window)["A-1"].placement
    second = wells(window)["A-11"].placement
    assert first.placed_tops(0) == (("Brent", 2010),)
    assert second.placed_tops(0) == (("Brent", 2020),)
    assert first.time_depth is None
    assert second.time_depth.rows[1] == (2000, 1800)

    add_files(qtbot, window, write(tmp_path / "more tops.csv", "Well,Top,MD (m)\nA-1,Cook,2030\n"))
    assert [top.name for top in wells(window)["A-1"].placement.tops] == ["Brent", "Cook"]


def test_a_table_is_not_given_away_or_replaced_in_silence(qtbot, window, tmp_path):
    shots = write(tmp_path / "B-2 checkshots.csv", "MD (m),TWT (ms)\n0,0\n2000,1800\n2100,1870\n")
    dialog = offer(qtbot, window, write_las(tmp_path / "a.las", "A-1"), shots)
    assert "the only one, A-1" in dialog.pages[1].remarks.text()
    confirm(qtbot, window, dialog)
    dialog = offer(qtbot, window, shots)
    assert "replaces" in dialog.pages[0].remarks.text()
    choose(editor(dialog, ""), "leave out")
    accept(qtbot, dialog)
    assert "not given to any well" in dialog.problem.text()


def test_a_second_table_for_a_well_in_one_import_is_said_to_replace_the_first(
    qtbot, window, tmp_path
):
    rows = "MD (m),TWT (ms)\n0,0\n2000,1800\n2100,1870\n"
    old = write(tmp_path / "A-1 checkshots old.csv", rows)
    new = write(tmp_path / "A-1 checkshots new.csv", rows)
    dialog = offer(qtbot, window, write_las(tmp_path / "a.las", "A-1"), old, new)
    remarks = [page.remarks.text() for page in dialog.pages]
    assert remarks == ["", "", "It replaces the time-depth table of A-1."]


def test_a_file_is_read_as_another_kind_with_chosen_units(qtbot, window, tmp_path):
    add_files(qtbot, window, write_las(tmp_path / "a.las", "A-1"))
    shots = write(tmp_path / "A-1 checkshots.csv", "MD (m),TWT (ms)\n0,0\n2000,900\n2100,935\n")
    dialog = offer(qtbot, window, shots)
    choose(dialog.kind, "Seismic volume")
    settle(qtbot, window)
    assert not dialog.ok.isEnabled()
    choose(dialog.kind, "Time-depth")
    settle(qtbot, window)
    choose(dialog.pages[0].units.chooser("time_kind"), "one-way")
    confirm(qtbot, window, dialog)
    assert wells(window)["A-1"].placement.time_depth.rows[1] == (2000, 1800)


def test_a_stack_needs_its_angle(qtbot, window, tmp_path):
    dialog = offer(qtbot, window, write_cube(tmp_path / "cube.sgy", rocks()["mu_rho"]))
    choose(editor(dialog, "holds"), "An angle stack")
    assert "angle" in dialog.pages[0].problem
    type_into(editor(dialog, "angle"), "25")
    confirm(qtbot, window, dialog)
    (volume,) = window.session.project.volumes
    assert volume.angle == 25
    assert volume.attribute is None


def test_f3_files_together_put_the_well_in_its_place(qtbot, window, data):
    add_files(qtbot, window, data / "f3")
    placement = wells(window)["F02-1"].placement
    assert (placement.x, placement.y, placement.datum) == (606554, 6080126, 30)
    assert len(placement.tops) == 25
    assert placement.time_depth.rows[1] == (553.6, 544)
    assert len(window.session.inputs.seismic.volumes) == 1


def test_volve_picks_of_many_wells_reach_only_the_one_present(qtbot, window, data, tmp_path):
    well = write_las(tmp_path / "f12.las", "15/9-F-12")
    add_files(qtbot, window, well, data / "volve/other/Volve_well_picks_modified.csv")
    rows = (data / "volve/other/Volve_well_picks_modified.csv").read_text(errors="replace")
    assert len(wells(window)["15/9-F-12"].placement.tops) == rows.count("15/9-F-12,")


@pytest.mark.parametrize(
    ("stem", "well"),
    [("path_F-1", "F-1"), ("F-1_A_path", "F-1 A"), ("F-1_B_path", None), ("F-11 path", None)],
)
def test_a_file_name_tells_a_sidetrack_from_its_parent(stem, well):
    assert well_in_file_name(stem, ["F-1", "F-1 A"]) == well

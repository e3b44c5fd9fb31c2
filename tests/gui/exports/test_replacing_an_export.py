from cubes import lmr_field
from dialog_driver import confirm, dialog_from, message, open_project
from driver import answer_next, type_into
from lithocube import classify_volume


def test_the_question_names_what_will_be_removed(qtbot, monkeypatch, window, tmp_path):
    path, _, _ = lmr_field(tmp_path)
    cube = tmp_path / "out.sgy"
    classify_volume(path, cube)
    open_project(qtbot, monkeypatch, window, path)
    dialog = dialog_from(qtbot, window, "File", "Export", "Attribute cube")
    type_into(dialog.path, str(cube))
    asked = answer_next(window, "Replace")
    confirm(qtbot, window, dialog)
    assert "removed: out.legend.csv, out.alut, out.recipe.lithocube" in asked[0]
    assert "Wrote" in message(qtbot, window)
    assert list(tmp_path.glob("out.*")) == [cube]

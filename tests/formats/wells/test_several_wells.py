import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.formats.wells import wells_in_file
from lithocube.formats.wells.reader import WellFile, read_every_well, read_well_file
from lithocube.workflows.inspection.any_file import inspect_file
from made_logs import write_logs


def run(name, top, seed, count=20):
    speeds = np.random.default_rng(seed).normal(3000, 200, count)
    return [(name, top + 0.5 * at, round(speed, 1)) for at, speed in enumerate(speeds)]


def write(path, heading, rows):
    """With no heading, the names are left out."""
    lines = [(heading, "Depth (m)", "Vp (m/s)"), *rows]
    cells = [line if heading else line[1:] for line in lines]
    path.write_text("\n".join(",".join(map(str, line)) for line in cells), encoding="utf-8")
    return WellFile(str(path))


def speeds_by_well(source):
    return {name: each.well.logs["vp"].tolist() for name, each in read_every_well(source).items()}


def speeds(rows):
    return [speed for *_, speed in rows]


@pytest.mark.parametrize("second_top", [1500, 1505.25, 1740, 900])
@pytest.mark.parametrize(
    ("heading", "names"),
    [
        ("Well No.", ("1", "2")),
        ("API", ("05001200010000", "05001200170000")),
        ("UWI", ("100/01-02", "100/01-03")),
        ("Скважина", ("12", "14")),
        ("Site", ("Alder", "Birch")),
        ("Name", ("A-1", "A-2")),
        ("Permit", ("42001200010000", "42001200170000")),
    ],
)
def test_a_column_of_any_name_parts_the_wells(tmp_path, heading, names, second_top):
    first = run(names[0], 1500, seed=1)
    second = run(names[1], second_top, seed=2)
    source = write(tmp_path / "logs.csv", heading, first + second)
    assert speeds_by_well(source) == {names[0]: speeds(first), names[1]: speeds(second)}


@pytest.mark.parametrize("heading", ["Well", "Site", "k"])
def test_wells_may_take_turns_at_each_depth(tmp_path, heading):
    first, second = run(7, 1500, seed=1), run(9, 1500, seed=2)
    rows = sorted(first + second, key=lambda row: row[1])
    found = speeds_by_well(write(tmp_path / "logs.csv", heading, rows))
    assert found == {"7": speeds(first), "9": speeds(second)}


def test_a_name_on_the_first_row_alone_holds_for_those_below(tmp_path):
    rows = run("A", 1500, 1, 1) + run("", 1501, 2) + run("B", 1500, 3, 1) + run("", 1501, 4)
    found = speeds_by_well(write(tmp_path / "logs.csv", "Well", rows))
    assert found == {"A": speeds(rows[:21]), "B": speeds(rows[21:])}


def test_the_same_depths_with_other_rock_are_other_wells(tmp_path):
    first, second = run("", 1500, seed=1), run("", 1501, seed=2)
    source = write(tmp_path / "logs.csv", "", first + second)
    assert speeds_by_well(source) == {"#1": speeds(first), "#2": speeds(second)}
    assert read_well_file(WellFile(source.path, well="#2")).well.name == "logs #2"


@pytest.mark.parametrize(
    ("heading", "rows"),
    [
        ("", run("", 1500, 1) + run("", 1508, 2)),  # Two runs with a splice.
        ("", run("", 1500, 1) + run("", 1500, 1)[5:15]),  # A repeat section.
        ("", run("", 1500, 1)[::-1]),
        ("Formation", run("Brent", 1500, 1) + run("Cook", 1700, 2)),
        ("Site", run("Upper", 1500, 1) + run("Lower", 1510, 2)),
        ("Size", run(12, 1500, 1) + run(8, 1700, 2)),
        ("ID", [(at, *row[1:]) for at, row in enumerate(run("", 1500, 1))]),
        ("API", [(50 + at % 7, *row[1:]) for at, row in enumerate(run("", 1500, 1))]),
    ],
)
def test_one_well_is_not_taken_for_several(tmp_path, heading, rows):
    reading = read_well_file(write(tmp_path / "logs.csv", heading, rows))
    assert (reading.well_names, reading.source.well) == (["logs"], None)


def test_a_project_that_names_no_well_stops_unless_it_says_that_there_is_one(tmp_path):
    source = write(tmp_path / "logs.csv", "Well No.", run("A", 1500, 1) + run("B", 1700, 2))
    with pytest.raises(LithocubeError, match=r'2 wells \(A and B\).*"well"'):
        read_well_file(source)
    with pytest.raises(LithocubeError, match="no well 'C'"):
        read_well_file(WellFile(source.path, well="C"))
    assert read_well_file(WellFile(source.path, well_column="")).well.md.size == 40


def test_inspect_reports_the_first_well_or_the_chosen_one(tmp_path):
    path = tmp_path / "logs.csv"
    write(path, "Well", run("B-2", 1500, 1) + run("A-1", 1700, 2))
    assert inspect_file(path)["name"] == "B-2"
    facts = inspect_file(path, well="a 01")
    assert (facts["name"], facts["depths"]) == ("A-1", [1700, 1709.5])
    assert facts["well_names"] == ["B-2", "A-1"]


def test_las_files_end_to_end_keep_their_own_headers(tmp_path):
    texts = [
        write_logs(tmp_path / "one.las", {"DEPT.M": [1, 2], "GR.API": gamma}, header).read_text()
        for gamma, header in ((50, ["WELL. A :", "EKB.M 10 :"]), (60, ["WELL. B :", "EKB.M 20 :"]))
    ]
    (tmp_path / "both.las").write_text("".join(texts))
    reading = read_well_file(WellFile(str(tmp_path / "both.las"), well="B"))
    assert (reading.placement.datum, reading.well.logs["gr"][0]) == (20, 60)


def test_the_table_is_parsed_once_for_all_its_wells_and_again_when_it_changes(
    tmp_path, monkeypatch
):
    path = write(tmp_path / "logs.csv", "Well", run("A", 1500, 1) + run("B", 1700, 2)).path
    first = read_well_file(WellFile(path, well="A"))
    with monkeypatch.context() as patch:
        patch.delattr(wells_in_file, "read_table")
        assert read_well_file(WellFile(path, well="B")).file is first.file
    write(tmp_path / "logs.csv", "Well", run("A", 1500, 1) + run("B", 1800, 2))
    assert read_well_file(WellFile(path, well="B")).well.md[0] == 1800

import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.formats.text import columns as text_columns
from lithocube.formats.text import encoding as text_encoding
from lithocube.formats.text.table import TextOptions, read_table

CLEAN = "Name,MD (m),TWT\nRødby Fm,1200.5,1100\nHugin,1350.25,1210\nSleipner,1400,1260.5\n"
SEMICOLONS = CLEAN.replace(",", ";")


@pytest.fixture
def read(tmp_path):
    def read(content, options=None, **more):
        path = tmp_path / "table.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, options or TextOptions(), **more)

    return read


def numbers(table, *columns):
    return [table.columns[column].values.tolist() for column in columns]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n\r\n") + "\x1a",
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " | "),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " "),
        CLEAN.replace("Rødby Fm", '"Rødby Fm"').replace(",", " "),
        CLEAN.replace("Rødby Fm", '"Rødby\nFm"'),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("1200.5", "１２００.５"),
        CLEAN.replace("1200.5", '"1,200.5"'),
        CLEAN.replace(" (m)", "").replace("TWT\n", "TWT\n,m,\n"),
        CLEAN + "Total,3950.75,3570.5\n",
        "# " + CLEAN,
        "Tops of 15/9, exported 2024\n\n" + CLEAN,
        "Version,2,1\n" + CLEAN,
        "Tops;;\n;;\n" + SEMICOLONS.replace(".", ","),
        SEMICOLONS.replace("1200.5", "1.200,5").replace(".25", ",25").replace("0.5", "0,5"),
        CLEAN.replace(",", " ").replace(".", ","),
    ],
)
def test_however_it_is_saved_a_table_reads_the_same(read, content):
    table = read(content)
    again = read(content, table.options)
    for reading in (table, again):
        assert reading.names == ["Name", "MD", "TWT"]
        assert reading.units == ["", "m", ""]
        assert reading.texts(0) == [["Rødby Fm", "Hugin", "Sleipner"]]
        assert numbers(reading, 1, 2) == [[1200.5, 1350.25, 1400], [1100, 1210, 1260.5]]
        assert reading.options == table.options


def test_without_a_header_columns_are_numbered(read):
    table = read("1 2.5\n3 4.5\n")
    assert table.names == ["Column 1", "Column 2"]
    assert table.preview(1) == [["1", "2.5"]]


def test_repeated_names_are_made_unique(read):
    assert read("MD,GR,gr,\n1,2,3,4\n").names == ["MD", "GR", "gr:2", "Column 4"]


def test_records_side_by_side_behind_comment_marks(read):
    table = read("# A survey\n# MD Inc MD Inc\n# 1 0.5 2 0.6\n# 3 0.7 4 0.8\n# 5 0.9\n")
    assert numbers(table, 0, 1) == [[1, 2, 3, 4, 5], [0.5, 0.6, 0.7, 0.8, 0.9]]


def test_a_first_row_without_its_number_is_not_the_header(read):
    content = "Name,MD (ft)\nA,n/a\nB,100\nC,200\n"
    detected = read(content)
    again = read(content, detected.options)
    for table in (detected, again):
        assert table.units == ["", "ft"]
        assert numbers(table, 1) == [[100, 200]]
        assert "'A n/a'" in table.warnings[0]


def test_a_name_with_an_underscore_is_not_a_number(read):
    assert read("Well,MD\n15_9,100\n15_9,200\n").columns[0].is_text


def test_a_few_words_are_enough_to_recognise_cyrillic(read):
    table = read("Пласт;MD\nБаженовская;2100\n".encode("cp1251"))
    assert table.texts(0) == [["Баженовская"]]


def test_one_damaged_byte_does_not_spoil_utf8(read):
    table = read("Name,MD\nBlodøks,1\nRødby,2\nÅsgard,3\n".encode() + b"A\xff,4\n")
    assert table.texts(0)[0][0] == "Blodøks"
    assert "not valid UTF-8" in table.warnings[0]


@pytest.mark.parametrize(("mark", "value"), [(",", 1.08), (".", 1080)])
def test_thousands_or_decimals_is_a_question(read, mark, value):
    content = "A;846\nB;1,080\nC;1,313\n"
    with pytest.raises(LithocubeError, match='"decimal"'):
        read(content)
    assert read(content, ask=True).questions
    assert read(content, TextOptions(decimal=mark)).columns[1].values[1] == value


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"PK\x03\x04 and so on", "spreadsheet"),
        (bytes(range(256)) * 20, "binary"),
        ("MD,GR\n", "no table"),
        ("A B C\n1 2 3\n4 5 6\n7 8\n9 10 11\n", "has 2 cells"),
        ("A,B\n1,2\n3,4\n5,6,7\n8,9\n", "has 3 cells"),
        ("1," * 600_000, "line is longer"),
        ("1," * 5001 + "1\n", "columns"),
    ],
    ids=lambda value: value[:12],
)
def test_refusals_name_the_file_and_the_cause(read, content, cause):
    with pytest.raises(LithocubeError, match=rf"table\.txt: .*{cause}"):
        read(content)


@pytest.mark.parametrize(
    "options",
    [
        TextOptions("rot13"),
        TextOptions("nonsense"),
        TextOptions(separator="ab"),
        TextOptions(skip_rows=-1),
    ],
)
def test_bad_options_are_refused(read, options):
    with pytest.raises(LithocubeError):
        read(CLEAN, options)


def test_too_many_values_or_bytes_are_refused(read, monkeypatch):
    monkeypatch.setattr(text_columns, "MOST_CELLS", 8)
    with pytest.raises(LithocubeError, match="values"):
        read(CLEAN)
    monkeypatch.setattr(text_encoding, "LARGEST_FILE", 8)
    with pytest.raises(LithocubeError, match="larger"):
        read(CLEAN)


def test_a_word_that_changes_late_in_a_long_table_is_kept(read):
    table = read("Well MD\n" + "A 1.5\n" * 100_000 + "AB 2.5\n")
    (wells,) = table.texts(0)
    assert wells[-2:] == ["A", "AB"]
    assert table.columns[1].values[-1] == 2.5


def test_a_table_of_many_blocks_equals_numpy(tmp_path):
    path = tmp_path / "long.txt"
    np.savetxt(path, np.random.default_rng(1).normal(size=(30_000, 3)))
    table = read_table(path)
    np.testing.assert_array_equal(numbers(table, 0, 1, 2), np.loadtxt(path).T)

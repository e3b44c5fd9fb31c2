import pytest

from lithocube.formats.tables.well_names import match_well


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("NO 15/9-F-12", "15_9-F-12", True),
        ("F-12", "NO 15/9-F-12", True),
        ("Well_A", "well a", True),
        ("15/9-19A", "NO 15/9-19 A", True),
        ("16/2-16 Johan Sverdrup Appr", "16/2-16", True),
        ("15/9-F-1", "15/9-F-11", False),
        ("15/9-F-1", "15/9-F-1 A", False),
        ("15/9-F-11", "15/9-F-11 T2", False),
        ("15/9-F-12", "15/9-F-12 pilot", False),
        ("1/11-1", "11/1-1", False),
        ("NO 15/9-1", "UK 15/9-1", False),
        ("", "", False),
    ],
)
def test_spellings_of_one_well_match_both_ways_and_others_do_not(first, second, same):
    assert match_well(first, [second]) == (second if same else None)
    assert match_well(second, [first]) == (first if same else None)


def test_a_name_that_fits_two_wells_matches_neither():
    assert match_well("F-1", ["15/9-F-1", "6608/10-F-1"]) is None

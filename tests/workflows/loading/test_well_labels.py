import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.project.conditioning import Cut, LabelInterval, LabelRule, Labels
from lithocube.survey.well import Curve
from lithocube.workflows.loading.labels import curve_values, label_well
from made_wells import made_well

NAN = np.nan
WELL = made_well(
    {"vsh": [0.1, 0.2, 0.5, NAN, 0.1, 0.9], "sw": [0.3, 1, 1, 1, NAN, NAN]},
    {
        "LITH": [30000, 65000, 65030, NAN, 0, 30000],
        "ROCK": Curve(np.array([0, 1, 2, NAN, 1, 0]), categories=("Sand", "shale ", "SAND")),
    },
)
RULES = (
    LabelRule(1, (Cut("vsh", maximum=0.2), Cut("sw", maximum=0.9))),
    LabelRule(2, (Cut("vsh", maximum=0.2),)),
    LabelRule(3),
)


def test_numbers_match_however_they_are_spelled():
    labels = Labels("lith", {"3e4": 1, "65000.0": 2, "0": 3, "chalk": 4})
    assert label_well(WELL, labels).tolist() == [1, 2, 0, 0, 3, 1]
    assert curve_values(WELL.curves["LITH"]) == {"0": 1, "30000": 2, "65000": 1, "65030": 1}


def test_text_matches_without_regard_to_case_or_padding():
    assert label_well(WELL, Labels("ROCK", {"sand": 1, "Shale": 2})).tolist() == [1, 2, 1, 0, 2, 1]


def test_the_first_cut_off_rule_wins_and_a_gap_is_not_passed_on_to_the_next():
    assert label_well(WELL, Labels(rules=RULES)).tolist() == [1, 2, 3, 0, 0, 3]


def test_intervals_outrank_rules_which_outrank_the_curve():
    labels = Labels("LITH", {"0": 5, "30000": 6}, RULES[:2], (LabelInterval(4, 1000.5, 1001.0),))
    assert label_well(WELL, labels).tolist() == [1, 4, 4, 0, 5, 6]


def test_a_missing_curve_is_named():
    with pytest.raises(LithocubeError, match=r"no curve 'LFC'.*LITH, ROCK"):
        label_well(WELL, Labels("LFC", {"1": 1}))
    with pytest.raises(LithocubeError, match="needs Porosity"):
        label_well(WELL, Labels(rules=(LabelRule(1, (Cut("porosity", 0.1),)),)))


def test_labels_follow_a_class_that_is_recoded_or_deleted():
    labels = Labels("LITH", {"0": 2}, RULES, (LabelInterval(2, 1000, 1000),))
    assert label_well(WELL, labels.recoded(2, 9)).tolist() == [9, 9, 3, 0, 9, 3]
    assert labels.recoded(2, None).class_codes() == [1, 3]

import numpy as np

from lithocube.survey.samples import Samples
from lithocube.survey.zone_mask import ZoneMask


def numbered(*numbers):
    """Samples whose value is their number, and of which the even ones lie in a zone."""
    values = np.array(numbers, np.float64)
    return Samples({"ip": values}, {"even": ZoneMask.known(values % 2 == 0)})


def test_values_and_zones_stay_together_when_joined_and_taken():
    joined = Samples.joined([numbered(1, 2), numbered(4, 7, 9)])
    taken = joined.taken(np.array([3, 1, 2]))
    assert taken.values["ip"].tolist() == [7, 2, 4]
    assert taken.zones["even"].inside.tolist() == [False, True, True]

import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.formats.tables.levels import Levels
from lithocube.project.placing import combined, conflicts_between, on_seismic_datum
from lithocube.survey.placement import Anchor, Placement, Top

# Its file gave X and TVDSS from 1000 m, so the hole above was taken as vertical.
FROM_DEPTH = Placement(
    anchor=Anchor(1000, 5600, 7000, tvdss=775),
    track=((0, 0, 0, 0), (1000, 0, 0, 1000), (1100, 60, 0, 1080)),
)
HEAD = Placement(5000, 7000, 25)


def test_what_is_held_stays_unless_it_is_taken():
    given = Placement(5100, 7000, 40)
    assert [each.subject for each in conflicts_between("A", HEAD, given)] == ["datum", "head"]
    assert combined(HEAD, given) == HEAD
    assert combined(HEAD, given, ["head"]) == Placement(5100, 7000, 25)
    assert conflicts_between("A", HEAD, Placement(5000.3, 7000, 25.04)) == []


@pytest.mark.parametrize(("held", "given"), [(HEAD, FROM_DEPTH), (FROM_DEPTH, HEAD)])
def test_a_track_from_depth_stays_in_place_when_the_head_is_known(held, given):
    position = combined(held, given).locate(np.array([0.0, 1000, 1100]))
    assert position.x.tolist() == [5000, 5600, 5660]
    assert position.tvdss.tolist() == [-25, 775, 855]


def test_a_head_from_which_the_track_cannot_be_reached_is_a_conflict():
    far = Placement(9000, 7000)
    assert [each.subject for each in conflicts_between("A", far, FROM_DEPTH)] == ["head"]
    assert combined(far, FROM_DEPTH, ["head"]) == FROM_DEPTH


def test_times_from_another_level_are_moved_or_refused():
    tops = Placement(tops=(Top("A", time=1000),))
    moved = on_seismic_datum(tops, Levels(time_datum=300, velocity=2000), seismic_datum=500)
    assert moved.tops == (Top("A", time=1200),)
    with pytest.raises(LithocubeError, match="the ground"):
        on_seismic_datum(tops, Levels(time_zero="the ground"), seismic_datum=0)

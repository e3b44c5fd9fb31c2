"""A memo makes a result again only when what it depends on has changed."""

import numpy as np
import pytest

from lithocube.gui.state.memo import Memo


def test_arrays_count_by_identity_and_the_rest_by_value():
    memo = Memo()
    array = np.zeros(3)
    assert memo.changed("name", array, [1, 2])
    assert not memo.changed("name", array, [1, 2])
    assert memo.changed("name", array, [1, 3])
    assert memo.changed("name", array.copy(), [1, 3])


def test_a_result_is_kept_until_it_is_forgotten():
    memo = Memo()
    first = memo.get("name", (1,), list)
    assert memo.get("name", (1,), list) is first
    memo.forget("name")
    assert memo.get("name", (1,), list) is not first


def test_a_failure_is_not_remembered():
    memo = Memo()
    memo.get("name", (1,), lambda: "old")
    with pytest.raises(ZeroDivisionError):
        memo.get("name", (2,), lambda: 1 / 0)
    assert memo.get("name", (2,), lambda: "new") == "new"

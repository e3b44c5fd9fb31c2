"""The keywords that mypy checks are exactly the fields that they change."""

from typing import get_type_hints

import pytest

from lithocube.gui.state.selection import Selection, SelectionFields
from lithocube.gui.state.view_fields import (
    InversionFields,
    LeadsFields,
    LogFields,
    ModellingFields,
    SectionFields,
    ViewFields,
)
from lithocube.project.view import (
    InversionView,
    LeadsView,
    LogView,
    ModellingView,
    SectionView,
    View,
)


@pytest.mark.parametrize(
    ("keywords", "record"),
    [
        (ViewFields, View),
        (LogFields, LogView),
        (SectionFields, SectionView),
        (LeadsFields, LeadsView),
        (ModellingFields, ModellingView),
        (InversionFields, InversionView),
        (SelectionFields, Selection),
    ],
)
def test_names_and_types_agree(keywords, record):
    assert get_type_hints(keywords) == get_type_hints(record)

"""Typing a well's head, datum, survey, checkshots and tops."""

from PyQt6.QtWidgets import QTabWidget, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import column, holder
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.project import edits
from lithocube.survey.placement import TimeDepth, Top
from lithocube.workflows.loading.wells import PreparedWell

_HEAD = (
    Field("x", "Head X (m)", blank="unknown"),
    Field("y", "Head Y (m)", blank="unknown"),
    Field(
        "datum",
        "Datum above sea level (m)",
        tip="The height at which measured depth is zero",
        blank="unknown",
    ),
    Field("time_shift", "Bulk time shift (ms)", tip="Positive moves the well down"),
)
_DEPTHS = [
    ("md", "measured"),
    ("tvd", "vertical, from the datum"),
    ("tvdss", "vertical, below sea level"),
]
_MD = Field("md", "MD (m)")


def chosen_well(session: Session, name: str | None = None) -> PreparedWell:
    """The named well, or the one in the log view."""
    if well := session.current_inputs().well(name) or session.well:
        return well
    raise LithocubeError("The project has no wells.", "Add a LAS file first.")


def edit_placement(parent: QWidget, session: Session, name: str | None = None) -> None:
    well = chosen_well(session, name)
    placement, table = well.placement, well.placement.time_depth
    head = Form(_HEAD, placement, digits=12)
    path_field = "track" if placement.track else "stations"
    titles = (
        ("East (m)", "North (m)", "TVD (m)")
        if placement.track
        else ("Inclination (°)", "Azimuth (°)")
    )
    path = RowsEditor(
        [_MD, *(Field(title, title) for title in titles)], getattr(placement, path_field)
    )
    kind = Form([Field("depth", "Depths are", _DEPTHS)], {"depth": table.depth if table else "md"})
    times = RowsEditor(
        [Field("depth", "Depth (m)"), Field("time", "Two-way time (ms)")],
        table.rows if table else (),
    )
    tops = RowsEditor(
        [Field("name", "Top", str), _MD], [(top.name, top.md) for top in placement.tops]
    )
    tabs = QTabWidget()
    for title, content in (
        ("Time-depth", column(kind, (times, 1), margin=4)),
        ("Deviation", column(path, margin=4)),
        ("Tops", column(tops, margin=4)),
    ):
        tabs.addTab(holder(content), title)

    def apply() -> None:
        rows = tuple(times.rows())
        typed = replace(
            head.value(),
            **{path_field: tuple(path.rows())},
            time_depth=TimeDepth(rows, kind.value()["depth"]) if rows else None,
            tops=tuple(Top(*row) for row in tops.rows()),
        )
        session.apply(
            "Change well position",
            lambda p: edits.change_wells(p, [well.name], lambda w: replace(w, placement=typed)),
        )

    note = plain_label(
        (
            "Type or paste rows here, or add their files with Data > Add files. A well with "
            "no deviation is vertical."
        ),
        wrap=True,
    )
    Dialog(parent, f"Position of {well.name}").present(
        apply, head, (tabs, 1), note, size=(480, 560)
    )

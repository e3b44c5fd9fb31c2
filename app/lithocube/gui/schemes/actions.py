"""Adding, fitting, switching, renaming and deleting schemes, of any kind."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtWidgets import QMenu, QWidget

from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.gui.schemes.page import Fit
from lithocube.gui.schemes.polygons.borrowing import take_polygons
from lithocube.gui.schemes.polygons.rule_actions import show_plane
from lithocube.gui.schemes.registry import gui_for, gui_type_for
from lithocube.gui.state.session import Session
from lithocube.gui.state.warm_up import warm_schemes
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.forms import Field, edit_fields
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.registry import SCHEME_TYPES
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.fits.zone_filter import filter_zone


def show_scheme(session: Session) -> None:
    """Turn the crossplot to the axes on which the active scheme has its handles."""
    session.select(region=None, code=None, target="new", confusion=None)
    planes = gui_for(session.scheme).planes()
    in_view = any(view.plane in planes for view in session.view.crossplots)
    if planes and not in_view:
        show_plane(session, planes[0])


def activate_scheme(session: Session, name: str) -> None:
    if session.project.schemes:
        session.edit("Switch scheme", lambda project: replace(project, active_scheme=name))
        show_scheme(session)


def add_scheme(session: Session, kind: type[Scheme]) -> None:
    gui_type = gui_type_for(kind)
    blank = gui_type.first_value(session.view.crossplots[0])

    def add(scheme: Scheme) -> bool:
        return session.edit("Add scheme", lambda project: edits.add_scheme(project, scheme))

    def add_and_show(scheme: Scheme) -> None:
        if add(scheme):
            show_scheme(session)

    if gui_type.needs_fit:
        _fit_in_background(session, "Add scheme", blank.fitted, add_and_show)
    else:
        add(blank)


def refit_scheme(session: Session, label: str, fit: Fit) -> None:
    """Fit in the background, then replace the active scheme with the result."""
    before = session.scheme

    def replace_active(scheme: Scheme) -> None:
        if session.scheme != before:
            session.notice.emit("The scheme was changed meanwhile, so the fit is dropped.")
        elif session.edit_scheme(label, scheme):
            show_scheme(session)

    _fit_in_background(session, label, fit, replace_active)


def _fit_in_background(
    session: Session, label: str, fit: Fit, done: Callable[[Scheme], None]
) -> None:
    inputs = session.current_inputs()
    project = session.snapshot()

    def work(monitor: Monitor) -> Scheme:
        scheme = fit(TrainingData(inputs, project, monitor, filter_zone(project)))
        warm_schemes([scheme], monitor)
        return scheme.recorded(project.constants)  # They may be changed meanwhile.

    session.jobs.run("fit", work, done, label=label)


def fill_scheme_menu(menu: QMenu, parent: QWidget, session: Session) -> None:
    new = submenu(menu, "&New scheme")
    for kind in SCHEME_TYPES:
        add_action(new, kind.title, partial(add_scheme, session, kind))
    add_action(
        menu,
        "Start from the Gray and Andersen layout",
        partial(_add_layout, session),
        tip="Six λρ–μρ polygons to adjust to your wells",
    )
    add_action(
        menu,
        "Take polygons from another project…",
        partial(take_polygons, parent, session, then=partial(show_scheme, session)),
    )
    on_active_scheme = (
        add_action(menu, "Copy this scheme", partial(_copy, session)),
        add_action(menu, "Rename this scheme…", partial(_rename, parent, session)),
        add_action(menu, "Delete this scheme", partial(_delete, session)),
    )
    for action in on_active_scheme:
        action.setEnabled(bool(session.project.schemes))


def _add_layout(session: Session) -> None:
    session.edit("Add lithology layout", edits.add_lithology_layout)
    show_scheme(session)


def _copy(session: Session) -> None:
    def add_copy(project: Project) -> Project:
        return edits.add_scheme(project, project.saved_scheme())

    session.edit("Copy scheme", add_copy)


def _rename(parent: QWidget, session: Session) -> None:
    def apply(renamed: Scheme) -> None:
        session.apply("Rename scheme", lambda project: edits.rename_scheme(project, renamed.name))

    edit_fields(parent, "Rename scheme", [Field("name", "Name", str)], session.scheme, apply)


def _delete(session: Session) -> None:
    session.edit("Delete scheme", lambda project: edits.change_scheme(project, None))
    show_scheme(session)

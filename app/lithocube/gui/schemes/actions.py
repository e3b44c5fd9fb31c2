"""Adding, switching, renaming and importing schemes."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtWidgets import QMenu, QWidget

from lithocube.base.errors import LithocubeError, about_file
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.gui.schemes.polygons.rule_actions import show_plane
from lithocube.gui.state.session import Session
from lithocube.gui.state.warm_up import warm_schemes
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.file_choosers import choose_file
from lithocube.gui.widgets.forms import Field, edit_fields
from lithocube.project import edits
from lithocube.project.files import load_project
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.grid.axis import GridAxis
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Plane
from lithocube.schemes.registry import SCHEME_TYPES
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.loading.inputs import Inputs


def show_scheme(session: Session) -> None:
    """Turn the crossplot to the axes on which the active scheme has its handles."""
    scheme = session.scheme
    session.select(region=None, code=None, target="new", confusion=None)
    if isinstance(scheme, PolygonScheme):
        planes = [region.plane for *_, region in scheme.regions()]
        if planes and not any(view.plane in planes for view in session.view.crossplots):
            show_plane(session, planes[0])
    elif isinstance(scheme, LmrAvoScheme):
        show_plane(session, Plane("lambda_rho", "mu_rho"))
    elif len(names := scheme.attributes()) >= 2:
        show_plane(session, Plane(names[0], names[1]))


def activate_scheme(session: Session, name: str) -> None:
    if session.project.schemes:
        session.edit("Switch scheme", lambda project: replace(project, active_scheme=name))
        show_scheme(session)


def fit_scheme(
    session: Session, label: str, fit: Callable[[Inputs, Monitor], Scheme], new: bool = False
) -> None:
    """Fit in the background, then add the result or replace the scheme that it came from."""
    inputs, before = session.current_inputs(), session.scheme

    def work(monitor: Monitor) -> Scheme:
        scheme = fit(inputs, monitor)
        warm_schemes([scheme], monitor)
        return scheme

    def done(scheme: Scheme) -> None:
        if not new and session.scheme != before:
            session.notice.emit("The scheme was changed meanwhile, so the fit is dropped.")
        elif session.edit(
            label, lambda p: (edits.add_scheme if new else edits.change_scheme)(p, scheme)
        ):
            show_scheme(session)

    session.jobs.run("fit", work, done, label=label)


def add_scheme(session: Session, kind: type[Scheme]) -> None:
    project, view = session.committed, session.view.crossplots[0]
    blank = kind(kind.title)
    if kind is PolygonScheme:
        session.edit("Add scheme", lambda p: edits.add_scheme(p, blank))
        return
    if kind is GridScheme:
        blank = GridScheme(kind.title, GridAxis(view.x), GridAxis(view.y))
    if kind is BayesScheme:
        blank = BayesScheme(kind.title, view.x, view.y)

    def fit(inputs: Inputs, monitor: Monitor) -> Scheme:
        return blank.fitted(TrainingData(inputs, project, monitor))

    fit_scheme(session, "Add scheme", fit, new=True)


def _add_layout(session: Session) -> None:
    session.edit("Add lithology layout", edits.add_lithology_layout)
    show_scheme(session)


def _take_polygons(parent: QWidget, session: Session) -> None:
    if (
        path := choose_file(parent, "Take polygons from", "Lithocube projects (*.lithocube)")
    ) is None:
        return
    other = load_project(path)
    schemes = [
        scheme for scheme in other.schemes if isinstance(scheme, PolygonScheme) and scheme.rules
    ]
    if not schemes:
        raise LithocubeError("It has no polygons.", "Choose another project.", path)

    def take(choice: dict) -> None:
        with about_file(path):
            session.apply(
                "Take polygons",
                lambda project: edits.take_polygons(project, other, choice["scheme"]),
            )
        show_scheme(session)

    if len(schemes) == 1:
        take({"scheme": schemes[0]})
    else:
        edit_fields(
            parent,
            "Take polygons",
            [Field("scheme", "Scheme", [(s, s.name) for s in schemes])],
            {"scheme": schemes[0]},
            take,
        )


def fill_scheme_menu(menu: QMenu, parent: QWidget, session: Session) -> None:
    new = submenu(menu, "&New scheme")
    for kind in SCHEME_TYPES:
        add_action(new, kind.title, partial(add_scheme, session, kind))
    add_action(
        menu,
        "Start from the Gray and Andersen layout",
        lambda: _add_layout(session),
        tip="Six λρ–μρ polygons to adjust to your wells",
    )
    add_action(menu, "Take polygons from another project…", lambda: _take_polygons(parent, session))

    def rename(scheme: Scheme) -> None:
        session.apply("Rename scheme", lambda project: edits.change_scheme(project, scheme))

    def delete() -> None:
        session.edit("Delete scheme", lambda project: edits.change_scheme(project, None))
        show_scheme(session)

    for text, action in (
        (
            "Copy this scheme",
            lambda: session.edit("Copy scheme", lambda p: edits.add_scheme(p, session.scheme)),
        ),
        (
            "Rename this scheme…",
            lambda: edit_fields(
                parent, "Rename scheme", [Field("name", "Name", str)], session.scheme, rename
            ),
        ),
        ("Delete this scheme", delete),
    ):
        add_action(menu, text, action).setEnabled(bool(session.project.schemes))

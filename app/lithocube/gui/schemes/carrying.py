"""Asking how schemes should follow constants that they were not made with."""

from collections.abc import Callable, Sequence

from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.gui.state.session import Change, Session
from lithocube.gui.widgets.actions import guarded
from lithocube.gui.widgets.controls import Chooser, LayoutItem, Scrolled, column, holder, row
from lithocube.gui.widgets.forms import Dialog, warning_label
from lithocube.gui.widgets.labels import on_one_line, plain_label
from lithocube.project.carrying import Offer, cut_offs_affected, offers, with_schemes
from lithocube.project.model import Project
from lithocube.rockphysics.constants import Constants
from lithocube.schemes.scheme import Scheme

_WIDTH = 600
_LINES_PER_SCHEME = 5
_OTHER_LINES = 9
_INTRODUCTION = (
    "A scheme that is carried over picks the same rocks as before. One that keeps its "
    "coordinates picks other rocks. One that is suspended gives no result until its constants "
    "and formulas are as they were."
)


def apply_asking(
    parent: QWidget, session: Session, label: str, change: Change, then: Callable[[], None]
) -> None:
    """Make an edit, and settle the schemes that it would suspend, as one undo step.

    `then` runs once that is done, and not if the user cancels.
    """
    before = replace(session.committed, view=session.view)
    after = change(session.committed)
    # Those that the user has left suspended are offered again only if the constants change.
    same_constants = after.constants == before.constants
    unsettled = [
        offer
        for offer in offers(after)
        if not (same_constants and offer.suspended in before.schemes)
    ]
    cut_offs = cut_offs_affected(before, after.constants)
    if unsettled or cut_offs:
        _ask(parent, session, label, change, unsettled, cut_offs, then)
    else:
        session.apply(label, change)
        then()


def offer_carrying(parent: QWidget, session: Session) -> None:
    """Ask about the project's suspended schemes, if it has any."""
    unsettled = offers(session.committed)
    if unsettled:
        _ask(parent, session, "Carry schemes over", lambda same: same, unsettled, [], lambda: None)


def offer_on_opening(parent: QWidget, session: Session) -> None:
    """Later, since the first project is opened before the window is shown."""
    project = session.committed
    if all(scheme.suits(project.constants) for scheme in project.schemes):
        return
    timer = QTimer(parent)
    timer.setSingleShot(True)
    timer.timeout.connect(guarded(parent, lambda: offer_carrying(parent, session)))
    timer.timeout.connect(timer.deleteLater)
    timer.start(0)


def _ask(
    parent: QWidget,
    session: Session,
    label: str,
    change: Change,
    unsettled: Sequence[Offer],
    cut_offs: Sequence[str],
    then: Callable[[], None],
) -> None:
    constants = change(session.committed).constants
    choosers = [_chooser(offer) for offer in unsettled]

    def settled(project: Project) -> Project:
        changed = change(project)  # Afresh: a load or a fit may have ended meanwhile.
        require(
            all(offer.suspended in changed.schemes for offer in unsettled),
            "A scheme has changed meanwhile.",
            "Cancel, and try again.",
        )
        return with_schemes(changed, [chooser.current() for chooser in choosers])

    content: list[LayoutItem] = []
    if unsettled:
        rows = [_row(*pair, constants) for pair in zip(unsettled, choosers, strict=True)]
        content += [
            plain_label(_INTRODUCTION, wrap=True),
            (Scrolled(holder(column(*rows, None))), 1),
        ]
    if cut_offs:
        listed = "; ".join(cut_offs)
        content.append(
            warning_label(f"These keep their numbers, and so pass other rocks: {listed}.")
        )

    dialog = Dialog(parent, "Schemes and constants")
    dialog.accepted.connect(then)
    lines = _OTHER_LINES + _LINES_PER_SCHEME * len(unsettled) if unsettled else 0
    size = (_WIDTH, lines * dialog.fontMetrics().height())
    dialog.present(lambda: session.apply(label, settled), *content, size=size)


def _chooser(offer: Offer) -> Chooser[Scheme]:
    """The first option never changes what the scheme means."""
    options = [(offer.suspended, "Suspend it"), (offer.kept, "Keep its coordinates")]
    if offer.carried is not None:
        options.insert(0, (offer.carried, "Carry it over"))
    return Chooser("What becomes of this scheme", characters=17, options=options)


def _row(offer: Offer, chooser: Chooser[Scheme], constants: Constants) -> QWidget:
    then = offer.suspended.made_with.differing_from(constants)
    now = constants.in_place_of(then)
    name = plain_label(on_one_line(offer.suspended.name), wrap=True)
    name.setStyleSheet("font-weight: bold")
    words = f"Made with {then.in_words()}; here {now.in_words()}. {offer.words}"
    return holder(column(row((name, 1), chooser), plain_label(words, wrap=True), margin=4))

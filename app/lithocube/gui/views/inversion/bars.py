"""The controls above the preview, and above the well's curves. They change only the view."""

from PyQt6.QtCore import QSignalBlocker
from PyQt6.QtWidgets import QCheckBox, QDoubleSpinBox, QWidget

from lithocube.gui.state.memo import Memo
from lithocube.gui.views.inversion.feed import InversionFeed
from lithocube.gui.widgets.controls import Chooser, row
from lithocube.project.view import Orientation
from lithocube.workflows.browsing.slices import axis_of
from lithocube.workflows.inverting.preview import pictures_of

_Cut = tuple[Orientation, str | None]  # With the name of an arbitrary line.
_STRAIGHT_CUTS: list[tuple[_Cut, str]] = [
    (("inline", None), "Inline"),
    (("crossline", None), "Crossline"),
]
_BANDS = [(True, "seismic band"), (False, "all frequencies")]
_STANDINGS = [(True, "each well left out"), (False, "as in the cube")]


class PreviewBar(QWidget):
    """It moves the window's one section, which the Seismic panel and the base map share."""

    def __init__(self, feed: InversionFeed) -> None:
        super().__init__()
        self._feed = feed
        self._memo = Memo()
        session = feed.session
        self.cut: Chooser[_Cut] = Chooser("Which section is inverted", 8)
        self.cut.chosen.connect(self._turn)
        self.number = QDoubleSpinBox()
        self.number.setDecimals(0)
        self.number.setKeyboardTracking(False)
        self.number.setToolTip("The line. A click on the base map moves it too")
        self.number.valueChanged.connect(self._move)
        self.picture: Chooser[str] = Chooser("What the preview shows", 12)
        self.picture.chosen.connect(lambda name: session.set_part("inversion", picture=name))
        self.classes = QCheckBox("classes")
        self.classes.setToolTip("What the active scheme makes of this inversion")
        self.classes.clicked.connect(lambda ticked: session.set_part("inversion", classes=ticked))
        self.setLayout(row(self.cut, self.number, "show", (self.picture, 1), self.classes))
        feed.changed.connect(self._follow)

    def _turn(self, cut: _Cut) -> None:
        orientation, line = cut
        self._feed.session.set_part("section", orientation=orientation, line=line, window=None)

    def _move(self, number: float) -> None:
        session = self._feed.session
        if session.view.section.orientation == "inline":
            session.set_part("section", inline=number)
        else:
            session.set_part("section", crossline=number)

    def _follow(self) -> None:
        session = self._feed.session
        inversion = self._feed.inversion
        view = session.view
        lines = session.project.section_lines
        depends = (inversion, view.section, view.inversion, lines)
        if inversion is None or not self._memo.changed("shown", *depends):
            return
        pictures = pictures_of(inversion)
        self.picture.offer((name, picture.title) for name, picture in pictures.items())
        chosen = view.inversion.picture
        self.picture.set_value(chosen if chosen in pictures else "ip")
        self.classes.setChecked(view.inversion.classes)

        orientation = view.section.orientation
        cuts = [*_STRAIGHT_CUTS, *((("line", line.name), line.name) for line in lines)]
        cut = (orientation, view.section.line if orientation == "line" else None)
        self.cut.offer(cuts)
        self.cut.set_value(cut if cut in dict(cuts) else None)
        is_straight = cut in dict(_STRAIGHT_CUTS)
        self.number.setVisible(is_straight)
        grid = self._feed.seismic.grid
        if is_straight and grid:
            axis = axis_of(grid, orientation)
            with QSignalBlocker(self.number):
                self.number.setRange(axis.start, axis.stop)
                self.number.setSingleStep(axis.step)
                self.number.setValue(self._feed.seismic.position(orientation, grid))


class WellBar(QWidget):
    def __init__(self, feed: InversionFeed) -> None:
        super().__init__()
        self._session = session = feed.session
        tip = "A well that went into the cube is fitted, and not tested"
        self.standing = Chooser(tip, 14, _STANDINGS)
        self.standing.chosen.connect(lambda value: session.set_part("inversion", left_out=value))
        tip = "The low frequencies are copied from the wells, so they flatter"
        self.band = Chooser(tip, 12, _BANDS)
        self.band.chosen.connect(lambda value: session.set_part("inversion", in_band=value))
        self.setLayout(row("wells", self.standing, self.band, None))
        feed.changed.connect(self._follow)

    def _follow(self) -> None:
        view = self._session.view.inversion
        self.standing.set_value(view.left_out)
        self.band.set_value(view.in_band)

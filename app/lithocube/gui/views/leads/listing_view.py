"""A result in the Maps and leads panel: a sentence, a table, and under it warnings and notes."""

from PyQt6.QtWidgets import QWIDGETSIZE_MAX, QFrame, QHeaderView, QLabel, QScrollArea, QWidget

from lithocube.gui.views.leads.results import Listing
from lithocube.gui.widgets.controls import column
from lithocube.gui.widgets.forms import warning_label
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import TextTable


class ListingView(QWidget):
    """The words scroll, so that however many warnings there are, the figures stay in sight."""

    def __init__(self, listing: Listing) -> None:
        super().__init__()
        self.summary = plain_label(wrap=True)
        self.table = TextTable()
        self.uncovered = warning_label()
        self.cautions = warning_label()
        self.notes = plain_label(wrap=True)

        words = QWidget()
        words.setLayout(column(self.cautions, self.notes, None))
        self._words = QScrollArea()
        self._words.setFrameShape(QFrame.Shape.NoFrame)
        self._words.setWidgetResizable(True)
        self._words.setWidget(words)
        self.setLayout(column(self.summary, (self.table, 1), self.uncovered, (self._words, 1)))
        self.show_listing(listing)

    def show_listing(self, listing: Listing, ranked: bool = False) -> None:
        """A `ranked` table is long. It has numbered rows, and takes the room of the words."""
        self.summary.setText(listing.summary)
        _show_text(self.uncovered, listing.uncovered)
        _show_text(self.cautions, "\n".join(listing.cautions))
        _show_text(self.notes, "\n".join(listing.notes))
        self._words.setVisible(not ranked)

        table = self.table
        table.clearSelection()
        table.fill(listing.titles, listing.rows)
        table.setVisible(bool(listing.titles))
        table.down.setVisible(ranked)
        table.across.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        if ranked:
            table.setMinimumHeight(0)
            table.setMaximumHeight(QWIDGETSIZE_MAX)
        elif listing.titles:
            table.across.setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
            table.fit_height()


def _show_text(label: QLabel, text: str) -> None:
    label.setText(text)
    label.setVisible(bool(text))

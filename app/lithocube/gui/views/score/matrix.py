"""The confusion matrix: a row for each label, and a column for each class given."""

from collections.abc import Mapping

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QTableWidgetItem

from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.labels import tooltip
from lithocube.gui.widgets.tables import TextTable
from lithocube.gui.widgets.theme import swatch, tinted
from lithocube.schemes.codes import UNCLASSIFIED
from lithocube.schemes.legend import LithoClass, full_legend
from lithocube.schemes.scores import Score

_RIGHT_COLOR = "#2f8fd0"
_WRONG_COLOR = "#e8590c"
_FULL_OPACITY = 0.5  # Of a cell that holds all of its label's samples.
_PICKED_OPACITY = 0.6

_FONT_SCALE = 0.85
_WIDEST_ROW_TITLE = 116  # Pixels.
_WIDEST_NAME = 90  # Beside its swatch.
_CELL_PADDING = 8
_FEWEST_DIGITS = len("0.00")

# The rows under the labels, each with its tip.
_CLASS_ROWS = {
    "precision": "The share of these wells' samples called this class that have its label.",
    "in the cube": "The precision to expect in the cube, given the volumes' blur and noise and "
    "how rare each class is there.",
    "beds": "The beds with this label. Figures that rest on fewer than five are uncertain.",
}


def figure(value: float | None, decimals: int = 3) -> str:
    """A score, or a dash if there is nothing to score."""
    return "–" if value is None else f"{value:.{decimals}f}"


class ConfusionMatrix(TextTable):
    """One column gives each label's recall, and the last rows tell of each class."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._memo = Memo()
        self._row_codes: list[int] = []
        self._column_codes: list[int] = []
        self.down.show()
        self.down.setMaximumWidth(_WIDEST_ROW_TITLE)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setToolTip(
            "Rows are labels and columns classes. Click a cell to highlight its samples everywhere."
        )
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * _FONT_SCALE)
        self.setFont(font)
        self.cellClicked.connect(self._pick)

    def show_score(self, score: Score, in_cube: Mapping[int, float | None]) -> None:
        classes = self._session.project.classes
        legend = {item.code: item for item in full_legend(classes)}
        self._row_codes = [code for code in score.labelled if code in legend]
        # A fold of the cross-validation may give a class that the scheme itself does not.
        given = {*self._session.scheme.class_codes(), *score.predicted} - {UNCLASSIFIED}
        class_codes = sorted({*self._row_codes, *given} & legend.keys())
        self._column_codes = [*class_codes, UNCLASSIFIED]

        titles = [*map(str, class_codes), "none", "recall"]
        rows = [self._counts_row(score, label) for label in self._row_codes]
        precisions = [figure(score.precision(code), decimals=2) for code in class_codes]
        cube_precisions = [figure(in_cube.get(code), decimals=2) for code in class_codes]
        beds = [str(score.beds[code]) for code in class_codes]
        rows += [[*cells, "", ""] for cells in (precisions, cube_precisions, beds)]
        self.fill(titles, rows)

        if self._memo.changed("headers", self._row_codes, self._column_codes, classes):
            self._name_classes(legend)
            self._put_recall_first()
            self.fit_height()
        self._fit_figures(score)
        self._shade(score)

    def _counts_row(self, score: Score, label: int) -> list[str]:
        counts = score.confusion[label, self._column_codes].tolist()
        texts = [str(count) if count else "" for count in counts]
        return [*texts, figure(score.recall(label), decimals=2)]

    def _name_classes(self, legend: dict[int, LithoClass]) -> None:
        for line, code in enumerate(self._row_codes):
            item = legend[code]
            words = self.fontMetrics().elidedText(
                f"{code} {item.name}", Qt.TextElideMode.ElideMiddle, _WIDEST_NAME
            )
            title = QTableWidgetItem(swatch(item.color), words)
            title.setToolTip(tooltip([item.name]))
            self.setVerticalHeaderItem(line, title)
        for line, (words, tip) in enumerate(_CLASS_ROWS.items(), len(self._row_codes)):
            title = QTableWidgetItem(words)
            title.setToolTip(tooltip([tip]))
            self.setVerticalHeaderItem(line, title)
        for position, code in enumerate(self._column_codes):
            header = self.horizontalHeaderItem(position)
            if header is not None:
                header.setToolTip(tooltip([f"Classified as {legend[code].name}"]))

    def _put_recall_first(self) -> None:
        """It is the last column, but is shown beside the names, where it needs no scrolling."""
        *counts, recall = range(self.columnCount())
        for place, position in enumerate((recall, *counts)):
            self.across.moveSection(self.across.visualIndex(position), place)

    def _fit_figures(self, score: Score) -> None:
        """Many classes scroll sideways rather than cut their figures short."""
        digits = max(_FEWEST_DIGITS, len(str(score.confusion.max())))
        text_width = self.fontMetrics().horizontalAdvance("0" * digits)
        self.across.setMinimumSectionSize(text_width + _CELL_PADDING)

    def _shade(self, score: Score) -> None:
        # Cells are reused, so those of recall and precision are cleared as well.
        clear = tinted(_WRONG_COLOR, 0.0)
        label_totals = score.confusion.sum(axis=1)
        for line in range(self.rowCount()):
            for position in range(self.columnCount()):
                codes = self._codes_of(line, position)
                if codes is None:
                    color = clear
                else:
                    label, _ = codes
                    color = self._cell_color(codes, score.confusion[codes] / label_totals[label])
                cell = self.cell(line, position)
                cell.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                cell.setBackground(color)

    def _cell_color(self, codes: tuple[int, int], share_of_label: float) -> QColor:
        if codes == self._session.selection.confusion:
            return tinted(ACCENT, _PICKED_OPACITY)
        label, classified = codes
        color = _RIGHT_COLOR if classified == label else _WRONG_COLOR
        # By the square root, so that a few mistakes still show.
        return tinted(color, _FULL_OPACITY * share_of_label**0.5)

    def _codes_of(self, line: int, position: int) -> tuple[int, int] | None:
        """The label and the class that a cell counts. None in the last rows and column."""
        if line < len(self._row_codes) and position < len(self._column_codes):
            return self._row_codes[line], self._column_codes[position]
        return None

    def _pick(self, line: int, position: int) -> None:
        """Highlight a cell's samples in every view. A second click lets go of them."""
        codes = self._codes_of(line, position)
        was_picked = codes == self._session.selection.confusion
        self._session.select(confusion=None if was_picked else codes)

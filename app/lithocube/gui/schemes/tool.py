"""What the mouse and keys can do on a crossplot."""

from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.gui.schemes.surface import Surface


class MouseTool:
    """A crossplot offers each event to its tools in turn, whichever scheme is active.

    The first to answer `press` with True gets the drag and the release. By default a tool does
    nothing and takes nothing.
    """

    def __init__(self, plot: Surface) -> None:
        self.plot = plot
        self.session = plot.session

    def press(self, pixel: QPointF) -> bool:
        return False

    def drag(self, pixel: QPointF) -> None:
        """The mouse has moved after a `press` that this tool took."""

    def release(self, pixel: QPointF, moved: bool) -> None:
        """The end of a `press` that this tool took. `moved` tells a drag from a click."""

    def abandon(self) -> None:
        """Forget what is half done: Esc was pressed, or the axes, tool or project changed."""

    def double_click(self, pixel: QPointF) -> bool:
        return False

    def hover(self, pixel: QPointF | None) -> None:
        """The mouse has moved with no button held; None is outside the axes."""

    def key(self, key: int) -> bool:
        return False

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        """Add to the menu that a right click opens."""

    def notes(self) -> list[str]:
        """Hints for the corner of the plot."""
        return []

    def paint(self, painter: QPainter) -> None:
        """Paint over all else, in pixels. Exported pictures leave it out."""

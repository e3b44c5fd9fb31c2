"""The row of buttons that changes the workspace."""

from functools import partial

from PyQt6.QtGui import QKeySequence, QShortcut
from PyQt6.QtWidgets import QMainWindow, QToolButton, QWidget

from lithocube.gui.layout.workspaces import WORKSPACES
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import row, tool_button
from lithocube.project.view import WorkspaceName

_STYLE = """
QToolButton { border: none; border-radius: 4px; padding: 1px 14px }
QToolButton:hover { background: rgba(128, 128, 128, 60) }
QToolButton:checked { background: #1f6fb5; color: white }
"""


class WorkspaceSwitch(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.buttons: dict[WorkspaceName, QToolButton] = {}
        for number, (name, workspace) in enumerate(WORKSPACES.items(), start=1):
            key = f"Ctrl+{number}"
            choose = partial(session.set_view, workspace=name)
            button = tool_button(workspace.title, choose, f"{workspace.tip} ({key})")
            QShortcut(QKeySequence(key), self).activated.connect(choose)
            button.setCheckable(True)
            button.setAutoExclusive(True)
            self.buttons[name] = button
        self.setStyleSheet(_STYLE)
        self.setLayout(row(*self.buttons.values()))
        session.changed.connect(self._follow)
        self._follow()

    def place_in(self, window: QMainWindow) -> None:
        """Beside the menus, where it takes no room from the pictures, if the window has them."""
        menus = window.menuBar()
        if menus and not menus.isNativeMenuBar():
            menus.setCornerWidget(self)
        elif bar := window.addToolBar("Workspaces"):
            bar.setObjectName("workspaces")
            bar.setMovable(False)
            bar.addWidget(self)

    def _follow(self) -> None:
        self.buttons[self._session.view.workspace].setChecked(True)

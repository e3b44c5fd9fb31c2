"""Declaring Qt signals."""

from collections.abc import Callable

from PyQt6.QtCore import pyqtSignal

# PyQt's own type hints wrongly demand an `arguments` keyword of every signal.
Signal: Callable[..., pyqtSignal] = pyqtSignal

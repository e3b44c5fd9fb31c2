"""The window's panels, by name. A view can ask for another with `Session.dock_wanted`."""

from enum import StrEnum


class Dock(StrEnum):
    """A panel's title, which also identifies it in a saved layout."""

    DATA = "Data"
    WELL_LOGS = "Well logs"
    TIE = "Well tie"
    MODELLING = "Modelling"
    INVERSION = "Inversion"
    CROSSPLOT = "Crossplot"
    CLASSES = "Classes"
    SCHEME = "Scheme"
    SEISMIC = "Seismic"
    SCORE = "Score"
    BASE_MAP = "Base map"
    LEADS = "Maps and leads"

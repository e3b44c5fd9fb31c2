"""The workspaces, in the order of the job, and how each is laid out until the user moves it."""

from typing import NamedTuple

from lithocube.gui.docks import Dock
from lithocube.project.view import WorkspaceName


class Place(NamedTuple):
    """A place at a side of the main picture. Several panels in it are tabs, the first in front."""

    panels: tuple[Dock, ...]
    height: float  # As a share of the window's.


class Workspace(NamedTuple):
    title: str
    tip: str
    main: tuple[Dock, ...]  # These fill what the sides leave. Several are tabs.
    left: tuple[Place, ...] = ()
    right: tuple[Place, ...] = ()
    below: tuple[Place, ...] = ()
    right_width: float = 0.3  # As a share of the window's.
    closed: tuple[Dock, ...] = ()  # They have a place, and stay shut until they are asked for.

    @property
    def places(self) -> tuple[Place, ...]:
        return (*self.left, *self.right, *self.below)

    @property
    def beside(self) -> tuple[Dock, ...]:
        return tuple(panel for place in self.places for panel in place.panels)


_DATA_AND_MAP = (Place((Dock.DATA,), 0.6), Place((Dock.BASE_MAP,), 0.3))

WORKSPACES: dict[WorkspaceName, Workspace] = {
    "wells": Workspace(
        "Wells",
        "Check, condition and label the logs",
        main=(Dock.WELL_LOGS,),
        left=_DATA_AND_MAP,
        right=(Place((Dock.CROSSPLOT,), 0.6), Place((Dock.CLASSES,), 0.3)),
        right_width=0.42,
        closed=(Dock.CROSSPLOT, Dock.CLASSES),
    ),
    "invert": Workspace(
        "Tie and invert",
        "From stacks to impedances",
        main=(Dock.TIE, Dock.MODELLING, Dock.INVERSION),
        left=_DATA_AND_MAP,
    ),
    "classify": Workspace(
        "Classify",
        "Draw the lithologies, and score them",
        main=(Dock.CROSSPLOT,),
        left=(
            Place((Dock.DATA, Dock.SCHEME), 0.36),
            Place((Dock.CLASSES,), 0.33),
            Place((Dock.BASE_MAP,), 0.21),
        ),
        right=(Place((Dock.WELL_LOGS,), 0.42), Place((Dock.SEISMIC,), 0.48)),
        below=(Place((Dock.SCORE,), 0.42),),
        closed=(Dock.SCORE,),
    ),
    "maps": Workspace(
        "Maps",
        "Thickness, rock volumes and bodies",
        main=(Dock.BASE_MAP,),
        left=(Place((Dock.DATA,), 0.5), Place((Dock.CLASSES,), 0.4)),
        right=(Place((Dock.LEADS,), 0.5), Place((Dock.SEISMIC,), 0.4)),
        right_width=0.38,
        closed=(Dock.DATA, Dock.CLASSES),
    ),
}


def home_of(panel: Dock) -> WorkspaceName:
    """The workspace whose main picture it is, or else the first that has it open, or shut."""

    def standing(name: WorkspaceName) -> tuple[bool, bool, bool]:
        workspace = WORKSPACES[name]
        return (panel in workspace.main, panel in workspace.beside, panel not in workspace.closed)

    return max(WORKSPACES, key=standing)

"""What each kind of scheme tells the window."""

from collections.abc import Sequence
from typing import ClassVar, Generic, NamedTuple

from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Codes, Floats
from lithocube.gui.plotting.drawing import TagPlacer
from lithocube.gui.plotting.items import Line
from lithocube.gui.schemes.active import preview_scheme
from lithocube.gui.schemes.handles import Handle, Rail, UnderMouse, place_handles
from lithocube.gui.schemes.page import Kind_co, Page, PageHost
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.schemes.tool import MouseTool
from lithocube.project.model import Project
from lithocube.project.view import CrossplotView
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.schemes.fit_steps import RecordsFits
from lithocube.schemes.polygons.shapes import Plane
from lithocube.schemes.scheme import Scheme

SHADING_SPACING = 1.5  # Pixels between the places that are classified to shade the plot.


class SettingsTable(NamedTuple):
    titles: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]


class SchemeGui(Generic[Kind_co]):
    """One scheme as the window shows it. A new one is made whenever the scheme is edited.

    A subclass gives `kind`, and is listed in `registry`. All else has a default: the plot is
    turned to the scheme's first two attributes and shaded by its codes, with nothing to drag.
    """

    kind: ClassVar[type[Scheme]]
    needs_fit: ClassVar[bool] = True  # Whether a new one takes its first settings from the data.
    shading_opacity: ClassVar[float] = 0.14
    tools: ClassVar[Sequence[type[MouseTool]]] = ()  # For what dragging a handle cannot do.

    def __init__(self, scheme: Kind_co) -> None:
        self._scheme = scheme

    @property
    def scheme(self) -> Kind_co:
        return self._scheme

    # Adding it and switching to it

    @classmethod
    def first_value(cls, view: CrossplotView) -> Scheme:
        """A new scheme, before `Scheme.fitted`. `view` is that of the first crossplot."""
        return cls.kind(cls.kind.title)

    def planes(self) -> list[Plane]:
        """The axes to show it on. Unless a crossplot has one of them, it turns to the first."""
        names = self.scheme.attributes()
        if len(names) < 2:
            return []
        return [Plane(names[0], names[1])]

    def points_to_keep_in_view(self, plot: Surface) -> list[Floats]:
        """Arrays of [point, 2] drawn coordinates, which "Zoom to fit" takes in with the data."""
        return []

    def page(self, host: PageHost) -> Page[Scheme]:
        """Its settings. The page stays for as long as a scheme of this kind is active."""
        return Page(host, self.kind)

    # What the report says of it, besides its plain numbers and words

    def how_fitted(self) -> str:
        scheme = self.scheme
        steps = scheme.fits if isinstance(scheme, RecordsFits) else ()
        return " ".join(step.in_words() for step in steps)

    def settings_tables(self, project: Project, units: UnitSystem) -> list[SettingsTable]:
        return []

    # What it shows on a crossplot, from the bottom up

    def codes_across(self, plot: Surface) -> Codes | None:
        """Its codes on the plot's lattice, to shade by; None if these axes do not give them."""
        scheme = self.scheme
        if not (scheme.attributes() and scheme.is_complete):
            return None
        fields: dict[str, Floats] = {}
        for name in scheme.attributes():
            field = plot.attribute_field(name, SHADING_SPACING)
            if field is None:
                return None
            fields[name] = field

        def classify() -> Codes:
            shape = fields[scheme.attributes()[0]].shape
            flat = {name: field.flatten() for name, field in fields.items()}
            return scheme.classify(flat, {}).reshape(shape)

        memo_name = f"codes of {type(self).__name__}"  # A guide may shade the same plot.
        return plot.memo.get(memo_name, (scheme, *fields.values()), classify)

    def curves(self, plot: Surface) -> Sequence[Line]:
        """Lines of its own. They are drawn again only when a different sequence is returned."""
        return ()

    def rails(self, plot: Surface) -> list[Rail]:
        return []

    def paint(self, plot: Surface, painter: QPainter, tags: TagPlacer) -> None:
        """Anything else, in pixels. Its labels are placed before those of the handles."""

    def handles(self, plot: Surface) -> list[Handle]:
        return []

    def label_areas(self, plot: Surface, tags: TagPlacer) -> None:
        """Name the shaded areas, in the room that all its other labels have left."""

    def notes(self, plot: Surface) -> list[str]:
        """Hints for the corner of the plot. Exported pictures leave them out."""
        names = self.scheme.attributes()
        if not names or self.codes_across(plot) is not None:
            return []
        if place_handles(plot, self.handles(plot)):
            return []
        labels = [plot.session.label(name) for name in names[:2]]
        return [f"This scheme's handles show on axes of {' and '.join(labels)}."]

    def warnings(self, plot: Surface) -> list[str]:
        """Reasons to doubt its result, for the corner of the plot and of exported pictures."""
        return []

    # Dragging one of its handles

    def drag_handle(self, plot: Surface, handle: Handle, under_mouse: UnderMouse) -> Scheme | None:
        """Show the handle under the mouse. Returns the scheme to keep if it is let go there."""
        moved = handle.moved(under_mouse)
        preview_scheme(plot.session, moved)
        return moved

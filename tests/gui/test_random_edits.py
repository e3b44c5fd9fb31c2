"""Whatever is edited, undone, saved and reopened, the project round-trips."""

import tempfile
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from PyQt6.QtCore import QObject

from lithocube.base.values import replace
from lithocube.gui.state.session import Session
from lithocube.project import edits
from lithocube.project.conditioning import Conditioning, FluidSubstitution, LabelInterval, Labels
from lithocube.project.files import encode_project, load_project, save_project
from lithocube.project.model import Project, WellEntry
from lithocube.schemes.avo.gradient import GradientAvoScheme
from lithocube.schemes.grid.axis import GridAxis
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.legend import LithoClass
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.schemes.polygons.scheme import as_polygons
from lithocube.schemes.polygons.shapes import Region, Rule
from lithocube.survey.zone import Boundary, Zone

NAMES = st.text(max_size=8) | st.sampled_from(['=a"b', "<i>\n", "../x", "песок", "砂岩"])
NUMBERS = st.floats(-1e6, 1e6)
VERTICES = st.lists(st.tuples(NUMBERS, NUMBERS), min_size=3, max_size=4).map(tuple)
PICK = st.integers(0, 50)


def pick(items, number):
    return items[number % len(items)] if items else None


class Interpreter(RuleBasedStateMachine):
    """`history` is an independent account of what undo and redo should give."""

    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.root = Path(self.folder.name).resolve()
        self.owner = QObject()
        self.session = Session(self.owner)
        self.session.jobs.close()  # The inputs need not exist.
        self.history = [Project()]
        self.position = 0

    def teardown(self):
        self.folder.cleanup()

    def edit(self, change):
        accepted = self.session.edit("Edit", change)
        if accepted and self.session.project != self.history[self.position]:
            self.position += 1
            self.history[self.position :] = [self.session.project]

    @rule(name=NAMES, vertices=VERTICES, zone=PICK)
    def draw(self, name, vertices, zone):
        def change(project):
            project, code = edits.class_named(project, name)
            inside = pick([None, *(each.name for each in project.zones)], zone)
            region = Region("lambda_rho", name, vertices)
            return edits.add_rule(project, Rule(code, (region,), inside))

        self.edit(change)

    def has_polygons(self):
        polygons = as_polygons(self.session.scheme)
        return polygons is not None and polygons.rules

    @precondition(has_polygons)
    @rule(number=PICK, vertices=st.none() | VERTICES)
    def reshape_or_delete(self, number, vertices):
        scheme = self.session.scheme
        position = number % len(scheme.rules)

        def change(project):
            region = Region("ip", "is", vertices) if vertices else None
            return edits.change_scheme(project, edits.change_region(scheme, position, 0, region))

        self.edit(change)

    @precondition(lambda self: self.session.project.classes)
    @rule(number=PICK, code=st.none() | st.integers(0, 130), name=NAMES)
    def recode_or_delete_class(self, number, code, name):
        old = pick(self.session.project.classes, number).code

        def change(project):
            new = None if code is None else LithoClass(code, name)
            return edits.change_class(project, old, new)

        self.edit(change)

    @rule(name=NAMES, kind=PICK, value=NUMBERS)
    def add_scheme(self, name, kind, value):
        makers = [
            lambda: GridScheme(name, GridAxis("ip", value, 9.0), GridAxis("is", 0.0, value)),
            lambda: GradientAvoScheme(name, slope=value),
            lambda: MiningScheme(name, reservoir_cut=value, porosity_line=(value, 0.2)),
        ]
        self.edit(lambda project: edits.add_scheme(project, pick(makers, kind)()))

    @rule()
    def delete_scheme(self):
        self.edit(lambda project: edits.change_scheme(project, None))

    @rule(name=NAMES, old=PICK, z=NUMBERS)
    def add_or_rename_zone(self, name, old, z):
        before = pick([None, *(zone.name for zone in self.session.project.zones)], old)

        def change(project):
            zone = Zone(name, Boundary(name, z=z))
            return edits.change_zone(project, before, zone)

        self.edit(change)

    @rule(name=NAMES, number=PICK, length=st.floats(-5, 50))
    def add_well(self, name, number, length):
        def change(project):
            picked = [LabelInterval(row.code, 0.0, length) for row in project.classes[:1]]
            fluids = FluidSubstitution(pick([zone.name for zone in project.zones], number))
            well = WellEntry(
                str(self.root / f"скважины/{number} a.las"),
                name=name,
                labels=Labels(name, intervals=tuple(picked)),
                conditioning=Conditioning(fluids=fluids, backus_length=length),
            )
            return replace(project, wells=(*project.wells, well))

        self.edit(change)

    @rule()
    def undo(self):
        self.session.undo_stack.undo()
        self.position = max(self.position - 1, 0)

    @rule()
    def redo(self):
        self.session.undo_stack.redo()
        self.position = min(self.position + 1, len(self.history) - 1)

    @rule(reopen=st.booleans(), folder=st.sampled_from([".", "elsewhere"]))
    def save(self, reopen, folder):
        path = self.root / folder / "work.lithocube"
        path.parent.mkdir(exist_ok=True)
        save_project(self.session.snapshot(), path)
        loaded = load_project(path)
        assert loaded == self.history[self.position]
        assert encode_project(loaded, path) == path.read_bytes()
        if reopen:
            self.session.open(loaded)
            self.history = [loaded]
            self.position = 0

    @invariant()
    def shows_the_expected_project(self):
        assert self.session.project == self.history[self.position]


def test_random_edits_undos_saves_and_reloads(qapp):
    effort = settings(max_examples=40, stateful_step_count=30)
    run_state_machine_as_test(Interpreter, settings=effort)

"""Each kind of input that the Data panel lists: how it is described, and what can be done to it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PyQt6.QtWidgets import QWidget

from lithocube.base.values import replace, without
from lithocube.formats.grids.horizon import HorizonFile
from lithocube.formats.segy.volume import VolumeFile
from lithocube.gui.dialogs.conditioning import edit_conditioning
from lithocube.gui.dialogs.importing.horizon_page import HorizonPage
from lithocube.gui.dialogs.importing.importer import review_file
from lithocube.gui.dialogs.importing.page import cause_and_remedy
from lithocube.gui.dialogs.importing.volume_page import VolumePage
from lithocube.gui.dialogs.importing.well_edits import FileOfWell
from lithocube.gui.dialogs.importing.well_page import WellPage
from lithocube.gui.dialogs.placement import edit_placement
from lithocube.gui.dialogs.zones import edit_zone
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.actions import Action
from lithocube.gui.widgets.labels import menu_text
from lithocube.project.model import Project, WellEntry
from lithocube.survey.zone import Zone
from lithocube.workflows.loading.changes.contradictions import Contradiction
from lithocube.workflows.loading.well_loader import well_label
from lithocube.workflows.ties.verdicts import stack_title


class Command(NamedTuple):
    """An entry of an item's menu."""

    title: str
    run: Action


@dataclass(frozen=True)
class Item(ABC):
    """One input, as the project has it at this moment. `position` is among those of its kind."""

    session: Session
    position: int

    @abstractmethod
    def name(self) -> str: ...

    @abstractmethod
    def paths(self) -> list[str]: ...

    @abstractmethod
    def commands(self, parent: QWidget) -> list[Command]:
        """What can be done to it, besides locating and removing. A double click runs the first."""

    @abstractmethod
    def removed_from(self, project: Project) -> Project: ...

    def detail(self) -> str:
        """A few words to go beside the name."""
        paths = self.paths()
        return Path(paths[0]).name if paths else ""

    def problems(self) -> list[str]:
        """Why it cannot be read."""
        problems = self.session.inputs.problems
        return [cause_and_remedy(problems[path]) for path in self.paths() if path in problems]

    def contradictions(self) -> list[Contradiction]:
        """The open questions about those of its files that have changed."""
        asked = self.session.inputs.contradictions if self.problems() else ()
        return [each for each in asked if each.saved.path in self.paths()]

    def notes(self) -> list[str]:
        """What the user should know of how it was read."""
        notes = self.session.inputs.notes
        return [note for path in self.paths() for note in notes.get(path, [])]

    def ticked(self) -> bool | None:
        """None if it has no tick box."""
        return None

    def tick(self, ticked: bool) -> None:
        raise NotImplementedError("It has no tick box.")

    def show_in_views(self) -> None:  # noqa: B027 - Most kinds have no view of their own.
        """Follow a click on it."""

    def remove(self) -> None:
        self.session.edit("Remove", self.removed_from)


@dataclass(frozen=True)
class WellItem(Item):
    entry: WellEntry

    def name(self) -> str:
        return self.entry.name or Path(self.entry.path).stem

    def paths(self) -> list[str]:
        return [file.path for file in self.entry.files]

    def problems(self) -> list[str]:
        """A file may hold several wells, of which only some cannot be read."""
        return [] if self.session.inputs.well(self.entry.name) else super().problems()

    def notes(self) -> list[str]:
        others = {name for well in self.session.project.wells for name in _names_of(well)}
        of_others = tuple(well_label(name) for name in others - _names_of(self.entry))
        return [note for note in super().notes() if not note.startswith(of_others)]

    def detail(self) -> str:
        words = ["blind"] if self.entry.blind else []
        if well := self.session.inputs.well(self.entry.name):
            words += [f"no {log}" for log in well.logs.lacks()]
            if well.logs.predicted:
                words.append("predicted")
        return ", ".join(words)

    def ticked(self) -> bool:
        return self.entry.visible

    def tick(self, ticked: bool) -> None:
        self._become("Show or hide well", replace(self.entry, visible=ticked))

    def show_in_views(self) -> None:
        well = self.session.inputs.well(self.entry.name)
        if well and well is not self.session.well:
            self.session.set_part("logs", well=self.entry.name, interval=None)

    def commands(self, parent: QWidget) -> list[Command]:
        commands = []
        if name := self.entry.name:  # It has none if its file has never been read.
            commands += self._file_commands(parent, name)
            commands += self._log_commands(parent, name)
            commands.append(self._blind_command())
        return commands + self._take_out_commands()

    def _file_commands(self, parent: QWidget, name: str) -> list[Command]:
        def review(position: int) -> None:
            file = self.entry.files[position]
            review_file(parent, WellPage(self.session, file, FileOfWell(name, position)))

        return [
            Command(f"Curves and units of {_file_name(file.path)}…", partial(review, position))
            for position, file in enumerate(self.entry.files)
        ]

    def _log_commands(self, parent: QWidget, name: str) -> list[Command]:
        """These need the well to have been loaded."""
        if not self.session.inputs.well(name):
            return []
        place = partial(edit_placement, parent, self.session, name)
        condition = partial(edit_conditioning, parent, self.session, name)
        return [
            Command("Position, tops and checkshots…", place),
            Command("Condition logs…", condition),
        ]

    def _blind_command(self) -> Command:
        title = "Use in fits" if self.entry.blind else "Keep blind"
        switched = replace(self.entry, blind=not self.entry.blind)
        return Command(title, lambda: self._become("Change blind wells", switched))

    def _take_out_commands(self) -> list[Command]:
        def take_out(position: int) -> None:
            rest = without(self.entry.more_files, position)
            self._become("Remove file", replace(self.entry, more_files=rest))

        return [
            Command(f"Take {_file_name(file.path)} out of this well", partial(take_out, position))
            for position, file in enumerate(self.entry.more_files)
        ]

    def _become(self, label: str, changed: WellEntry) -> None:
        def change(project: Project) -> Project:
            wells = tuple(changed if well == self.entry else well for well in project.wells)
            return replace(project, wells=wells)

        self.session.edit(label, change)

    def removed_from(self, project: Project) -> Project:
        return replace(project, wells=without(project.wells, self.position))


@dataclass(frozen=True)
class VolumeItem(Item):
    entry: VolumeFile

    def name(self) -> str:
        if self.entry.angle is not None:
            return stack_title(self.entry.angle)
        return self.session.label(self.entry.name)

    def paths(self) -> list[str]:
        return [self.entry.path]

    def notes(self) -> list[str]:
        notes = super().notes()
        if self.entry.gain != 1 or self.entry.offset != 0:
            notes.append(f"Scaled by {self.entry.gain:.4g}, then {self.entry.offset:+.4g}.")
        return notes

    def show_in_views(self) -> None:
        self.session.set_part("section", attribute=self.entry.name)

    def commands(self, parent: QWidget) -> list[Command]:
        def review() -> None:
            review_file(parent, VolumePage(self.session, self.entry, editing=True))

        return [Command("Attribute, unit and headers…", review)]

    def removed_from(self, project: Project) -> Project:
        return replace(project, volumes=without(project.volumes, self.position))


@dataclass(frozen=True)
class HorizonItem(Item):
    entry: HorizonFile

    def name(self) -> str:
        return self.entry.name or Path(self.entry.path).stem

    def paths(self) -> list[str]:
        return [self.entry.path]

    def commands(self, parent: QWidget) -> list[Command]:
        def review() -> None:
            review_file(parent, HorizonPage(self.session, self.entry.path, editing=self.entry))

        return [Command("Name, columns and units…", review), Command("Slice along it", self._slice)]

    def _slice(self) -> None:
        name = self.entry.name
        self.session.set_part("section", orientation="horizon", horizon=name, window=None)

    def removed_from(self, project: Project) -> Project:
        return replace(project, horizons=without(project.horizons, self.position))


@dataclass(frozen=True)
class ZoneItem(Item):
    entry: Zone

    def name(self) -> str:
        return self.entry.name

    def paths(self) -> list[str]:
        return []

    def notes(self) -> list[str]:
        if not self.session.up_to_date:  # The wells still hold the zone as it was.
            return []
        name = self.entry.name
        return [
            f"No sample of {well.name} lies in it."
            for well in self.session.inputs.wells
            if name in well.zones and not well.zones[name].inside.any()
        ]

    def commands(self, parent: QWidget) -> list[Command]:
        return [Command("Edit…", lambda: edit_zone(parent, self.session, self.entry))]

    def removed_from(self, project: Project) -> Project:
        return replace(project, zones=without(project.zones, self.position))


class Group(NamedTuple):
    title: str
    items: Sequence[Item]
    listed_when_empty: bool = False


def groups_of(session: Session) -> list[Group]:
    """The project's inputs by kind, in the order in which they are listed."""
    project = session.project
    wells = [WellItem(session, n, entry) for n, entry in enumerate(project.wells)]
    volumes = [VolumeItem(session, n, entry) for n, entry in enumerate(project.volumes)]
    horizons = [HorizonItem(session, n, entry) for n, entry in enumerate(project.horizons)]
    zones = [ZoneItem(session, n, entry) for n, entry in enumerate(project.zones)]
    return [
        Group("Wells", wells, listed_when_empty=True),
        Group("Volumes", volumes, listed_when_empty=True),
        Group("Horizons", horizons),
        Group("Zones", zones),
    ]


def _names_of(well: WellEntry) -> set[str]:
    """In the project, and in files that hold several wells."""
    names = (well.name, *(file.well for file in well.files))
    return {name for name in names if name}


def _file_name(path: str) -> str:
    return menu_text(Path(path).name)

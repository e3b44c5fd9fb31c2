"""Which of a project's volumes are stacks of seismic amplitudes, and opening them."""

import dataclasses
from collections.abc import Sequence

from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.engine.sampler import Sampler
from lithocube.engine.seismic import Seismic
from lithocube.formats.segy.content import swings_about_zero
from lithocube.formats.segy.volume import VolumeFile
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import ATTRIBUTES, stack_name
from lithocube.workflows.loading.inputs import Inputs, load_inputs

FULL_STACK = 0.0  # Its angle.


def stack_angles(project: Project) -> tuple[float, ...]:
    return tuple(sorted(volume.angle for volume in project.volumes if volume.angle is not None))


def required_angles(project: Project) -> tuple[float, ...]:
    angles = stack_angles(project)
    require(
        angles,
        "The project has no stack of seismic amplitudes.",
        'Add one, or say which volume is one: "angle": 0 in its entry makes it a full stack.',
    )
    return angles


def possible_stacks(seismic: Seismic) -> list[VolumeFile]:
    """The open volumes that hold nothing known, and whose values are like amplitudes."""
    possible = []
    for source in seismic.project.volumes:
        volume = seismic.volumes.get(source.name)
        is_free = source.angle is None and source.name not in ATTRIBUTES
        if volume and is_free and not volume.holds_classes and swings_about_zero(volume):
            possible.append(source)
    return possible


def with_full_stack(project: Project, name: str) -> Project:
    """The volume of this name becomes a full stack, which changes its name."""
    for scheme in project.schemes:
        require(
            name not in scheme.attributes(),
            f"Scheme '{scheme.name}' uses the volume '{name}' by that name, which it would lose "
            "as a stack.",
            "Add a copy of the file as a stack, or take the volume out of the scheme.",
        )
    volumes = tuple(
        replace(volume, attribute=None, angle=FULL_STACK) if volume.name == name else volume
        for volume in project.volumes
    )
    return replace(project, volumes=volumes)


def load_for_tie(project: Project, monitor: Monitor = SILENT) -> Inputs:
    """The wells, the horizons and the stacks.

    If no volume is said to be a stack and only one can be, it is taken as a full stack.
    """
    stack = None if stack_angles(project) else _only_possible_stack(project, monitor.part(0, 0))
    if stack is None:
        return _load_stacks(project, monitor)

    # Only this volume's name is written out, so that what is said of the others is not lost.
    volumes = tuple(
        replace(volume, attribute=stack.name) if volume.path == stack.path else volume
        for volume in project.volumes
    )
    inputs = _load_stacks(with_full_stack(replace(project, volumes=volumes), stack.name), monitor)
    notes = [*inputs.notes.get(stack.path, []), "It is taken to be a full stack."]
    return dataclasses.replace(inputs, notes=inputs.notes | {stack.path: notes})


def _only_possible_stack(project: Project, monitor: Monitor) -> VolumeFile | None:
    if all(volume.attribute in ATTRIBUTES for volume in project.volumes):
        return None
    possible = possible_stacks(load_inputs(project, monitor, wells=False).seismic)
    return possible[0] if len(possible) == 1 else None


def _load_stacks(project: Project, monitor: Monitor) -> Inputs:
    names = [stack_name(angle) for angle in required_angles(project)]
    return load_inputs(project, monitor, attributes=names)


def stack_sampler(seismic: Seismic, angles: Sequence[float] | None = None) -> Sampler:
    """It reads the stacks at these angles, or else all of them, which must be in time."""
    names = [stack_name(angle) for angle in angles or required_angles(seismic.project)]
    for name in names:
        volume = seismic.volumes.get(name)
        if volume is not None and volume.grid.domain != "time":
            raise LithocubeError(
                "This stack is in depth, and a wavelet keeps its shape only in time.",
                "Use the stack in two-way time, or correct its domain.",
                volume.source.path,
            )
    return Sampler(seismic, names)

"""A few traces inverted in memory, as the project will have them once the cubes are written."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyIntegers, Floats
from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.sampler import Sampler
from lithocube.inversion.solver.inverter import model_name, residual_name
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.survey.samples import Samples
from lithocube.survey.zone_mask import ZoneMask
from lithocube.workflows.inverting.preparing import PreparedInversion
from lithocube.workflows.ties.verdicts import stack_title

# Besides what is inverted, these are offered as pictures if they follow from it.
_DERIVED_PICTURES = ("vp_vs", "lambda_rho", "mu_rho")


class Picture(NamedTuple):
    """What a preview can show. `scale` names the picture whose colours it takes."""

    title: str
    scale: str
    is_amplitude: bool = False


@dataclass(frozen=True, eq=False)
class Preview:
    """Flat arrays, trace after trace, on the inversion's grid. NaN is no data."""

    supplied: dict[str, Floats]  # The cubes that would be written, and the stacks.
    diagnostics: dict[str, Floats]  # The low-frequency model, and the residuals.
    zones: dict[str, ZoneMask]
    catalogue: Catalogue

    def lacking(self, names: Sequence[str]) -> list[str]:
        reachable = self.catalogue.reachable(self.supplied)
        return [name for name in names if name not in reachable]

    def samples(self, names: Sequence[str]) -> Samples:
        """For a scheme to classify."""
        return Samples(self.catalogue.derive(names, self.supplied), self.zones)

    def at(self, index: int) -> "Preview":
        """One sample of what is supplied."""
        supplied = {name: values[index : index + 1] for name, values in self.supplied.items()}
        return Preview(supplied, {}, {}, self.catalogue)

    def values(self, name: str) -> Floats:
        if name in self.diagnostics:
            return self.diagnostics[name]
        return self.catalogue.derive([name], self.supplied)[name]


def pictures_of(inversion: PreparedInversion) -> dict[str, Picture]:
    catalogue = inversion.project.volume_catalogue()
    reachable = catalogue.reachable(inversion.impedances)
    derived = [name for name in _DERIVED_PICTURES if name in reachable]
    pictures = {
        name: Picture(catalogue.label(name), name) for name in (*_written(inversion), *derived)
    }
    for name in inversion.impedances:
        pictures[model_name(name)] = Picture(f"Low-frequency {catalogue.label(name)}", name)
    for name, angle in zip(inversion.stacks, inversion.survey.angles, strict=True):
        label = stack_title(angle)
        pictures[name] = Picture(label, name, is_amplitude=True)
        pictures[residual_name(name)] = Picture(f"{label}: residual", name, is_amplitude=True)
    return pictures


def preview(
    inversion: PreparedInversion,
    cells: AnyIntegers,
    zones: Sequence[str],
    monitor: Monitor = SILENT,
) -> Preview:
    """Cell -1 is a place off the survey."""
    inverted = inversion.at_cells(cells, inversion.outputs, monitor)
    flat = {name: traces.ravel().astype(np.float64) for name, traces in inverted.items()}
    z = inversion.grid.z
    sampler = Sampler(inversion.sampler.seismic, inversion.stacks, zones, (z.start, z.stop))
    stacks = sampler.read(cells, monitor)
    cubes = {name: flat.pop(name) for name in _written(inversion)}
    return Preview(
        supplied={**cubes, **stacks.values},
        diagnostics={name: flat[name] for name in flat.keys() - inversion.relative_impedances},
        zones=dict(stacks.zones),
        catalogue=inversion.project.volume_catalogue(),
    )


def _written(inversion: PreparedInversion) -> tuple[str, ...]:
    if inversion.project.inversion.relative:
        return (*inversion.impedances, *inversion.relative_impedances)
    return inversion.impedances

"""Getting a project's inversion ready, and applying it to any of its traces."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import AnyFloats, AnyIntegers, Floats32
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.engine.blocks import Span
from lithocube.engine.inversion_job import inverted_pieces
from lithocube.engine.sampler import Sampler
from lithocube.inversion.solver.inverter import REACH_MS, Workspace, model_name, residual_name
from lithocube.inversion.solver.layering import Layering, layering_of
from lithocube.inversion.spectra import nyquist
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import RELATIVE_OF, blank_invalid, stack_name
from lithocube.survey.grid import Axis, Grid
from lithocube.workflows.inverting.cautions import model_cautions
from lithocube.workflows.inverting.solution import Problem, Solution
from lithocube.workflows.inverting.stacks import chosen_stacks
from lithocube.workflows.inverting.wells import InversionWell
from lithocube.workflows.loading.inputs import Inputs, load_inputs
from lithocube.workflows.ties.records import Records, blind_wells, read_records
from lithocube.workflows.ties.results import SurveyTie
from lithocube.workflows.ties.stacks import load_for_tie, stack_angles, stack_sampler
from lithocube.workflows.ties.tying import nothing_to_tie, standing_tie, with_tie
from lithocube.workflows.ties.verdicts import skipped_warnings

_READING_SHARE = 0.5  # Of the progress.
_TYING_DONE = 0.7
_SHORTEST_TIE = 500.0  # ms. The window of a thin target would tie almost anything.
_HIGHEST_CUT = 0.4  # Of the Nyquist frequency.


@dataclass(frozen=True, eq=False)
class PreparedInversion:
    """It pickles, and any thread may call it. Outputs are on `grid`, with NaN for no data."""

    project: Project  # With the tie that is used saved in it, so that it gives this again.
    impedances: tuple[str, ...]
    sampler: Sampler  # Of the stacks, at `read_z`.
    kept: Span  # Which of those samples are in the window.
    problem: Problem
    solution: Solution
    warnings: tuple[str, ...]

    @property
    def read_z(self) -> Axis:
        return self.problem.z

    @property
    def grid(self) -> Grid:
        return dataclasses.replace(self.sampler.grid, z=self.read_z.part(self.kept))

    @property
    def stacks(self) -> tuple[str, ...]:
        return self.solution.inverter.stacks

    @property
    def survey(self) -> SurveyTie:
        return self.solution.survey

    @property
    def relative_impedances(self) -> tuple[str, ...]:
        return tuple(name for name, whole in RELATIVE_OF.items() if whole in self.impedances)

    @property
    def outputs(self) -> tuple[str, ...]:
        """All that can be asked for."""
        models = (model_name(name) for name in self.impedances)
        residuals = (residual_name(name) for name in self.stacks)
        return (*self.impedances, *self.relative_impedances, *models, *residuals)

    @property
    def wells(self) -> tuple[str, ...]:
        """Every well that has a part in the result, even only through another's shear trend."""
        names = [*self.solution.model_wells, *self.project.tie.fitted_to]
        for name in self.solution.model_wells:
            if self.survey.wells[name].logs.has_shear:
                names += self.problem.wells[name].shear_fitted_to
        return tuple(dict.fromkeys(names))

    def at_cells(
        self, cells: AnyIntegers, outputs: Sequence[str] | None = None, monitor: Monitor = SILENT
    ) -> dict[str, Floats32]:
        """Read the stacks and invert them: [cell, sample] of each output, as in the cubes."""
        names = outputs or self.impedances
        results = {name: np.empty((cells.size, self.grid.z.count), np.float32) for name in names}
        self.sampler.check_unchanged()
        block = self.sampler.block(cells)
        places = self.problem.layering.places(cells)
        inverter = self.solution.inverter
        derivation = self.sampler.derivation
        for piece, values in inverted_pieces(inverter, derivation, block, places, names):
            monitor.step(piece.rows.start / cells.size)
            for name in names:
                results[name][piece.rows] = values[name][:, self.kept]
        self.sampler.check_unchanged()
        return results

    def apply(
        self,
        stacks: Mapping[str, AnyFloats],
        cells: AnyIntegers,
        outputs: Sequence[str] | None = None,
    ) -> dict[str, Floats32]:
        """As `at_cells`, for traces in memory. Each stack is [cell, sample of `read_z`]."""
        shape = (cells.size, self.read_z.count)
        traces = [np.ascontiguousarray(blank_invalid(stacks[name])) for name in self.stacks]
        if any(each.shape != shape for each in traces):
            raise ValueError(f"Each stack must have the shape {shape}.")
        places = self.problem.layering.places(cells)
        workspace = Workspace(self.solution.inverter, outputs or self.impedances, cells.size)
        values = workspace.invert(traces, places)
        return {name: each[:, self.kept] for name, each in values.items()}


def load_for_inversion(project: Project, monitor: Monitor = SILENT) -> Inputs:
    """The wells, the horizons, and the stacks that are inverted. No other volume is opened."""
    if not stack_angles(project):
        return load_for_tie(project, monitor)  # It finds a volume that can only be a full stack.
    names = [stack_name(angle) for angle in chosen_stacks(project).angles]
    return load_inputs(project, monitor, attributes=names)


def prepare_inversion(
    inputs: Inputs, project: Project | None = None, monitor: Monitor = SILENT
) -> PreparedInversion:
    """It ties the wells first, if need be.

    Since the load, `project` may have changed in its settings, and in which wells are blind.
    """
    project = _resolved(project or inputs.project, inputs)
    choice = chosen_stacks(project)
    whole_traces = stack_sampler(inputs.seismic, choice.angles)
    sampler, kept = _windowed(whole_traces, project)
    records = read_records(inputs, monitor.part(0, _READING_SHARE), choice.angles)
    project, survey = _tied(project, records)
    monitor.step(_TYING_DONE)

    tied_wells = [well for well in inputs.wells if well.name in survey.wells]
    problem = Problem(
        wells={well.name: InversionWell.of(well, records.grid) for well in tied_wells},
        layering=_layering(whole_traces, project, monitor),
        z=sampler.grid.z,
        low_cut_hz=project.settings.low_cut_hz,
    )
    solution = problem.solve(survey)
    warnings = (
        *choice.warnings,
        *records.warnings,
        *skipped_warnings(records.skipped),
        *problem.layering.warnings,
        *model_cautions(project, problem, solution, problem.z.part(kept)),
    )
    return PreparedInversion(project, choice.impedances, sampler, kept, problem, solution, warnings)


def _resolved(project: Project, inputs: Inputs) -> Project:
    """The loaded wells state what was detected, but not which have been marked blind since."""
    pairs = zip(inputs.project.wells, project.wells, strict=True)
    wells = tuple(replace(loaded, blind=now.blind) for loaded, now in pairs)
    return replace(inputs.resolve(project), wells=wells)


def _windowed(whole_traces: Sampler, project: Project) -> tuple[Sampler, Span]:
    """A sampler of all that bears on the window, and which of its samples are in that."""
    z = whole_traces.grid.z
    highest_cut = _HIGHEST_CUT * nyquist(z.step)
    require(
        project.settings.low_cut_hz <= highest_cut,
        f"At a low cut of {project.settings.low_cut_hz:g} Hz, the seismic has little left to add.",
        f"Set the low cut to {highest_cut:.3g} Hz or less.",
    )
    window = project.inversion.window
    if window is None:
        return whole_traces, slice(0, z.count)
    top, base = window
    inside = z.between(window)
    require(
        inside.stop - inside.start > 1,
        f"The window, {top:g} to {base:g} ms, holds too little of the stacks' {z.start:g} to "
        f"{z.stop:g} ms.",
        "Give its top and base in ms of two-way time.",
    )
    limits = (top - REACH_MS, base + REACH_MS)
    sampler = Sampler(whole_traces.seismic, whole_traces.derivation.names, z_limits=limits)
    return sampler, sampler.grid.z.between(window)


def _tied(project: Project, records: Records) -> tuple[Project, SurveyTie]:
    """Wells that were never tied are tied within the inversion's window, widened if short."""
    if not records.wells:
        raise nothing_to_tie(records.skipped)
    tie = project.tie
    window = project.inversion.window
    if window and not tie.wavelets and tie.window is None:
        top, base = window
        margin = max(_SHORTEST_TIE - (base - top), 0) / 2
        tie = replace(tie, window=(top - margin, base + margin))
    survey = standing_tie(records.wells, tie, blind_wells(project))
    return with_tie(project, survey), survey


def _layering(sampler: Sampler, project: Project, monitor: Monitor) -> Layering:
    """A horizon of another domain or survey is passed over. One that cannot be read is refused."""
    seismic = sampler.seismic
    surfaces = {}
    warnings = []
    for name in (horizon.name for horizon in project.horizons):
        monitor.check()
        if name in project.inversion.ignored_horizons:
            continue
        try:
            surfaces[name] = seismic.surface(name, sampler.grid)[:-1]
        except LithocubeError as error:
            if name not in seismic.horizons:
                raise
            warnings.append(f"{error.cause} The low-frequency model is made without it.")
    layering = layering_of(sampler.grid, surfaces, sampler.primary.index.cell_of_trace)
    return dataclasses.replace(layering, warnings=(*warnings, *layering.warnings))

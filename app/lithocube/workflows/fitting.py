"""Everything that is fitted to the data. Blind wells take part in none of it."""

import dataclasses
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.engine.sampler import Sampler, Samples
from lithocube.formats.segy.volume import spread_traces
from lithocube.project.edits import change_scheme
from lithocube.project.model import Project
from lithocube.project.view import ScoreSource
from lithocube.rockphysics.attributes import RELATIVE_OF, Catalogue
from lithocube.rockphysics.fitting import Line, finite_pairs, fit_line, robust_range
from lithocube.rockphysics.log_filters import running_mean
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.density import FEWEST_SAMPLES, fit_density, labelled_points
from lithocube.schemes.grid.scheme import GridAxis, GridScheme
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.schemes.polygons.scheme import Plane, PolygonScheme, Rule
from lithocube.schemes.polygons.suggest import decision_map, suggest_rules
from lithocube.schemes.scheme import NO_DATA, Scheme
from lithocube.schemes.scores import Score
from lithocube.workflows.loading.conditioning import ELASTIC, fraction
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.wells import PreparedWell

SUGGESTED = "Suggested"
RANKED_ATTRIBUTES = ("lambda_rho", "mu_rho", "ip", "is", "vp_vs", "poisson_impedance", "rho")
_SEISMIC_SAMPLES = 400_000


def training_wells(inputs: Inputs) -> list[PreparedWell]:
    wells = [well for well in inputs.wells if not well.entry.blind]
    require(wells, "There is no well to fit to (blind wells are left out).", "Add a well.")
    return wells


def _labelled_names(inputs: Inputs) -> tuple[str, ...]:
    return tuple(well.name for well in training_wells(inputs) if well.labels.any())


def pooled(
    wells: Sequence[PreparedWell], names: Iterable[str], source: ScoreSource = "logs"
) -> tuple[Samples, np.ndarray]:
    """The wells' samples end to end, and their labels."""
    names = tuple(names)
    samples = Samples.joined([well.samples(names, source) for well in wells])
    return samples, np.concatenate([well.labels for well in wells])


def typical_values(
    inputs: Inputs, names: Sequence[str], zone: str | None = None
) -> dict[str, np.ndarray]:
    """Samples from all through the volumes or, where those cannot supply them, from the wells."""
    if inputs.wells and not set(names) <= set(inputs.seismic.attributes()):
        samples, _ = pooled(training_wells(inputs), names)
    else:
        sampler = Sampler(inputs.seismic, names, [zone])
        traces = spread_traces(sampler.primary.layout, _SEISMIC_SAMPLES // sampler.grid.z.count + 1)
        samples = sampler.read(sampler.primary.index.cell_of_trace[traces])
    return (samples if zone is None else samples.taken(samples.zones[zone])).values


def grid_from_data(
    scheme: GridScheme, inputs: Inputs, clip: float, monitor: Monitor = SILENT, keep: bool = False
) -> GridScheme:
    """Limits `clip` percent in from each end of the data; `keep` leaves those already set."""
    names = scheme.attributes()
    values = typical_values(inputs, names)
    require(
        all(np.isfinite(v).any() for v in values.values()),
        "No data gives both of the grid's attributes.",
    )
    if not clip and set(names) <= set(inputs.seismic.attributes()):
        values = Sampler(inputs.seismic, names).extremes(monitor)

    def limited(axis: GridAxis) -> GridAxis:
        data = values[axis.attribute]
        low, high = robust_range(
            data if clip else np.array([np.nanmin(data), np.nanmax(data)]), clip
        )
        if keep:
            low, high = (
                low if axis.min is None else axis.min,
                high if axis.max is None else axis.max,
            )
        return replace(axis, min=low, max=high)

    return replace(scheme, x=limited(scheme.x), y=limited(scheme.y))


def lacks_limits(scheme: Scheme) -> bool:
    return isinstance(scheme, GridScheme) and None in (
        scheme.x.min,
        scheme.x.max,
        scheme.y.min,
        scheme.y.max,
    )


def with_grid_limits(project: Project, inputs: Inputs, monitor: Monitor = SILENT) -> Project:
    """If the active scheme is a grid that leaves limits out, write the data's full range in."""
    scheme = project.scheme()
    if isinstance(scheme, GridScheme) and lacks_limits(scheme):
        return change_scheme(project, grid_from_data(scheme, inputs, 0, monitor, keep=True))
    return project


def suggest_polygons(
    inputs: Inputs,
    project: Project,
    plane: Plane,
    zones: Sequence[str] = (),
    source: ScoreSource = "logs",
) -> tuple[PolygonScheme, list[str]]:
    """Polygons fitted to the labels, for each zone if any are named, and warnings."""
    samples, labels = pooled(training_wells(inputs), plane[:2], source)
    x, y = drawn_values(plane, samples)
    names, warnings = project.class_names(), []
    everywhere = suggest_rules(plane, labelled_points(x, y, labels, names))
    warnings += [
        f"{names[code]} is nowhere the most likely class on these axes, and has no polygon."
        for code in np.unique(labels[labels > 0]).tolist()
        if code not in {rule.code for rule in everywhere}
    ]
    rules: list[Rule] = []
    for zone in zones:
        project.zone(zone)
        inside = np.where(samples.zones[zone] & np.isfinite(x + y), labels, 0)
        for code, count in zip(*np.unique(inside[inside > 0], return_counts=True), strict=True):
            if count < FEWEST_SAMPLES:
                warnings.append(
                    f"Zone '{zone}' has only {count} samples of {names[code]}: left out there."
                )
                inside[inside == code] = 0
        try:
            rules += [
                replace(r, zone=zone)
                for r in suggest_rules(plane, labelled_points(x, y, inside, names))
            ]
        except LithocubeError as error:
            warnings.append(f"Zone '{zone}' has no polygons of its own. {error.cause}")
    return PolygonScheme(SUGGESTED, (*rules, *everywhere), _labelled_names(inputs)), warnings


def drawn_values(plane: Plane, samples: Samples) -> tuple[np.ndarray, np.ndarray]:
    """As drawn, with NaN for what a logarithmic axis cannot show."""
    x, y = samples.values[plane.x], samples.values[plane.y]
    return plane.drawn(
        np.where(x > 0, x, np.nan) if plane.log_x else x,
        np.where(y > 0, y, np.nan) if plane.log_y else y,
    )


def fit_bayes(
    inputs: Inputs, project: Project, scheme: BayesScheme, source: ScoreSource = "logs"
) -> BayesScheme:
    """Refit the densities; priors already set are kept."""
    samples, labels = pooled(training_wells(inputs), (scheme.x, scheme.y), source)
    groups = labelled_points(
        samples.values[scheme.x], samples.values[scheme.y], labels, project.class_names()
    )
    priors = {density.code: density.prior for density in scheme.densities}
    densities = (
        replace(fit_density(c, points), prior=priors.get(c, 1.0)) for c, points in groups.items()
    )
    fitted = replace(scheme, densities=tuple(densities), fitted_to=_labelled_names(inputs))
    raster = fitted.likelihoods()[0]
    for code, points in groups.items():
        require(
            np.all(np.ptp(np.percentile(raster.to_cells(points), [5, 95], axis=0), axis=0) >= 2),
            f"The samples spread so widely that class '{project.class_names()[code]}' would fall "
            "within two cells of the density table.",
            "Mask the outliers in conditioning, or choose attributes with a narrower range.",
        )
    return fitted


class PairScore(NamedTuple):
    x: str
    y: str
    balanced_accuracy: float
    wells: int


def rank_pairs(inputs: Inputs, project: Project, monitor: Monitor = SILENT) -> list[PairScore]:
    """Attribute pairs by their mean score on each labelled well left out in turn, best first."""
    wells = [well for well in training_wells(inputs) if well.labels.any()]
    require(
        len(wells) >= 2,
        "Ranking leaves one well out at a time, so it needs two labelled wells that are not blind.",
        "Label more wells in Classify > Labels.",
    )
    usable, names = _comparable(wells)
    pairs = [pair for pair in combinations(names, 2) if pair != ("mu_rho", "is")]
    ranking, refusal = [], None
    for done, pair in enumerate(pairs):
        scores = []
        for left_out in wells:
            monitor.step(done / len(pairs))
            others = [well for well in wells if well is not left_out]
            labels = np.concatenate([usable[well.name] for well in others])
            # A class that lies almost wholly in the left-out well is simply missed there.
            labels[np.bincount(labels)[labels] < FEWEST_SAMPLES] = 0
            x, y = pooled(others, pair)[0].values.values()
            try:
                raster, winners = decision_map(labelled_points(x, y, labels, project.class_names()))
            except LithocubeError as error:
                refusal = error
                continue
            cells = raster.cells_of(*(left_out.logs.values(name) for name in pair))
            found = np.append(winners, NO_DATA)[cells]
            scores.append(Score.of(usable[left_out.name], found).balanced_accuracy)
        if known := [score for score in scores if score is not None]:
            ranking.append(PairScore(*pair, float(np.mean(known)), len(known)))
    if not ranking:
        raise refusal or LithocubeError(
            "No two labelled wells share two elastic attributes.",
            "Add or predict the missing logs.",
        )
    return sorted(ranking, key=lambda pair: -pair.balanced_accuracy)


def _comparable(wells: Sequence[PreparedWell]) -> tuple[dict[str, np.ndarray], list[str]]:
    """The attributes that two wells have, and each well's labels where it has all of them.

    Pairs scored on different samples could not be compared.
    """

    def labelled(well: PreparedWell, names: Iterable[str]) -> np.ndarray:
        return np.where(np.isfinite(sum(well.logs.values(n) for n in names)), well.labels, 0)

    names = [n for n in RANKED_ATTRIBUTES if sum(labelled(w, [n]).any() for w in wells) >= 2]
    return {well.name: labelled(well, names) for well in wells}, names


def calibrate_mining(
    inputs: Inputs, scheme: MiningScheme, meaning: dict[str, list[int]]
) -> MiningScheme:
    """`meaning` lists the classes that are shale, gas, oil and water. Fits at seismic scale."""
    wells = training_wells(inputs)
    samples, labels = pooled(wells, scheme.attributes(), "upscaled")
    porosity = np.concatenate([fraction(well.logs.values("porosity")) for well in wells])
    return scheme.calibrated(
        samples.values, {k: np.isin(labels, v) for k, v in meaning.items()}, porosity
    )


def fit_shear_trend(inputs: Inputs) -> Line:
    """Vs on Vp, from measured samples only, after bad hole is masked."""
    wells = [well.fine for well in training_wells(inputs)]
    vp, vs = (np.concatenate([well.values(name) for well in wells]) for name in ("vp", "vs"))
    vs = np.where(np.concatenate([well.predicted_in(("vp", "vs")) for well in wells]), np.nan, vs)
    require(
        np.isfinite(vp + vs).sum() >= FEWEST_SAMPLES,
        "No well has measured shear to fit a trend to (blind wells are left out).",
        "Use Greenberg-Castagna or the mudrock line.",
    )
    return fit_line(vp, vs)


def fit_poisson_k(inputs: Inputs, wet: Sequence[int] = ()) -> float:
    """The inverse slope of Is on Ip over measured samples labelled as `wet`, or over all."""
    wells = training_wells(inputs)
    samples, labels = pooled(wells, ("ip", "is"))
    kept = ~np.concatenate([well.logs.predicted_in(("is",)) for well in wells])
    values = samples.taken(kept & np.isin(labels, wet) if wet else kept).values
    slope = fit_line(values["ip"], values["is"]).slope
    require(slope > 0.1, "Is does not rise with Ip in these samples, so they give no wet trend.")
    return 1 / slope


class Tie(NamedTuple):
    """One volume against the upscaled logs. `gain` and `offset` replace its present ones."""

    seismic: np.ndarray
    logs: np.ndarray
    correlation: float
    bias: float
    gain: float
    offset: float


def _at_seismic_scale(well: PreparedWell, name: str, catalogue: Catalogue) -> np.ndarray:
    values = dataclasses.replace(well.upscaled, catalogue=catalogue).values(name)
    if RELATIVE_OF.get(name, name) in {*catalogue.reachable(ELASTIC), "intercept", "gradient"}:
        return values
    # Backus averaging leaves other curves alone, and their full spread would inflate the gain.
    reach = (well.entry.conditioning.backus_length or well.upscaling_length) / 2
    return running_mean(well.raw.md, values, reach, reach)


def tie_volume(inputs: Inputs, name: str) -> Tie:
    """The scaling that gives the volume the logs' mean and spread along the wells.

    Least squares would shrink the cloud towards its mean, and with it every anomaly.
    """
    source = next((volume for volume in inputs.project.volumes if volume.name == name), None)
    if source is None:
        raise LithocubeError(f"No volume holds '{name}'.", "Choose a loaded volume.")
    wells = training_wells(inputs)
    seismic = np.concatenate(
        [well.source("seismic").logs.get(name, well.raw.md * np.nan) for well in wells]
    )
    # The volume is compared under the constant that it was made with.
    made_with = inputs.project.volume_catalogue().c_of_supplied(name)
    catalogue = dataclasses.replace(inputs.project.well_catalogue(), c=made_with)
    logs = np.concatenate([_at_seismic_scale(well, name, catalogue) for well in wells])
    seismic, logs = finite_pairs(seismic, logs)
    require(
        seismic.size >= FEWEST_SAMPLES and np.ptp(seismic) > 0 and np.ptp(logs) > 0,
        f"No posted well has {name} within the volume.",
        "Give the wells a position and a time-depth table.",
    )
    gain = float(np.std(logs) / np.std(seismic))
    offset = float(np.mean(logs) - gain * np.mean(seismic))
    return Tie(
        seismic,
        logs,
        fit_line(seismic, logs).correlation,
        float(np.mean(seismic - logs)),
        gain * source.gain,
        gain * source.offset + offset,
    )

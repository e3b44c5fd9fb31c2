"""The report's account of each well: its part in the scores, its labels and its conditioning."""

from collections.abc import Iterator, Mapping

from lithocube.gui.report.markup import listed, table
from lithocube.gui.report.words import NUMBER, cuts_in_words, measured, span
from lithocube.project.conditioning import (
    Conditioning,
    FluidSubstitution,
    Labels,
    ShaleVolume,
    ShearPrediction,
)
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import LENGTH, VELOCITY, UnitSystem


def wells_html(project: Project, units: UnitSystem) -> str:
    """Wells that were treated alike share a row."""
    wells_by_treatment: dict[tuple[tuple[str, ...], tuple[str, ...]], list[str]] = {}
    for well in project.wells:
        labels = tuple(_labels(well.labels, project.class_names(), units))
        steps = tuple(_conditioning(well.conditioning, units))
        name = f"{well.name} (blind)" if well.blind else str(well.name)
        wells_by_treatment.setdefault((labels, steps), []).append(name)
    rows = [
        (names, list(labels) or "None", list(steps) or "None")
        for (labels, steps), names in wells_by_treatment.items()
    ]
    return table(("Wells", "Labels", "Conditioning"), rows, wide=True)


def _labels(labels: Labels, names: Mapping[int, str], units: UnitSystem) -> Iterator[str]:
    """In the order in which they outrank each other."""
    for interval in labels.intervals:
        depths = span((interval.top, interval.base), LENGTH, units)
        yield f"{names[interval.code]} from {depths} MD."
    for rule in labels.rules:
        yield f"{names[rule.code]} where {cuts_in_words(rule.cuts, units)}."
    if labels.curve is not None:
        for code in dict.fromkeys(labels.classes.values()):
            values = [value for value, given in labels.classes.items() if given == code]
            yield f"{names[code]} where {labels.curve} is {' or '.join(values)}."


def _conditioning(steps: Conditioning, units: UnitSystem) -> Iterator[str]:
    """In the order in which they are done."""
    if steps.good_hole:
        yield f"Logs are kept only where {cuts_in_words(steps.good_hole, units)}."
    if steps.median_length:
        yield f"Despiked by a median over {measured(steps.median_length, LENGTH, units)}."
    if steps.shale_volume:
        yield _shale_volume(steps.shale_volume)
    if steps.drift_correction:
        corrected = "Times are" if steps.drift_time_only else "The sonic is"
        yield f"{corrected} corrected for drift from the time-depth table."
    if steps.density:
        rock = steps.density.rock
        kind = f"mixed {rock}" if rock.startswith("by") else f"as {rock}"
        yield f"Missing density is predicted from Vp, {kind}."
    if steps.shear:
        yield f"Missing shear is predicted by {_shear(steps.shear, units)}."
    if steps.fluids:
        yield from _fluids(steps.fluids)
    if steps.backus_length:
        yield f"Backus average over {measured(steps.backus_length, LENGTH, units)}."


def _shale_volume(how: ShaleVolume) -> str:
    clean = "its 5th percentile" if how.clean is None else f"{how.clean:{NUMBER}} API"
    shale = "its 95th percentile" if how.shale is None else f"{how.shale:{NUMBER}} API"
    return f"Shale volume from the gamma ray ({how.method}), clean at {clean} and shale at {shale}."


def _shear(how: ShearPrediction, units: UnitSystem) -> str:
    if how.method == "mudrock":
        return "the mudrock line"
    if how.method == "greenberg-castagna":
        mixed = ", mixed with shale" if how.mix_with_shale and how.rock != "shale" else ""
        return f"Greenberg and Castagna's {how.rock}{mixed}"
    sign = "\N{MINUS SIGN}" if how.intercept < 0 else "+"
    line = f"Vs = {how.slope:.4g} Vp {sign} {units.text(abs(how.intercept), VELOCITY, '.0f')}"
    zone = f" in zone '{how.fitted_in}'" if how.fitted_in else ""
    return f"{line}, fitted to {listed(how.fitted_to)}{zone}" if how.fitted_to else line


def _fluids(how: FluidSubstitution) -> Iterator[str]:
    where = f" in zone '{how.zone}'" if how.zone else ""
    yield (
        f"Fluids are substituted in {how.rock} with at most {100 * how.most_shale:g}% shale"
        f"{where}, leaving {100 * how.water_left:g}% water."
    )
    porosity = describe(how.porosity_curve).label if how.porosity_curve else "density"
    if how.saturation_curve is None:
        yield f"Pores are from {porosity}, and are taken to be wet."
        return
    by_zone = [f"{each.fluid} in zone '{each.zone}'" for each in how.in_place_by_zone]
    in_place = listed([*by_zone, f"{how.in_place} elsewhere"]) if by_zone else how.in_place
    saturation = describe(how.saturation_curve).label
    yield f"Pores are from {porosity}, and their water from {saturation}. The rest is {in_place}."

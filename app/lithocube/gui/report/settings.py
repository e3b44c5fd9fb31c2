"""The report's tables of the project's settings that bear on the result."""

from collections.abc import Iterator

from lithocube.formats.segy.volume import VolumeFile
from lithocube.formats.segy.writer import datum_in_words
from lithocube.gui.report.markup import paragraph, section, table
from lithocube.gui.report.words import NUMBER, cuts_in_words, measured, span
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.rocks import FLUIDS, RockModel
from lithocube.rockphysics.unit_system import LENGTH, VELOCITY, UnitSystem
from lithocube.survey.fit_origin import FitOrigin
from lithocube.survey.grid import Z_UNIT
from lithocube.survey.zone import Boundary


def settings_html(project: Project, units: UnitSystem) -> str:
    formulas = [(formula.name, formula.expression) for formula in project.formulas]
    volumes = [
        (describe(each.name).label, each.unit or "as in its file", _scaling(each))
        for each in project.volumes
    ]
    has_fluids = any(well.conditioning.fluids for well in project.wells)
    parts = [
        table(("Setting", "Value"), [*_constants(project, units), *_limits(project, units)]),
        section("Formulas", table(("Name", "Expression, in metric units"), formulas), level=3),
        section("Zones", table(("Zone", "Top", "Base"), _zones(project, units)), level=3),
        section("Volumes", table(("Volume", "Unit", "Scaling"), volumes), level=3),
        section("Minerals and fluids", _rocks(project.rock_model) if has_fluids else "", level=3),
    ]
    return "".join(parts)


def _constants(project: Project, units: UnitSystem) -> Iterator[tuple[str, str]]:
    settings = project.settings
    yield "c, in λρ = Ip² − c Is²", f"{settings.lambda_rho_c:{NUMBER}}{_origin(settings.c_fit)}"
    k = f"{settings.poisson_impedance_k:{NUMBER}}{_origin(settings.k_fit)}"
    yield "k, in Poisson impedance = Ip − k Is", k
    yield "Low cut of relative impedance", f"{settings.low_cut_hz:g} Hz"
    yield "Upscaling length", measured(settings.upscaling_length, LENGTH, units)
    if settings.velocity:
        yield "Velocity for thickness", measured(settings.velocity, VELOCITY, units)
    yield "Seismic datum", units.reworded(datum_in_words(settings.seismic_datum))


def _origin(record: FitOrigin | None) -> str:
    return f", fitted to {record.samples_in_words()}" if record else ""


def _limits(project: Project, units: UnitSystem) -> Iterator[tuple[str, str]]:
    limits = project.limits
    parts = []
    if limits.inlines:
        parts.append(f"inlines {span(limits.inlines)}")
    if limits.crosslines:
        parts.append(f"crosslines {span(limits.crosslines)}")
    if limits.z:
        domain = project.volumes[0].domain if project.volumes else None
        parts.append(f"z {span(limits.z, Z_UNIT[domain] if domain else '', units)}")
    if limits.zone:
        parts.append(f"zone '{limits.zone}'")
    yield "Exported cubes cover", ", ".join(parts) or "the whole volume"
    view = project.view
    if view.zone:
        yield "The crossplot and the scores keep to", f"zone '{view.zone}'"
    if view.filters:
        yield "The crossplot shows only samples where", cuts_in_words(view.filters, units)


def _zones(project: Project, units: UnitSystem) -> Iterator[tuple[str, str, str]]:
    for zone in project.zones:
        unit = Z_UNIT[zone.domain]
        yield zone.name, _side(zone.top, unit, units), _side(zone.base, unit, units)


def _side(side: Boundary, unit: str, units: UnitSystem) -> str:
    if side.horizon is not None:
        words = f"horizon {side.horizon}"
        if side.offset:
            direction = "below" if side.offset > 0 else "above"
            words = f"{measured(abs(side.offset), unit, units)} {direction} {words}"
    elif side.z is not None:
        words = measured(side.z, unit, units)
    else:
        return "open" if side.marker is None else f"well top {side.marker}"
    return words if side.marker is None else f"{words}, or well top {side.marker} where picked"


def _scaling(volume: VolumeFile) -> str:
    if not volume.is_rescaled:
        return "none"
    return f"gain {volume.gain:.5g} and offset {volume.offset:.5g}{_origin(volume.gain_fit)}"


def _rocks(model: RockModel) -> str:
    materials = model.minerals() | {name: model.fluid(name) for name in FLUIDS}
    rows = [
        (name.capitalize(), f"{each.bulk:.4g}", f"{each.shear:.4g}", f"{each.density:.4g}")
        for name, each in materials.items()
    ]
    titles = ("", "Bulk modulus (GPa)", "Shear modulus (GPa)", "Density (g/cm³)")
    at = model.conditions
    if at is None:
        return table(titles, rows)
    return table(titles, rows) + paragraph(
        f"The fluids are at {at.pressure_mpa:g} MPa and {at.temperature_c:g} °C: brine of "
        f"{at.salinity_ppm:,.0f} ppm, oil of {at.oil_api:g}° API with {at.gas_oil_ratio:g} litres "
        f"of gas a litre, and gas of gravity {at.gas_gravity:g}."
    )

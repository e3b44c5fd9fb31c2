"""Rock volumes as JSON for the command, and as a table and sentences for the window and report."""

from lithocube.formats.findings import counted
from lithocube.rockphysics.unit_system import VELOCITY
from lithocube.workflows.maps.rock_volumes import RockVolumes, Volume
from lithocube.workflows.maps.well_rock import Average

TABLE_TITLES = ("", "Low", "Count", "High")
_NONE = "–"
_PLAIN_LETTERS = str.maketrans("²³·", "23*")


def as_json(volumes: RockVolumes) -> dict[str, object]:
    """A figure in traces has keys of its own, so that no script can take it for one in km²."""
    net = volumes.net
    measure = net.measure
    rock = _volume_json(volumes.rock, measure.volume_unit)
    facts: dict[str, object] = {
        "volume": rock,
        "volume_by_wells": _volume_json(volumes.by_wells, measure.metric_unit),
        "pore_volume": _volume_json(volumes.pores, measure.metric_unit),
        "area_km2": net.area,
        "uncovered_km2": net.uncovered_traces * measure.area,
    }
    if not measure.has_area:
        unit = "km2*ms" if measure.thickness_unit == "ms" else "million m3"
        facts = dict.fromkeys(facts)
        facts["volume"] = {**dict.fromkeys(Volume._fields), "unit": unit}
        facts["volume_in_traces"] = rock
    return {
        **facts,
        "traces": net.traces,
        "uncovered_traces": net.uncovered_traces,
        "bodies": volumes.bodies,
        "range_wells": list(volumes.share.wells) if volumes.share else [],
        "classes": {str(code): _class_json(volumes, code) for code in volumes.names},
    }


def _volume_json(volume: Volume | None, unit: str) -> dict[str, object] | None:
    if volume is None:
        return None
    return {**volume._asdict(), "unit": unit.translate(_PLAIN_LETTERS)}


def _class_json(volumes: RockVolumes, code: int) -> dict[str, object]:
    rock = volumes.rocks[code]
    return {
        "name": volumes.names[code],
        "beds": volumes.share.beds[code] if volumes.share else None,
        "well_samples_by": "labels" if rock.labelled else "scheme",
        "velocity": rock.velocity._asdict() if rock.velocity else None,
        "porosity": rock.porosity._asdict() if rock.porosity else None,
    }


def table_rows(volumes: RockVolumes) -> list[list[str]]:
    """Under `TABLE_TITLES`."""
    measure = volumes.net.measure
    titled = [
        (f"Rock ({measure.volume_unit})", volumes.rock),
        (f"Rock ({measure.metric_unit})", volumes.by_wells),
        (f"Pores ({measure.metric_unit})", volumes.pores),
    ]
    return [
        [title, rounded(volume.low), rounded(volume.base), rounded(volume.high)]
        for title, volume in titled
        if volume is not None
    ]


def rounded(value: float | None) -> str:
    """Four significant figures, with no exponent for a large volume."""
    return _NONE if value is None else f"{float(f'{value:.4g}'):,.12g}"


def summary(volumes: RockVolumes) -> str:
    net = volumes.net
    measure = net.measure
    bodies = "1 body" if volumes.bodies == 1 else f"{volumes.bodies:,} bodies"
    return (
        f"{net.title}: {rounded(net.area)} {measure.area_unit}, "
        f"mean net {net.mean_thickness:.3g} {measure.thickness_unit}, {bodies}."
    )


def sources(volumes: RockVolumes) -> list[str]:
    """What each figure rests on."""
    lines = ["Count is what the scheme gives, and what the map shows."]
    if volumes.share:
        lines.append(
            "Low and high bound the true volume at 10% and 90%, whatever the scheme, from the cube "
            f"and {', '.join(volumes.share.wells)}. Their best estimate is "
            f"{rounded(volumes.rock.estimate)} {volumes.net.measure.volume_unit}."
        )
    for code, name in volumes.names.items():
        rock = volumes.rocks[code]
        chosen = "labelled" if rock.labelled else "classified"
        if volumes.by_wells and rock.velocity:
            origin = _origin(rock.velocity, chosen)
            velocity = volumes.net.measure.units.text(rock.velocity.value, VELOCITY, ".0f")
            lines.append(f"{name}: {velocity}, from {origin}.")
        if volumes.pores and rock.porosity:
            origin = _origin(rock.porosity, chosen)
            lines.append(f"{name}: porosity {rock.porosity.value:.1%}, from {origin}.")
    return lines


def _origin(average: Average, chosen: str) -> str:
    return f"{counted(average.samples, f'{chosen} sample')} of {', '.join(average.wells)}"

"""What must be said, in the corner of the plot, about the data that it shows."""

from lithocube.gui.schemes.surface import Surface
from lithocube.gui.views.crossplot.clouds import Clouds


def data_warnings(plot: Surface, clouds: Clouds) -> list[str]:
    warnings = clouds.wells.warnings()
    if plot.feed.cloud_problem:
        warnings.append(plot.feed.cloud_problem)
    if clouds.any_predicted():
        warnings.append("Hollow points rest on predicted logs")
    return warnings


def data_notes(plot: Surface, clouds: Clouds) -> list[str]:
    notes = clouds.wells.notes() + _wells_left_out(plot)
    if isolated := clouds.coloring.isolated():
        notes.append(f"Isolated: {', '.join(row.name for row in isolated)}")
    filters = _filter_names(plot)
    if filters:
        notes.append(f"Filtered by {', '.join(filters)}")
    cloud = plot.feed.cloud
    if plot.settings.density == "volume" and cloud and cloud.done < 1:
        notes.append(f"Volume density: {cloud.done:.0%} read")
    boxed = plot.feed.boxed()
    if boxed is not None and clouds.slice_points() is not None:
        notes.append(f"{boxed.size:,} seismic samples from the box")
    return notes


def _wells_left_out(plot: Surface) -> list[str]:
    x, y = plot.plane.attributes
    wells = [well for well in plot.session.samples.wells if well.entry.visible]
    lacking = [well.name for well in wells if not (well.logs.has(x) and well.logs.has(y))]
    if not lacking:
        return []
    if len(lacking) == len(wells):
        return ["No well has both attributes"]
    return [f"Lacking these attributes: {', '.join(lacking)}"]


def _filter_names(plot: Surface) -> list[str]:
    session = plot.session
    view = session.view
    names = []
    if view.zone in session.samples.zones:
        names.append(f"zone {view.zone}")
    names += [session.label(cut.curve) for cut in view.filters]
    if view.logs.interval and view.logs.interval_filters:
        names.append("depth interval")
    return names

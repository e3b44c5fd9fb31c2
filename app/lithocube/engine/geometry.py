"""Giving an output cube the geometry of the volume that it is made from."""

from lithocube.engine.cube_job import CarriedFields
from lithocube.engine.sampler import Sampler
from lithocube.formats.segy.fields import NO_BYTE, TraceField
from lithocube.formats.segy.volume import Volume
from lithocube.formats.segy.writer import LINE_BYTES, CubeFormat


def format_like(sampler: Sampler, sample_format: int) -> CubeFormat:
    source = sampler.primary.source
    return CubeFormat(
        sampler.grid.z,
        sampler.grid.domain,
        in_feet=source.length_unit == "ft",
        sample_format=sample_format,
        map_unit=source.xy_unit,
        seismic_datum=sampler.seismic.project.settings.seismic_datum,
    )


def carried_fields(volume: Volume) -> CarriedFields:
    xy_bytes = (volume.source.x_byte or NO_BYTE, volume.source.y_byte or NO_BYTE)
    return CarriedFields(volume.layout, xy_bytes, _kept_bytes(volume))


def _kept_bytes(volume: Volume) -> tuple[int, ...]:
    """A 2D line keeps its CDP and shotpoint numbers. A 3D cube has no use for them."""
    is_line = volume.layout.traces <= max(volume.grid.shape)
    if not is_line:
        return ()
    source = volume.source
    others = (source.inline_byte, source.crossline_byte, source.x_byte, source.y_byte)
    # Half of some other number there would be taken for the shotpoint's scalar.
    scalar = TraceField.ShotPointScalar
    return tuple(byte for byte in LINE_BYTES if byte != scalar or byte not in others)

"""A volume's entry in a project."""

from pathlib import Path
from typing import Literal

from lithocube.base.errors import require
from lithocube.formats.segy.fields import LAST_NUMBER_BYTE, NO_BYTE
from lithocube.formats.segy.layout import SAMPLE_FORMATS, ByteOrder
from lithocube.formats.segy.numbers import HeaderNumber, NumberFormat
from lithocube.formats.segy.stated.axis import LengthUnit
from lithocube.formats.source import Source
from lithocube.rockphysics.attributes import LAME_C, stack_name
from lithocube.survey.fit_origin import FitOrigin
from lithocube.survey.grid import Domain

MapUnit = Literal["m", "ft", "degrees", "arcsec", "dms"]  # The last is DDDMMSS.
CoordinateFormat = Literal["int32", "ieee", "ibm"]

ANGLE_LIMIT = 60  # Degrees. A stack's angle is less than this.
FINEST_STEP = 1e-4
COARSEST_STEP = 1e4
FURTHEST_START = 1e6
NO_NULL = 1e29  # As `null`, it says that there is none, so that none is detected.


class VolumeFile(Source, frozen=True):
    """`z_start` and `z_step` are in ms, or in `length_unit` for a depth volume."""

    attribute: str | None = None
    unit: str | None = None
    angle: float | None = None  # Set for an angle stack, in degrees.
    null: float | None = None
    gain: float = 1.0  # With `offset`, it scales the values once their unit is converted.
    offset: float = 0.0
    # The c in Ip² − c Is² with which a λρ volume was made. Left out, it is our own header's, or 2.
    lambda_rho_c: float | None = None
    byte_order: ByteOrder | None = None
    sample_format: int | None = None
    inline_byte: int | None = None  # These four count from 1, and may be NO_BYTE.
    crossline_byte: int | None = None
    x_byte: int | None = None
    y_byte: int | None = None
    domain: Domain | None = None
    length_unit: LengthUnit | None = None  # Of depths, and of X and Y if `xy_unit` is left out.
    z_start: float | None = None
    z_step: float | None = None
    xy_unit: MapUnit | None = None
    inline_format: NumberFormat | None = None
    crossline_format: NumberFormat | None = None
    xy_format: CoordinateFormat | None = None
    xy_scalar: int | None = None  # In place of byte 71: negative divides, and 0 is that byte.
    weighted: bool | None = None  # Whether integer samples are scaled by byte 169.
    second_null: float | None = None
    inverted_with: tuple[str, ...] = ()  # The wells that went into it, if Lithocube inverted it.
    gain_fit: FitOrigin | None = None  # None if the gain and offset were not fitted to wells.

    def __post_init__(self) -> None:
        for number in (
            HeaderNumber(self.inline_byte or NO_BYTE, self.inline_format or "int32"),
            HeaderNumber(self.crossline_byte or NO_BYTE, self.crossline_format or "int32"),
            HeaderNumber(self.x_byte or NO_BYTE),
            HeaderNumber(self.y_byte or NO_BYTE),
        ):
            require(
                number.byte >= NO_BYTE and number.fits, f"Header bytes are 1 to {LAST_NUMBER_BYTE}."
            )
        require(abs(self.xy_scalar or 0) <= 10_000, "The coordinate scalar is -10000 to 10000.")
        require(
            self.z_step is None or FINEST_STEP <= self.z_step <= COARSEST_STEP,
            "The sample interval must be above zero, and at most 10000.",
        )
        require(
            abs(self.z_start or 0) <= FURTHEST_START,
            "The first sample cannot lie beyond a million.",
        )
        require(
            self.angle is None or 0 <= self.angle < ANGLE_LIMIT,
            f"A stack's angle must be 0° to {ANGLE_LIMIT}°.",
        )
        require(self.gain != 0, "A volume's gain cannot be zero.")
        require(
            self.sample_format is None or self.sample_format in SAMPLE_FORMATS,
            "That sample format is not read.",
        )

    @property
    def name(self) -> str:
        """The attribute that the volume supplies."""
        if self.angle is not None:
            return stack_name(self.angle)
        return self.attribute or Path(self.path).stem

    @property
    def made_with_c(self) -> float:
        return LAME_C if self.lambda_rho_c is None else self.lambda_rho_c

    @property
    def is_rescaled(self) -> bool:
        return self.gain != 1 or self.offset != 0

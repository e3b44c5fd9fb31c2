"""What the window shows. It is saved, but changes no exported cube and is not undone."""

from typing import Literal

from lithocube.base.errors import require
from lithocube.base.values import Range, Value
from lithocube.project.conditioning import Cut
from lithocube.project.tie import HIGHEST_RICKER_HZ, LOWEST_RICKER_HZ
from lithocube.rockphysics.attributes import NO_DATA_SIZE
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.polygons.shapes import Plane

Orientation = Literal["inline", "crossline", "z", "horizon", "line"]
# How the classes lie on a section: as flat colour, shaded by the volume, or under its wiggles.
ClassStyle = Literal["flat", "lightness", "wiggles"]
WorkspaceName = Literal["wells", "invert", "classify", "maps"]
LogDomain = Literal["md", "tvdss", "twt"]
ColorMode = Literal["auto", "class", "label", "well", "curve"]
Window = tuple[Range, Range]  # What a plot is zoomed to: its x range, and its y range.
MOST_CROSSPLOTS = 6
WIDEST_ANGLE = 60  # Degrees, of a modelled gather.
_NARROWEST_GATHER = 10


class CrossplotView(Value, frozen=True):
    """`color` is class, label, well, curve or auto; `window` is in drawn coordinates."""

    x: str = "lambda_rho"
    y: str = "mu_rho"
    log_x: bool = False
    log_y: bool = False
    reverse_x: bool = False
    reverse_y: bool = False
    color: ColorMode = "auto"
    color_curve: str = "gr"
    window: Window | None = None
    density: Literal["slice", "volume", "none"] = "slice"
    guides: tuple[str, ...] = ()
    reference: Range | None = None  # Ip and Is.
    histograms: bool = False
    trend: bool = False
    fluid_cases: bool = True
    as_seen: bool = False  # Whether the wells are given the volumes' blur and noise.
    legend: bool = True
    isolated: tuple[str, ...] = ()  # Names in the legend. If there are any, the rest fade.
    contours: bool = False  # Around each class, label or well.
    shaded: bool = True  # Whether a crowded cloud shows its density.

    @property
    def plane(self) -> Plane:
        return Plane(self.x, self.y, self.log_x, self.log_y)


class TrackScale(Value, frozen=True):
    """The values at the edges of the log track that holds `curves`. None is automatic."""

    curves: tuple[str, ...]
    left: float | None = None
    right: float | None = None
    logarithmic: bool | None = None

    def __post_init__(self) -> None:
        typed = [end for end in (self.left, self.right) if end is not None]
        require(all(abs(end) < NO_DATA_SIZE for end in typed), "A track's ends must be numbers.")
        require(len(set(typed)) == len(typed), "The two ends of a track's scale must differ.")
        require(
            not self.logarithmic or all(end > 0 for end in typed),
            "The ends of a logarithmic scale must be above zero.",
        )


class LogView(Value, frozen=True):
    well: str | None = None  # The current one.
    tracks: tuple[tuple[str, ...], ...] = (
        ("gr",),
        ("vp", "vs"),
        ("rho",),
        ("lambda_rho", "mu_rho"),
    )
    depths: Range | None = None  # In view: in `domain`, and below `flatten_on` if that is set.
    interval: Range | None = None  # The measured depths that are picked in the current well.
    interval_filters: bool = False  # Whether the crossplot shows only that interval.
    seismic: bool = True  # Whether the volumes are drawn along the well.
    wells: tuple[str, ...] | None = None  # Those side by side, from the left. None is all.
    domain: LogDomain = "md"
    flatten_on: str | None = None  # A top.
    scales: tuple[TrackScale, ...] = ()


class ColorRange(Value, frozen=True):
    """The values of an attribute that take the two ends of the colour map."""

    attribute: str
    low: float
    high: float

    def __post_init__(self) -> None:
        require(self.low < self.high, "A colour range must run from low to high.")


class SectionView(Value, frozen=True):
    """The defaults are the look of a file that names no `style`. `View` has a new project's."""

    orientation: Orientation = "inline"
    inline: float | None = None
    crossline: float | None = None
    z: float | None = None
    horizon: str | None = None
    offset: float = 0.0  # Below the horizon.
    attribute: str | None = None
    color_map: str = "grey"
    clip: float = 1.0  # Percent of the values beyond each end of the colour map.
    opacity: float = 0.6  # Of the classes.
    window: Window | None = None
    line: str | None = None  # The name of an arbitrary line.
    flatten: str | None = None  # The horizon that is made level.
    reverse_colors: bool = False
    color_ranges: tuple[ColorRange, ...] = ()  # Those that were typed. They outrank `clip`.
    style: ClassStyle = "flat"
    clear: tuple[str, ...] | None = ()  # The classes left unpainted; None for the background ones.
    log: str | None = None  # The curve beside each posted well.

    def __post_init__(self) -> None:
        require(0 <= self.clip < 50, "The clip must be from 0 to below 50 percent.")
        require(0 <= self.opacity <= 1, "Opacity must be from 0 to 1.")


class LeadsView(Value, frozen=True):
    codes: tuple[int, ...] = ()
    zone: str | None = None
    margin: float = 0.05  # How far the what-if moves edges, as a share of a class's region.
    contours: bool = True
    horizon: str | None = None  # The contoured one; by default the zone's top, or else the first.

    def __post_init__(self) -> None:
        require(0 < self.margin <= 0.5, "The margin must be above 0 and at most 50%.")


class TieView(Value, frozen=True):
    well: str | None = None
    angle: float | None = None  # Of the stack that is shown.


class ModellingView(Value, frozen=True):
    """Its well is that of the log view."""

    time: float | None = None  # The picked two-way time.
    times: Range | None = None  # Those in view.
    widest_angle: int = 40
    ricker_hz: float | None = None  # None for the tie's wavelets.
    hidden_fluids: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require(
            _NARROWEST_GATHER <= self.widest_angle <= WIDEST_ANGLE,
            f"A gather's widest angle must be {_NARROWEST_GATHER}° to {WIDEST_ANGLE}°.",
        )
        require(
            self.ricker_hz is None or LOWEST_RICKER_HZ <= self.ricker_hz <= HIGHEST_RICKER_HZ,
            f"A Ricker wavelet's peak must be at {LOWEST_RICKER_HZ:g} to {HIGHEST_RICKER_HZ:g} Hz.",
        )


class InversionView(Value, frozen=True):
    picture: str | None = None  # What the preview shows; by default, Ip.
    classes: bool = True
    well: str | None = None
    left_out: bool = True  # Whether each well is scored by an inversion made without it.
    in_band: bool = True  # Whether its curves are cut to the seismic band.


class View(Value, frozen=True):
    crossplots: tuple[CrossplotView, ...] = (CrossplotView(),)
    logs: LogView = LogView()
    section: SectionView = SectionView(opacity=0.8, style="lightness", clear=None)
    leads: LeadsView = LeadsView()
    zone: str | None = None
    filters: tuple[Cut, ...] = ()
    score_source: SampleSource = "logs"
    feet: bool = False
    modelling: ModellingView = ModellingView()
    tie: TieView = TieView()
    workspace: WorkspaceName = "classify"
    inversion: InversionView = InversionView()

    def __post_init__(self) -> None:
        require(
            1 <= len(self.crossplots) <= MOST_CROSSPLOTS,
            f"A project has 1 to {MOST_CROSSPLOTS} crossplots.",
        )

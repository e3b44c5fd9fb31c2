"""Horizons, from any of their formats."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from lithocube.base.errors import about_file
from lithocube.base.values import replace
from lithocube.formats.findings import Findings, counted
from lithocube.formats.grids.conventions import Settled, gather_evidence, settle
from lithocube.formats.grids.cps3 import read_cps3
from lithocube.formats.grids.iesx import read_iesx
from lithocube.formats.grids.irap import read_irap_binary, read_irap_text
from lithocube.formats.grids.picks import Picks
from lithocube.formats.grids.signature import SurfaceFormat, surface_format
from lithocube.formats.grids.table import PickTable, read_pick_table
from lithocube.formats.grids.tsurf import read_tsurf
from lithocube.formats.grids.wording import Conventions, Positive
from lithocube.formats.grids.zmap import read_zmap
from lithocube.formats.source import Source, fingerprint
from lithocube.formats.tables.layout import DETECT_LAYOUT, TableLayout, check_layout
from lithocube.formats.text.encoding import choose_encoding, text_blocks
from lithocube.rockphysics.units import parse_unit
from lithocube.survey.horizon import Horizon, HorizonDatum

_TEXT_READERS: dict[SurfaceFormat, Callable[[Iterator[str], Findings], Picks]] = {
    "ZMAP+": read_zmap,
    "Irap ASCII": read_irap_text,
    "CPS-3": read_cps3,
    "IESX": read_iesx,
    "GOCAD TSurf": read_tsurf,
}
_ALSO_TABLES = ("IESX", "GOCAD TSurf")  # A project may give columns for their rows.


class HorizonFile(Source, frozen=True):
    """The domain and the units of z are in `layout`, whatever the format."""

    name: str = ""  # If empty, the file's name is taken.
    layout: TableLayout = DETECT_LAYOUT
    positive: Positive | None = None  # The way in which the file counts z.
    depth_kind: HorizonDatum | None = None
    xy_unit: str | None = None
    keep_grid: bool | None = None  # If not, X, Y and z on a regular grid are triangulated.

    def conventions(self) -> Conventions:
        layout = self.layout
        return Conventions(
            domain=layout.domain,
            depth_unit=layout.depth_unit,
            time_unit=layout.time_unit,
            time_kind=layout.time_kind,
            depth_kind=self.depth_kind,
            positive=self.positive,
            xy_unit=self.xy_unit or layout.xy_unit,  # Where other tables have it.
        )

    def with_conventions(self, used: Conventions) -> "HorizonFile":
        layout = replace(
            self.layout,
            domain=used.domain,
            depth_unit=used.depth_unit,
            time_unit=used.time_unit,
            time_kind=used.time_kind,
            xy_unit=None,
        )
        return replace(
            self,
            layout=layout,
            depth_kind=used.depth_kind,
            positive=used.positive,
            xy_unit=used.xy_unit,
        )


@dataclass
class HorizonReading:
    """While the columns are in question, the horizon has no picks."""

    horizon: Horizon
    source: HorizonFile  # With every detected choice filled in.
    warnings: list[str]
    questions: list[str]
    format: SurfaceFormat | None = None  # None for a table.
    # What the file itself says, whatever was chosen. The rest of a detection is a guess.
    stated: Conventions = field(default_factory=Conventions)
    sign_doubt: str = ""  # The one among the warnings that a volume may answer.

    @property
    def summary(self) -> str:
        horizon = self.horizon
        z = horizon.z
        if not z.size:
            return "Nothing is read yet."
        prefix = f"{self.format}: " if self.format else ""
        picks = f"{counted(z.size, 'pick')} {_placing(horizon)}"
        return f"{prefix}{picks}, from {z.min():.0f} to {z.max():.0f} {_z_meaning(horizon)}."


def format_of(source: HorizonFile) -> SurfaceFormat | None:
    """None if the file is read as a table."""
    found = surface_format(Path(source.path))
    return None if found in _ALSO_TABLES and source.layout.columns else found


def read_horizon_file(source: HorizonFile, ask: bool = False) -> HorizonReading:
    """With `ask`, an ambiguity becomes one of the reading's questions, and not an error."""
    stem = Path(source.path).stem
    with about_file(source.path), np.errstate(all="ignore"):
        file_format = format_of(source)
        picks, layout, findings = _read_picks(source, file_format, ask)
        resolved = replace(
            source,
            fingerprint=fingerprint(source.path),
            name=source.name or stem,
            layout=layout,
            keep_grid=_keeps_grid(source),
        )
        if picks is None:
            nothing = Horizon(z=np.empty(0), domain="time", lines=np.empty((0, 2)))
            return HorizonReading(nothing, resolved, findings.warnings, findings.questions)

        evidence = gather_evidence(picks, source.conventions(), stem)
        settled = settle(picks, evidence, findings)
        if source.positive and source.fingerprint not in (None, resolved.fingerprint):
            _check_saved_sign(settled, findings)
        if settled.sign_doubt:
            findings.warn(settled.sign_doubt)
        return HorizonReading(
            horizon=_horizon(picks, settled, bool(resolved.keep_grid)),
            source=resolved.with_conventions(settled.conventions.over(evidence.chosen)),
            warnings=findings.warnings,
            questions=findings.questions,
            format=file_format,
            stated=evidence.stated,
            sign_doubt=settled.sign_doubt,
        )


def _read_picks(source: HorizonFile, file_format: SurfaceFormat | None, ask: bool) -> PickTable:
    if file_format is None:
        return read_pick_table(source.path, source.layout, ask)
    layout = replace(source.layout, columns=None)
    check_layout(layout, "horizon", width=0)
    findings = Findings(ask)
    if file_format == "Irap binary":
        return PickTable(read_irap_binary(Path(source.path), findings), layout, findings)
    # Only titles can be other than ASCII, so a doubt about the encoding is not worth a warning.
    encoding = choose_encoding(source.path, layout.text.encoding, Findings())
    picks = _TEXT_READERS[file_format](text_blocks(source.path, encoding), findings)
    return PickTable(picks, layout, findings)


def _keeps_grid(source: HorizonFile) -> bool:
    """A project that was saved without this choice had its picks triangulated."""
    return source.fingerprint is None if source.keep_grid is None else source.keep_grid


def _check_saved_sign(settled: Settled, findings: Findings) -> None:
    """Few files state their sign, so nothing else would show that a new export has the other."""
    if np.median(settled.z) < 0:
        findings.doubt(
            "The file has changed, and the saved sign of z puts the horizon above its datum.",
            '"positive" as the file has it and remove its "fingerprint"',
        )


def _horizon(picks: Picks, settled: Settled, keep_grid: bool) -> Horizon:
    horizon = Horizon(
        z=settled.z,
        domain=settled.domain,
        lines=picks.lines,
        xy=picks.xy,
        lattice=picks.lattice,
        triangles=picks.triangles,
        depth_kind=settled.conventions.depth_kind or "tvdsrd",
        keep_grid=keep_grid,
        prefers_map=picks.prefers_map,
    )
    metres = metres_in(settled.conventions.xy_unit)
    return horizon if metres == 1 else horizon.scaled_on_map(metres)


def metres_in(xy_unit: str | None) -> float:
    return parse_unit(xy_unit or "m", "length").convert(1.0)


def _placing(horizon: Horizon) -> str:
    if horizon.lattice is not None:
        first, second = horizon.lattice.picks.shape
        return f"on a grid of {first} by {second} nodes"
    if horizon.triangles is not None:
        return f"joined by {counted(len(horizon.triangles), 'triangle')}"
    if horizon.lines is None:
        return "by X and Y"
    inline, crossline = horizon.lines.T
    return (
        f"on inlines {inline.min():g} to {inline.max():g} "
        f"and crosslines {crossline.min():g} to {crossline.max():g}"
    )


def _z_meaning(horizon: Horizon) -> str:
    if horizon.domain == "time":
        return "ms two-way time"
    datum = "sea level" if horizon.depth_kind == "tvdss" else "the seismic datum"
    return f"m depth below {datum}"

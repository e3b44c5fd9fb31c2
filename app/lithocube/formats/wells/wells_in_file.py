"""The wells that a file holds, whatever its format."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from weakref import WeakValueDictionary

from lithocube.base import values
from lithocube.base.arrays import Integers
from lithocube.formats.dlis.signature import is_dlis
from lithocube.formats.findings import Findings
from lithocube.formats.las.reader import is_las, read_las
from lithocube.formats.rms.signature import is_rms_well
from lithocube.formats.source import FileStamp, fingerprint
from lithocube.formats.tables.notes import noted_unit, noted_well
from lithocube.formats.text.encoding import choose_encoding, first_bytes
from lithocube.formats.text.log_table import LogTable
from lithocube.formats.text.mnemonics import curves_named, roles_described
from lithocube.formats.text.table import Table, read_table
from lithocube.formats.wells.contents import Contents, las_contents, no_log_values
from lithocube.formats.wells.depth import depth_curve
from lithocube.formats.wells.roles import ROLES
from lithocube.formats.wells.source import ONE_WELL, WellFile
from lithocube.formats.wells.splitting import (
    CellsOf,
    Split,
    split_by_column,
    split_by_depths,
    split_by_heading,
)
from lithocube.formats.workbooks.signature import is_workbook

ReadContents = Callable[[Findings], Contents]


@dataclass
class WellsInFile:
    wells: dict[str, ReadContents]  # By name, in the order of the file. A lone one may have none.
    column: str | None = None  # That names them.
    findings: Findings = field(default_factory=Findings)  # Those about the whole file.
    fingerprint: str = ""


# A file of a hundred wells is parsed once, and kept for as long as a reading of it refers to it.
_PARSED: WeakValueDictionary[tuple[object, ...], WellsInFile] = WeakValueDictionary()


def wells_in_file(source: WellFile, ask: bool) -> WellsInFile:
    first_bytes(source.path)  # Refuses a pipe, which would be waited on for ever.
    content = fingerprint(source.path)
    stamp = FileStamp.of(source.path)
    depth_name = source.depth.curve if source.depth else None
    key = (source.path, content, stamp, source.text, source.well_column, depth_name, ask)
    file = _PARSED.get(key)
    if file is None:
        findings = Findings(ask)
        file = replace(_parse(source, findings), findings=findings, fingerprint=content)
        if len(file.wells) > 1:
            _PARSED[key] = file
    return file


def _parse(source: WellFile, findings: Findings) -> WellsInFile:
    path = source.path
    if is_dlis(first_bytes(path)):
        from lithocube.formats.wells.from_dlis import dlis_wells

        return WellsInFile(dlis_wells(path))
    if is_workbook(path):
        return _table_wells(source, findings)
    encoding = choose_encoding(path, source.text.encoding, findings)
    source = values.replace(source, text=values.replace(source.text, encoding=encoding))
    if is_las(path, encoding):
        return _las_wells(source, encoding, findings)
    if is_rms_well(path, encoding):
        from lithocube.formats.wells.from_rms import rms_contents

        contents = rms_contents(path, encoding, findings)
        return WellsInFile({contents.well_name: lambda _: contents})
    return _table_wells(source, findings)


def _las_wells(source: WellFile, encoding: str, findings: Findings) -> WellsInFile:
    choices = [*source.roles.values(), source.depth]
    chosen = {choice.curve.casefold() for choice in choices if choice and choice.curve}
    files = read_las(source.path, encoding)
    if len(files) > 1:
        return WellsInFile(
            {las.well_name: partial(las_contents, las, source.text, chosen) for las in files}
        )
    contents = las_contents(files[0], source.text, chosen, findings)
    cells_of = partial(_las_cells, contents.table)
    split = _named_split(contents.table, source.well_column, cells_of)
    if len(split.rows) < 2:
        return WellsInFile({contents.well_name: lambda _: contents}, source.well_column)
    # One header cannot give the head and datum of them all.
    return _parted(replace(contents, las=None), split, source)


def _las_cells(table: LogTable, at: int) -> list[str]:
    return table.texts.get(at) or [f"{value:.15g}" for value in table.columns[at].values.tolist()]


def _table_with_chosen_curves(source: WellFile, ask: bool) -> Table:
    """A project of format version 1 names a column by the last line of its heading."""
    choices = [source.depth, *source.roles.values()]
    chosen = {choice.curve.casefold() for choice in choices if choice and choice.curve}

    def has_chosen(table: Table) -> bool:
        return chosen <= {name.casefold() for name in table.names}

    table = read_table(source.path, source.text, ask, suits=_holds_logs)
    if has_chosen(table) or is_workbook(source.path):
        return table
    by_last_line = read_table(source.path, source.text, ask, join_headings=False)
    return by_last_line if has_chosen(by_last_line) else table


def _table_wells(source: WellFile, findings: Findings) -> WellsInFile:
    table = _table_with_chosen_curves(source, findings.ask)
    findings.extend(table.warnings, table.questions)
    text_columns = [at for at, column in enumerate(table.columns) if column.is_text]
    texts = dict(zip(text_columns, table.texts(*text_columns), strict=True))
    logs = LogTable(table.names, table.units, table.columns, texts, table.options)

    cells_of = partial(_table_cells, table, texts)
    split = _named_split(logs, source.well_column, cells_of)
    if len(table.names) - bool(split.column) <= 1:
        raise no_log_values()
    if source.well_column is None and not split.rows:
        depth = depth_curve(logs, source.depth, indexed=False, findings=Findings(ask=True))
        if depth.certain:
            split = split_by_depths(logs, logs.names.index(depth.name), cells_of, findings)

    name = next(iter(split.rows), "") or noted_well(table.comments)
    contents = Contents(logs, name, noted_unit(table.comments, "length"))
    if len(split.rows) < 2:
        return WellsInFile({name: lambda _: contents}, split.column or source.well_column)
    return _parted(contents, split, source)


def _holds_logs(sheet: Table) -> bool:
    """A workbook may have tops and a survey on its other sheets."""
    names = [
        name for name, column in zip(sheet.names, sheet.columns, strict=True) if column.has_numbers
    ]
    roles = [role for role in ROLES if role != "vs"]  # In a survey, VS is the vertical section.
    is_named = any(any(curves_named(role, names)) for role in roles)
    return is_named or any(roles_described(name) for name in names)


def _table_cells(table: Table, texts: dict[int, list[str]], at: int) -> list[str]:
    """As written, since a well's number may begin with zeros."""
    return texts.get(at) or table.texts(at)[0]


def _named_split(table: LogTable, column: str | None, cells_of: CellsOf) -> Split:
    if column == ONE_WELL:
        return Split({})
    if column is None:
        return split_by_heading(table, cells_of)
    return split_by_column(table, column, cells_of)


def _parted(whole: Contents, split: Split, source: WellFile) -> WellsInFile:
    prefix = f"{Path(source.path).stem} " if split.is_numbered else ""

    def part(name: str, rows: Integers, _: Findings) -> Contents:
        return replace(whole, table=whole.table.at_rows(rows), well_name=prefix + name)

    wells: dict[str, ReadContents] = {
        name: partial(part, name, rows) for name, rows in split.rows.items()
    }
    return WellsInFile(wells, split.column)

"""Small synthetic Excel workbooks, written by hand so that no library is needed."""

import datetime
import zipfile
from string import ascii_uppercase
from xml.sax.saxutils import escape, quoteattr

_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = 'xmlns="http://schemas.openxmlformats.org/package/2006/relationships"'
_DATE_STYLE = (
    f'<styleSheet {_MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>'
)
_DAY_ZERO = datetime.date(1899, 12, 30)


def workbook_parts(sheets, merged=(), hidden=()):
    """`sheets` are lists of rows by name. `merged` are ranges, such as "A1:B1", of every sheet."""
    parts = {"xl/styles.xml": _DATE_STYLE}
    entries = ""
    relations = ""
    for number, (name, rows) in enumerate(sheets.items(), start=1):
        state = "hidden" if name in hidden else "visible"
        entries += f'<sheet name={quoteattr(name)} state="{state}" r:id="s{number}"/>'
        target = f"worksheets/sheet{number}.xml"
        relations += (
            f'<Relationship Id="s{number}" Type="{_RELATIONS}/worksheet" Target="{target}"/>'
        )
        parts[f"xl/{target}"] = _sheet(rows, merged)
    parts["xl/workbook.xml"] = (
        f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><sheets>{entries}</sheets></workbook>'
    )
    parts["xl/_rels/workbook.xml.rels"] = f"<Relationships {_PACKAGE}>{relations}</Relationships>"
    book = f'<Relationship Id="b" Type="{_RELATIONS}/officeDocument" Target="xl/workbook.xml"/>'
    parts["_rels/.rels"] = f"<Relationships {_PACKAGE}>{book}</Relationships>"
    return parts


def write_parts(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def write_workbook(path, sheets, merged=(), hidden=()):
    return write_parts(path, workbook_parts(sheets, merged, hidden))


def _sheet(rows, merged):
    data = ""
    for number, row in enumerate(rows, start=1):
        cells = (_cell(f"{ascii_uppercase[at]}{number}", value) for at, value in enumerate(row))
        data += f'<row r="{number}">{"".join(cells)}</row>'
    ranges = "".join(f'<mergeCell ref="{cells}"/>' for cells in merged)
    content = f"<sheetData>{data}</sheetData><mergeCells>{ranges}</mergeCells>"
    return f"<worksheet {_MAIN}>{content}</worksheet>"


def _cell(place, value):
    if value is None:
        return ""
    if isinstance(value, str):
        return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    if isinstance(value, datetime.date):
        return f'<c r="{place}" s="1"><v>{(value - _DAY_ZERO).days}</v></c>'
    return f'<c r="{place}"><v>{value!r}</v></c>'

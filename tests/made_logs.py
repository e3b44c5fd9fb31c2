"""Synthetic files of logs: LAS, RMS, and DLIS written straight from RP66 version 1."""

import struct

import numpy as np

_DOUBLE, _UNSIGNED, _IDENT, _ASCII, _OBJECT_NAME, _SHORT, _UNITS = 7, 18, 19, 20, 23, 15, 27


def write_logs(path, curves, header=()):
    """A LAS file. `curves` maps "MNEMONIC.UNIT : description" to values, or to one for all."""
    columns = np.broadcast_arrays(*curves.values())
    lines = ["~V", "VERS. 2.0 :", "WRAP. NO :", "~W", "NULL. -999.25 :", *header, "~C"]
    lines += [name if ":" in name else f"{name} :" for name in curves]
    lines.append("~A")
    lines += [" ".join(f"{value:.6f}" for value in row) for row in np.column_stack(columns)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def write_rms(path, well_line, logs, rows):
    lines = ["1.0", "Undefined", well_line, str(len(logs)), *logs]
    lines += [" ".join(f"{value:.4f}" for value in row) for row in rows]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def write_dlis(path, *logical_files):
    path.write_bytes(b"   1V1.00RECORD 8192" + b"Synthetic".ljust(60) + b"".join(logical_files))
    return path


def logical_file(well, frames, parameters=()):
    """`frames` maps a name to its index type and channels: (name, unit, description, values).

    `parameters` are (name, unit, value).
    """
    origin = {"ORIGIN": {"WELL-NAME": (_ASCII, [well], "")}}
    header = {"5": {"SEQUENCE-NUMBER": (_ASCII, ["1"], ""), "ID": (_ASCII, ["Synthetic"], "")}}
    records = [_set(0, "FILE-HEADER", header), _set(1, "ORIGIN", origin)]
    for name, unit, value in parameters:
        code = _ASCII if isinstance(value, str) else _DOUBLE
        records.append(_set(5, "PARAMETER", {name: {"VALUES": (code, [value], unit)}}))
    for copy, (name, (index_type, channels)) in enumerate(frames.items()):
        records += _frame(name, index_type, channels, copy)
    return b"".join(records)


def _frame(name, index_type, channels, copy):
    described = {
        channel: {
            "LONG-NAME": (_ASCII, [description], ""),
            "REPRESENTATION-CODE": (_SHORT, [_DOUBLE], ""),
            "UNITS": (_UNITS, [unit], ""),
            "DIMENSION": (_UNSIGNED, [np.size(values[0])], ""),
        }
        for channel, unit, description, values in channels
    }
    frame = {
        "CHANNELS": (_OBJECT_NAME, [(channel, copy) for channel in described], ""),
        "INDEX-TYPE": (_IDENT, [index_type], ""),
    }
    records = [_set(3, "CHANNEL", described, copy), _set(4, "FRAME", {name: frame}, copy)]
    rows = np.column_stack([values for *_, values in channels]).astype(">f8")
    for number, row in enumerate(rows, start=1):
        body = _encoded(_OBJECT_NAME, (name, copy)) + _encoded(_UNSIGNED, number) + row.tobytes()
        records.append(_record(0, body, explicit=False))
    return records


def _set(record_type, set_type, objects, copy=0):
    body = b"\xf0" + _encoded(_IDENT, set_type)
    for label in next(iter(objects.values())):
        body += b"\x30" + _encoded(_IDENT, label)
    for name, attributes in objects.items():
        body += b"\x70" + _encoded(_OBJECT_NAME, (name, copy))
        for code, values, unit in attributes.values():
            body += b"\x2f" + _encoded(_UNSIGNED, len(values)) + bytes([code])
            body += _encoded(_UNITS, unit) + b"".join(_encoded(code, value) for value in values)
    return _record(record_type, body, explicit=True)


def _record(record_type, body, explicit):
    """One padded segment in a visible record of its own."""
    padding = 12 + len(body) % 2
    body += bytes([padding]) * padding
    segment = struct.pack(">HBB", len(body) + 4, 0x81 if explicit else 0x01, record_type) + body
    return struct.pack(">H", len(segment) + 4) + b"\xff\x01" + segment


def _encoded(code, value):
    if code == _DOUBLE:
        return struct.pack(">d", value)
    if code == _SHORT:
        return bytes([value])
    if code == _UNSIGNED:
        return bytes([value]) if value < 0x80 else struct.pack(">H", value | 0x8000)
    if code == _OBJECT_NAME:
        name, copy = value
        return bytes([1, copy]) + _encoded(_IDENT, name)
    return bytes([len(value)]) + value.encode()

"""All calls to dlisio. As a program, it writes a file's `Extract` to standard output."""

import logging
import math
import sys
import warnings
from pathlib import Path

import msgspec
import numpy as np
from dlisio import common, dlis

from lithocube.formats.dlis.records import Channel, Extract, Frame, LogicalFile, Parameter

_OTHER_ENCODINGS = ["cp1252", "latin-1"]  # For text that is not UTF-8, such as a degree sign.
_NUMBER_KINDS = "fiu"  # numpy's letters for floats and integers.


def extract(path: str) -> Extract:
    common.set_encodings(_OTHER_ENCODINGS)
    size = Path(path).stat().st_size
    try:
        with warnings.catch_warnings(), np.errstate(all="ignore"), dlis.load(path) as files:
            warnings.simplefilter("ignore")
            return Extract([_logical_file(file, size) for file in files])
    except Exception as error:  # dlisio meets damage with errors of every class.
        return Extract(failure=_text(error) or type(error).__name__)


def _text(value: object) -> str:
    text = "" if value is None else " ".join(str(value).split())
    return text.encode(errors="replace").decode()


def _logical_file(file: dlis.LogicalFile, size: int) -> LogicalFile:
    names = (_text(origin.well_name) or _text(origin.well_id) for origin in file.origins)
    parameters = (_parameter(parameter) for parameter in file.parameters)
    return LogicalFile(
        well_name=next(filter(None, names), ""),
        parameters=[parameter for parameter in parameters if parameter],
        frames=[_frame(frame, size) for frame in file.frames],
    )


def _parameter(parameter: dlis.Parameter) -> Parameter | None:
    """Only one that has a single value."""
    try:
        attribute = parameter.attic["VALUES"]
    except KeyError:
        return None
    if attribute.value is None or len(attribute.value) != 1:
        return None
    return Parameter(_text(parameter.name), _text(attribute.units), _text(attribute.value[0]))


def _frame(frame: dlis.Frame, size: int) -> Frame:
    if sum(math.prod(channel.dimension) for channel in frame.channels) > size:
        raise ValueError("A frame's row is larger than the file.")
    rows = frame.curves(strict=False)  # Not strict, so that two channels can share a name.
    fields = rows.dtype.names[1:]  # After the number of the row.
    channels = []
    left_out = []
    for channel, field in zip(frame.channels, fields, strict=True):
        values = rows[field]
        name = _text(channel.name)
        if values.dtype.kind in _NUMBER_KINDS and values.size == rows.size:
            description = _text(getattr(channel.long_name, "quantity", channel.long_name))
            doubles = values.astype(np.float64).tobytes()
            channels.append(Channel(name, _text(channel.units), description, doubles))
        else:
            left_out.append(name)
    has_index = bool(channels) and channels[0].name == _text(frame.channels[0].name)
    index_type = _text(frame.index_type) if has_index else ""
    return Frame(_text(frame.name), index_type.upper(), channels, left_out)


if __name__ == "__main__":
    logging.disable()
    sys.stdout.buffer.write(msgspec.msgpack.encode(extract(sys.argv[1])))

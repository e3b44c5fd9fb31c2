"""What is taken from a DLIS file, in a form that can pass between processes."""

import msgspec


class Channel(msgspec.Struct):
    name: str
    unit: str
    description: str
    values: bytes  # Doubles, one for each row of its frame.


class Frame(msgspec.Struct):
    """Channels that share their rows. If it has an `index_type`, the first is its index."""

    name: str
    index_type: str
    channels: list[Channel]
    left_out: list[str]  # Channels that are not one number a row, such as waveforms and images.


class Parameter(msgspec.Struct):
    name: str
    unit: str
    value: str


class LogicalFile(msgspec.Struct):
    well_name: str
    parameters: list[Parameter]
    frames: list[Frame]


class Extract(msgspec.Struct):
    files: list[LogicalFile] = []
    failure: str = ""  # What dlisio said, if it gave up.

"""A module a command: its arguments, and what it does.

Every one is imported to build the parser, so each imports its workflows only when it runs.
That keeps --help quick, and spares each command the others' imports.
"""

from lithocube.cli.commands import (
    attribute,
    classify,
    demo,
    inspect,
    invert,
    logs,
    score,
    suggest,
    tie,
)
from lithocube.cli.commands import map as net_map

# In the order of --help.
COMMANDS = {
    "demo": demo.COMMAND,
    "inspect": inspect.COMMAND,
    "classify": classify.COMMAND,
    "attribute": attribute.COMMAND,
    "logs": logs.COMMAND,
    "score": score.COMMAND,
    "suggest": suggest.COMMAND,
    "map": net_map.COMMAND,
    "tie": tie.COMMAND,
    "invert": invert.COMMAND,
}

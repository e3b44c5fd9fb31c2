"""Where the resources and the user's own folders are."""

import os
from pathlib import Path
from typing import Literal, TypeVar

import msgspec
import platformdirs

Table = TypeVar("Table")
_PACKAGE = Path(__file__).resolve().parents[1]


def resource_path(name: str) -> Path:
    """Resources lie in the package in a wheel or bundle, and beside `app` in a checkout."""
    packaged = _PACKAGE / "resources"
    return (packaged if packaged.is_dir() else _PACKAGE.parents[1] / "resources") / name


def load_resource(name: str, shape: type[Table]) -> Table:
    """A JSON resource, checked against the type that describes it."""
    return msgspec.json.decode(resource_path(f"{name}.json").read_bytes(), type=shape)


def user_folder(kind: Literal["cache", "state"]) -> Path:
    """A per-user folder, which may not exist yet. LITHOCUBE_HOME moves both kinds."""
    if home := os.environ.get("LITHOCUBE_HOME"):
        return Path(home) / kind
    locate = platformdirs.user_cache_path if kind == "cache" else platformdirs.user_state_path
    return locate("Lithocube", appauthor=False)

"""Files that appear under their final names only when whole."""

import os
import re
import secrets
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import Self

from lithocube.base.errors import LithocubeError, about_file

_MARK = ".lithocube-tmp"
_ABANDONED_AFTER = 3600.0
_RESTORABLE = 16 << 20
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


def safe_file_name(name: str) -> str:
    """A name that is one harmless path component on every system."""
    plain = re.sub(r'[\x00-\x1f\x7f<>:"/\\|?*]', "_", name)
    plain = plain.encode(errors="replace")[:150].decode(errors="ignore").strip(" .")
    return f"_{plain}" if not plain or _RESERVED.match(plain) else plain


def same_file(first: str | Path, second: str | Path) -> bool:
    try:
        return Path(first).samefile(second)
    except OSError:
        return os.path.normcase(os.path.realpath(first)) == os.path.normcase(
            os.path.realpath(second)
        )


def check_targets(
    targets: Iterable[Path], protected: Iterable[str | Path], overwrite: bool
) -> None:
    protected = list(protected)
    for target in targets:
        if any(same_file(target, kept) for kept in protected):
            raise LithocubeError(
                "This is an input or the open project, which an output never replaces.",
                "Choose another name.",
                target,
            )
        with about_file(target, "write"):
            if target.is_dir():
                raise LithocubeError("This is a folder.", "Name a file.")
            if target.exists() and not target.is_file():
                raise LithocubeError("This is a device or a pipe.", "Name a file.")
            if target.exists() and not os.access(target, os.W_OK):
                raise LithocubeError("The file is read-only.", "Choose another name.")
            if target.exists() and not overwrite:
                raise LithocubeError(
                    "The file already exists.", "Choose another name, or allow it with --overwrite."
                )
            if not target.parent.is_dir():
                raise LithocubeError("Its folder does not exist.", "Create it, or choose another.")


def clear_abandoned(folder: Path) -> None:
    """Remove what killed runs left behind. A live run keeps touching its files."""
    with suppress(OSError):
        for path in folder.glob(f".*{_MARK}"):
            with suppress(OSError):
                if time.time() - path.stat().st_mtime > _ABANDONED_AFTER:
                    path.unlink()


class StagedFiles:
    """Write to `stage(path)`. Leaving the block renames all into place, or on error none."""

    def __init__(self) -> None:
        self._staged: dict[Path, Path] = {}

    def __enter__(self) -> Self:
        return self

    def stage(self, target: Path) -> Path:
        target = Path(os.path.realpath(target))  # Write through a link, not over it.
        clear_abandoned(target.parent)
        self._staged[target] = _beside(target)
        return self._staged[target]

    def write(self, target: Path, content: bytes) -> None:
        with about_file(target, "write"):
            self.stage(target).write_bytes(content)

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        try:
            if error is None:
                self._commit()
        finally:
            for temporary in self._staged.values():
                with suppress(OSError):
                    temporary.unlink(missing_ok=True)

    def _commit(self) -> None:
        for target, temporary in self._staged.items():
            with about_file(target, "write"), temporary.open("rb+") as stream:
                os.fsync(stream.fileno())
            with suppress(OSError):
                shutil.copymode(target, temporary)
        # The main file was staged first and goes last. If Windows refuses to replace it because
        # another program has it open, its small companions are put back as they were.
        replaced: dict[Path, bytes | None] = {}
        try:
            for target, temporary in reversed(self._staged.items()):
                with about_file(target, "replace"):
                    exists = target.exists()
                    restorable = not exists or target.stat().st_size < _RESTORABLE
                    earlier = target.read_bytes() if exists and restorable else None
                    _replace(temporary, target)
                if restorable:
                    replaced[target] = earlier
        except BaseException:
            for target, earlier in replaced.items():
                with suppress(OSError):
                    if earlier is None:
                        target.unlink()
                    else:
                        self._staged[target].write_bytes(earlier)
                        self._staged[target].replace(target)
            raise


def _beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}{_MARK}")


def _replace(temporary: Path, target: Path) -> None:
    for pause in (0.05, 0.2, 0.5):  # Virus scanners and indexers hold new files briefly.
        with suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(pause)
    temporary.replace(target)


def write_atomically(target: Path, content: bytes) -> None:
    with StagedFiles() as files:
        files.write(target, content)

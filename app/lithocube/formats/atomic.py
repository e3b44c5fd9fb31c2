"""Files that appear under their final names only when whole."""

import os
import re
import secrets
import stat
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import Self

from lithocube.base.errors import LithocubeError, about_file

_TEMPORARY_SUFFIX = ".lithocube-tmp"
_ABANDONED_AFTER_SECONDS = 3600.0
_RESTORABLE_BYTES = 16 << 20  # A smaller file is held in memory while it is replaced.
_RETRY_PAUSES_SECONDS = (0.05, 0.2, 0.5)
_ACCESS_LIST = "system.posix_acl_access"
_OWNER_ONLY = stat.S_IRUSR | stat.S_IWUSR
_BITS_PER_CLASS = 3  # A mode has so many for the owner, for the group and for others.

# Most systems allow 255 bytes in a name. These leave room for what is added to it.
_LONGEST_NAME_BYTES = 150
_LETTERS_KEPT_IN_TEMPORARY = 40
_FORBIDDEN_LETTERS = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


def safe_file_name(name: str) -> str:
    """A name that is one harmless path component on every system."""
    harmless = _FORBIDDEN_LETTERS.sub("_", name)
    shortened = harmless.encode(errors="replace")[:_LONGEST_NAME_BYTES]
    plain = shortened.decode(errors="ignore").strip(" .")  # The cut may have split a letter.
    if not plain or _WINDOWS_DEVICE.match(plain):
        return f"_{plain}"
    return plain


def same_file(first: str | Path, second: str | Path) -> bool:
    """Also through links, and if either does not exist yet."""
    try:
        return Path(first).samefile(second)
    except OSError:
        return _canonical(first) == _canonical(second)


def _canonical(path: str | Path) -> str:
    return os.path.normcase(os.path.realpath(path))


def check_targets(
    targets: Iterable[Path], protected: Iterable[str | Path], overwrite: bool
) -> None:
    """Refuse, before any work is done, outputs that cannot or must not be written."""
    protected = list(protected)
    for target in targets:
        if any(same_file(target, kept) for kept in protected):
            raise LithocubeError(
                "This is an input or the open project, which an output never replaces.",
                "Choose another name.",
                target,
            )
        with about_file(target, "write"):
            if target.exists():
                _check_replaceable(target, overwrite)
            if not target.parent.is_dir():
                raise LithocubeError("Its folder does not exist.", "Create it, or choose another.")


def _check_replaceable(target: Path, overwrite: bool) -> None:
    if target.is_dir():
        raise LithocubeError("This is a folder.", "Name a file.")
    if not target.is_file():
        raise LithocubeError("This is a device or a pipe.", "Name a file.")
    if not os.access(target, os.W_OK):
        raise LithocubeError("The file is read-only.", "Choose another name.")
    if not overwrite:
        raise LithocubeError(
            "The file already exists.", "Choose another name, or allow it with --overwrite."
        )


def clear_abandoned(folder: Path) -> None:
    """Remove what killed runs left behind. A live run keeps touching its files."""
    with suppress(OSError):
        for path in folder.glob(f".*{_TEMPORARY_SUFFIX}"):
            with suppress(OSError):
                untouched_seconds = time.time() - path.stat().st_mtime
                if untouched_seconds > _ABANDONED_AFTER_SECONDS:
                    path.unlink()


class StagedFiles:
    """Write to `stage(path)`. Leaving the block renames all into place, or on error none.

    Stage the main file first, and its small companions after it.
    """

    def __init__(self) -> None:
        self._temporary_of: dict[Path, Path] = {}

    def __enter__(self) -> Self:
        return self

    def stage(self, target: Path) -> Path:
        """The temporary file to write in place of `target`."""
        target = Path(os.path.realpath(target))  # Write through a link, not over it.
        clear_abandoned(target.parent)
        temporary = _temporary_beside(target)
        self._temporary_of[target] = temporary
        with suppress(OSError):  # The caller's write then says what is wrong.
            if target.exists():  # It may be private, so its successor is until it is whole.
                temporary.touch(_OWNER_ONLY)
        return temporary

    def staged(self, target: Path) -> Path:
        """The temporary file that `stage` gave for `target`."""
        return self._temporary_of[Path(os.path.realpath(target))]

    def write(self, target: Path, content: bytes) -> None:
        with about_file(target, "write"):
            self.stage(target).write_bytes(content)

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        try:
            if error is None:
                self._flush_to_disk()
                self._rename_into_place()
                for folder in {target.parent for target in self._temporary_of}:
                    sync_folder(folder)
        finally:
            for temporary in self._temporary_of.values():
                with suppress(OSError):
                    temporary.unlink(missing_ok=True)

    def _flush_to_disk(self) -> None:
        for target, temporary in self._temporary_of.items():
            with about_file(target, "write"), temporary.open("rb+") as stream:
                _copy_access(target, temporary)
                os.fsync(stream.fileno())

    def _rename_into_place(self) -> None:
        # The main file was staged first and goes last. If Windows refuses to replace it because
        # another program has it open, its small companions are put back as they were.
        earlier_contents: dict[Path, bytes | None] = {}  # None for a file that is new.
        try:
            for target, temporary in reversed(self._temporary_of.items()):
                with about_file(target, "replace"):
                    exists = target.exists()
                    restorable = not exists or target.stat().st_size < _RESTORABLE_BYTES
                    earlier = target.read_bytes() if exists and restorable else None
                    _replace_patiently(temporary, target)
                if restorable:
                    earlier_contents[target] = earlier
        except BaseException:
            for target, earlier in earlier_contents.items():
                with suppress(OSError):
                    self._put_back(target, earlier)
            raise

    def _put_back(self, target: Path, earlier: bytes | None) -> None:
        if earlier is None:
            target.unlink()
            return
        temporary = self._temporary_of[target]
        temporary.write_bytes(earlier)
        _copy_access(target, temporary)
        temporary.replace(target)


def sync_folder(folder: Path) -> None:
    """Make new names last through a power cut. Windows and some network drives cannot."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _copy_access(target: Path, temporary: Path) -> None:
    """Whoever could use a file can use its successor, as far as the drive lets us arrange it."""
    with suppress(OSError):
        earlier = target.stat()
        _copy_owners(earlier, temporary)
        _copy_access_list(target, temporary)
        mode = stat.S_IMODE(earlier.st_mode)
        if temporary.stat().st_gid != earlier.st_gid:
            # Our own group must not gain what was meant for another: it is treated as others are.
            mode = mode & ~stat.S_IRWXG | (mode & stat.S_IRWXO) << _BITS_PER_CLASS
        temporary.chmod(mode)


def _copy_owners(earlier: os.stat_result, temporary: Path) -> None:
    """Any member can give a file its group. Only an administrator can give it its owner."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(temporary, -1, earlier.st_gid)
        with suppress(OSError):
            os.chown(temporary, earlier.st_uid, -1)


def _copy_access_list(target: Path, temporary: Path) -> None:
    if sys.platform == "linux":
        with suppress(OSError):  # One that it took from its folder, which the target may lack.
            os.removexattr(temporary, _ACCESS_LIST)
        with suppress(OSError):
            os.setxattr(temporary, _ACCESS_LIST, os.getxattr(target, _ACCESS_LIST))


def _temporary_beside(target: Path) -> Path:
    """In the same folder, because a rename is atomic only within one drive."""
    start = target.name[:_LETTERS_KEPT_IN_TEMPORARY]
    return target.with_name(f".{start}.{secrets.token_hex(4)}{_TEMPORARY_SUFFIX}")


def _replace_patiently(temporary: Path, target: Path) -> None:
    """Virus scanners and indexers hold new files briefly."""
    for pause in _RETRY_PAUSES_SECONDS:
        with suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(pause)
    temporary.replace(target)


def write_atomically(target: Path, content: bytes) -> None:
    with StagedFiles() as files:
        files.write(target, content)

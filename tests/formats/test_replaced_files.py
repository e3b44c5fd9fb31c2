"""A file that is replaced keeps its group and permissions, and its new name reaches the disk."""

import os
import stat
import struct
import sys

import pytest

from lithocube.formats.atomic import StagedFiles, write_atomically

pytestmark = pytest.mark.skipif(os.name != "posix", reason="Groups and modes are POSIX's.")


@pytest.fixture
def target(tmp_path):
    path = tmp_path / "field.lithocube"
    path.write_bytes(b"old")
    return path


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.fixture
def other_group(target):
    groups = [54321] if os.geteuid() == 0 else os.getgroups()
    others = [group for group in groups if group != target.stat().st_gid]
    if not others:
        pytest.skip("This user is in one group only.")
    os.chown(target, -1, others[0])
    return others[0]


@pytest.mark.parametrize("permissions", [0o600, 0o664, 0o666])
def test_permissions_are_kept(target, permissions):
    target.chmod(permissions)
    write_atomically(target, b"new")
    assert mode(target) == permissions


def test_the_group_is_kept(target, other_group):
    target.chmod(0o660)
    write_atomically(target, b"new")
    assert (target.stat().st_gid, mode(target)) == (other_group, 0o660)


def test_a_group_that_cannot_be_kept_passes_no_rights_to_ours(target, other_group, monkeypatch):
    def refuse(*_):
        raise PermissionError

    target.chmod(0o664)
    monkeypatch.setattr(os, "chown", refuse)
    write_atomically(target, b"new")
    assert mode(target) == 0o644


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux keeps it as an attribute.")
def test_the_access_list_is_kept(target):
    owner, user, group, mask, others = 1, 2, 4, 16, 32
    entries = [
        (owner, 6, -1),
        (user, 6, os.getuid()),
        (group, 0, -1),
        (mask, 6, -1),
        (others, 0, -1),
    ]
    listed = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(target, "system.posix_acl_access", listed)
    except OSError:
        pytest.skip("This drive has no access lists.")
    write_atomically(target, b"new")
    assert os.getxattr(target, "system.posix_acl_access") == listed


def test_a_private_file_is_private_while_it_is_written(target):
    target.chmod(0o600)
    with StagedFiles() as files:
        staged = files.stage(target)
        staged.write_bytes(b"new")
        assert mode(staged) == 0o600


def test_the_folder_is_synced_after_the_rename(target, monkeypatch):
    synced = []

    def record(descriptor):
        synced.append((os.fstat(descriptor).st_ino, target.read_bytes()))

    monkeypatch.setattr(os, "fsync", record)
    write_atomically(target, b"new")
    assert synced == [(target.stat().st_ino, b"old"), (target.parent.stat().st_ino, b"new")]

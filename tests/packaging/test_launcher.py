import ast
import json
import sys
import tomllib
from contextlib import nullcontext

import pytest
from packaging.specifiers import SpecifierSet

import environment
import launch
import system_libraries
from environment import SetupError
from system_libraries import FONT, LIBRARIES, Need

EGL, CURSOR = (next(item for item in LIBRARIES if word in item.name) for word in ("EGL", "cursor"))


@pytest.mark.parametrize(
    ("words", "module", "extras", "need"),
    [
        ("", "lithocube", [], Need.X11),
        ("demo", "lithocube demo", [], Need.X11),
        ("a.las b.sgy", "lithocube a.las b.sgy", [], Need.X11),
        ("demo here --no-window", "lithocube demo here --no-window", [], Need.NOTHING),
        ("classify p -o test", "lithocube classify p -o test", [], Need.NOTHING),
        ("test -k polygon", "pytest -k polygon", ["test"], Need.OFFSCREEN),
        ("setup test lint", "", ["test", "lint"], Need.OFFSCREEN),
    ],
)
def test_arguments_reach_the_right_program(monkeypatch, words, module, extras, need):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    assert launch.plan(words.split())[:3] == (module.split(), extras, need)


def test_launcher_knows_which_commands_open_no_window():
    from lithocube.cli.main import _parser

    for name in set(_parser()[1]) - {"demo"}:
        assert launch.plan([name]).need == Need.NOTHING


def start_launcher_under(version, monkeypatch):
    source = (launch.ROOT / "packaging/launch.py").read_bytes()
    tree = ast.parse(source, feature_version=(3, 7))
    monkeypatch.setattr(sys, "version_info", version)
    exec(compile(tree, "launch.py", "exec"), {"__name__": "launch", "__file__": launch.__file__})


@pytest.mark.parametrize("version", [(3, 10, 14), (3, 15, 0), (4, 0, 0)])
def test_a_python_outside_the_range_is_told_so(version, monkeypatch):
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 to 3\.14"):
        start_launcher_under(version, monkeypatch)


@pytest.mark.parametrize("minor", range(9, 18))
def test_the_launcher_and_pip_accept_the_same_pythons(minor, monkeypatch):
    settings = tomllib.loads((launch.ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    pip_accepts = f"3.{minor}.2" in SpecifierSet(settings["project"]["requires-python"])
    refusal = nullcontext() if pip_accepts else pytest.raises(SystemExit)
    with refusal:
        start_launcher_under((3, minor, 2), monkeypatch)


class Checkout:
    """A checkout whose venv and pip only record what is asked of them."""

    def __init__(self, root, monkeypatch):
        self.root, self.calls, self.outcome = root, [], True
        root.mkdir()
        self.edit("")
        monkeypatch.setattr(environment, "_runs", lambda python: python.exists())
        monkeypatch.setattr(environment, "_create", self.create)
        monkeypatch.setattr(environment, "_install", self.install)

    def edit(self, comment):
        text = f"# {comment}\n[project.optional-dependencies]\ntest = []\nlint = []\n"
        (self.root / "pyproject.toml").write_text(text)

    def create(self, folder):
        self.calls.append("create")
        python = environment.python_of(folder)
        python.parent.mkdir(parents=True, exist_ok=True)
        python.touch()

    def install(self, python, root, extras):
        self.calls.append(" ".join(["install", *extras]))
        outcome, self.outcome = self.outcome, True
        if outcome is KeyboardInterrupt:
            raise outcome
        return outcome

    def launch(self, *extras):
        self.calls = []
        environment.ensure(self.root, extras)
        return self.calls


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    return Checkout(tmp_path / "checkout", monkeypatch)


def test_installs_only_what_is_new(checkout):
    assert checkout.launch() == ["create", "install"]
    assert checkout.launch() == []
    assert checkout.launch("test") == ["install test"]
    assert checkout.launch("lint") == ["install lint test"]
    assert checkout.launch("test") == []
    checkout.edit("changed")
    assert checkout.launch() == ["install lint test"]


def test_a_moved_folder_gets_a_new_environment(checkout, tmp_path):
    checkout.launch("test")
    checkout.root = checkout.root.rename(tmp_path / "moved")
    assert checkout.launch() == ["create", "install test"]


def test_an_interrupted_install_is_made_again(checkout):
    checkout.launch()
    checkout.outcome = KeyboardInterrupt
    with pytest.raises(KeyboardInterrupt):
        checkout.launch("test")
    assert checkout.launch() == ["create", "install"]


@pytest.mark.parametrize("stamp", ["", "[1]", json.dumps({"other": 1})])
def test_a_damaged_stamp_is_made_again(checkout, stamp):
    checkout.launch()
    (checkout.root / ".venv/lithocube-setup.json").write_text(stamp)
    assert checkout.launch() == ["create", "install"]


def test_an_environment_without_its_python_is_made_again(checkout):
    checkout.launch()
    environment.python_of(checkout.root / ".venv").unlink()
    assert checkout.launch() == ["create", "install"]


def test_a_failed_addition_keeps_what_worked(checkout):
    checkout.launch()
    checkout.outcome = False
    with pytest.raises(SetupError, match="network"):
        checkout.launch("test")
    assert checkout.launch() == []
    assert checkout.launch("test") == ["install test"]


def test_the_users_own_environment_is_added_to(checkout):
    checkout.create(checkout.root / ".venv")
    assert checkout.launch() == ["install"]


def test_an_unknown_extra_is_refused(checkout):
    with pytest.raises(SetupError, match="lint, test"):
        checkout.launch("tset")


def test_a_missing_venv_module_names_its_package(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    with pytest.raises(SetupError, match=r"apt-get install python3\.\d+-venv"):
        environment._create(tmp_path / ".venv")


@pytest.mark.parametrize(
    ("environ", "need"),
    [
        ({}, Need.X11),
        ({"WAYLAND_DISPLAY": "wayland-0"}, Need.OFFSCREEN),
        ({"WAYLAND_DISPLAY": "wayland-0", "QT_QPA_PLATFORM": "xcb"}, Need.X11),
        ({"QT_QPA_PLATFORM": "offscreen"}, Need.OFFSCREEN),
    ],
)
def test_only_x11_needs_the_xcb_libraries(environ, need):
    assert system_libraries.window_need(environ) == need


class System:
    """A Linux that lacks some libraries, and whose package manager only records its commands."""

    def __init__(self, monkeypatch, absent, manager="apt-get", root=False, answer=None):
        self.absent, self.commands = absent, []
        monkeypatch.setattr(system_libraries, "missing", lambda: self.absent)
        monkeypatch.setattr(system_libraries, "_is_root", lambda: root)
        monkeypatch.setattr(system_libraries, "_run", self.run)
        monkeypatch.setattr("shutil.which", lambda name: name in (manager, "sudo"))
        monkeypatch.setattr(sys, "stdin", self)
        self.isatty, self.readline = lambda: answer is not None, lambda: answer

    def run(self, command):
        self.commands.append(" ".join(command))
        self.absent = []


@pytest.mark.parametrize(
    ("manager", "line"),
    [
        (
            "apt-get",
            "sudo apt-get update && "
            "sudo apt-get install -y --no-install-recommends fonts-dejavu-core libxcb-cursor0",
        ),
        ("dnf", "sudo dnf install -y dejavu-sans-fonts 'libxcb-cursor.so.0()(64bit)'"),
        ("zypper", "zypper --non-interactive install dejavu-fonts 'libxcb-cursor.so.0()(64bit)'"),
        ("pacman", "sudo pacman -S --needed --noconfirm ttf-dejavu xcb-util-cursor"),
        ("another", "your system's package manager."),
    ],
)
def test_without_a_terminal_the_exact_command_is_given(monkeypatch, manager, line):
    system = System(monkeypatch, [CURSOR, FONT], manager)
    with pytest.raises(SetupError) as raised:
        system_libraries.ensure(Need.X11)
    assert str(raised.value).endswith(line)
    assert system.commands == []


@pytest.mark.parametrize(("root", "answer", "first"), [(True, None, ""), (False, "Y\n", "sudo ")])
def test_installs_as_root_or_after_a_yes(monkeypatch, root, answer, first):
    system = System(monkeypatch, [EGL], root=root, answer=answer)
    system_libraries.ensure(Need.X11)
    assert system.commands[-1] == f"{first}apt-get install -y --no-install-recommends libegl1"


@pytest.mark.parametrize("answer", ["n\n", "\n", ""])
def test_anything_but_yes_installs_nothing(monkeypatch, answer):
    system = System(monkeypatch, [EGL], answer=answer)
    with pytest.raises(SetupError):
        system_libraries.ensure(Need.OFFSCREEN)
    assert system.commands == []


def test_a_job_goes_on_without_libraries_that_it_does_not_use(monkeypatch):
    System(monkeypatch, [CURSOR])
    system_libraries.ensure(Need.OFFSCREEN)
    System(monkeypatch, [EGL, FONT])
    system_libraries.ensure(Need.NOTHING)

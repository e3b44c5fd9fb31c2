"""Qt's plug-ins, less those that would bring in GTK, embedded displays or unused image formats."""

from pathlib import Path

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

_UNUSED_FOLDERS = {"egldeviceintegrations", "generic"}
_UNUSED = ("gtk3", "eglfs", "linuxfb", "minimal", "vkkhr", "vnc", "pdf", "tga", "wbmp", "webp")

hiddenimports, _found, datas = add_qt6_dependencies(__file__)
binaries = [
    (source, folder)
    for source, folder in _found
    if Path(folder).name not in _UNUSED_FOLDERS
    and not Path(source).name.removeprefix("lib").removeprefix("q").startswith(_UNUSED)
]

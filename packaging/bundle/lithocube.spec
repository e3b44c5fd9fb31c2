"""The PyInstaller recipe. Build with: python packaging/launch.py bundle"""

import shutil
import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE

from lithocube.base.version import VERSION

HERE = Path(SPECPATH)  # noqa: F821  PyInstaller defines it.
ROOT = HERE.parents[1]
ICON = str(ROOT / "resources" / "icon.png")  # Pillow turns it into .ico or .icns.
PROJECT_TYPE = "org.lithocube.project"

# Optional imports of our dependencies would pull these in from a developer's environment.
EXCLUDED = """
    IPython OpenGL PIL PyQt5 PySide2 PySide6 bruges colorcet cupy dask distributed h5py hypothesis
    jinja2 jsonschema matplotlib mypy openpyxl pandas pkg_resources psutil pygments pytest
    _pytest rich rockphypy setuptools sklearn tkinter yaml
    numba.np.ufunc.omppool numba.np.ufunc.tbbpool scipy.stats
""".split()  # noqa: SIM905

analysis = Analysis(
    [str(HERE / "frozen_main.py")],
    pathex=[str(ROOT / "app"), str(HERE)],
    datas=[(str(ROOT / "resources"), "lithocube/resources")],
    hiddenimports=["PyQt6.QtSvg"],
    hookspath=[str(HERE / "hooks")],
    excludes=EXCLUDED,
)
# The window is in English, and loads none of Qt's translations.
data = [item for item in analysis.datas if not item[0].endswith(".qm")]
archive = PYZ(analysis.pure)


def executable(name: str, console: bool) -> EXE:
    return EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=None if sys.platform == "linux" else ICON,
    )


# A folder, not one file: that would unpack hundreds of megabytes at every start.
folder = COLLECT(
    executable("lithocube-window", console=False),
    executable("lithocube", console=True),
    analysis.binaries,
    data,
    name="Lithocube",
)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Lithocube.app",
        icon=ICON,
        bundle_identifier="org.lithocube.Lithocube",
        version=VERSION,
        info_plist={
            # Left alone, PyInstaller takes these two from the console executable.
            "CFBundleExecutable": "lithocube-window",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Lithocube project",
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                    "LSItemContentTypes": [PROJECT_TYPE],
                }
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": PROJECT_TYPE,
                    "UTTypeDescription": "Lithocube project",
                    "UTTypeConformsTo": ["public.json"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["lithocube"]},
                }
            ],
        },
    )
elif sys.platform == "win32":
    for script in (HERE.parent / "windows").iterdir():  # cmd.exe misreads bare line feeds.
        Path(folder.name, script.name).write_text(script.read_text(), newline="\r\n")
else:
    shutil.copytree(HERE.parent / "linux", folder.name, dirs_exist_ok=True)

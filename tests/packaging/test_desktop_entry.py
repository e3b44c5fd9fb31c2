import os
import shutil
import subprocess
import sys

import pytest

from launch import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="The script is for Linux.")


def test_install_script_registers_the_bundle_and_undoes_it(tmp_path):
    bundle, home = tmp_path / "My $5 tools", tmp_path / "home"
    shutil.copytree(ROOT / "packaging/linux", bundle)
    shutil.copytree(ROOT / "resources", bundle / "_internal/lithocube/resources")
    for name in ("lithocube", "lithocube-window"):
        (bundle / name).touch(0o755)

    def script(*words):
        environ = {"HOME": str(home), "PATH": os.environ["PATH"]}
        subprocess.run(["sh", bundle / "install.sh", *words], env=environ, check=True)

    script()
    entry = (home / ".local/share/applications/lithocube.desktop").read_text()
    assert entry.count("Exec=") == 1
    assert rf'Exec="{tmp_path}/My \\$5 tools/lithocube-window" %F' in entry
    assert (home / ".local/share/mime/packages/lithocube.xml").is_file()
    assert (home / ".local/bin/lithocube").samefile(bundle / "lithocube")
    script("--remove")
    assert not list(home.rglob("lithocube*"))

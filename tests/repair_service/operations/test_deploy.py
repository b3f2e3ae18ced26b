import shutil
import subprocess
import sys

from tests.servers import ROOT, require


def test_the_systemd_unit_is_valid_and_hardened(tmp_path):
    require(shutil.which("systemd-analyze"), "systemd")
    unit = tmp_path / "skymend.service"
    text = (ROOT / "deploy" / unit.name).read_text()
    unit.write_text(text.replace("/opt/skymend/bin/skymend", sys.executable))

    def analyse(*arguments):
        return subprocess.run(["systemd-analyze", *arguments, unit], capture_output=True, text=True)

    verdict = analyse("verify", "--recursive-errors=no")
    assert (verdict.returncode, unit.name in verdict.stderr) == (0, False), verdict.stderr
    assert analyse("security", "--offline=true", "--threshold=15").returncode == 0

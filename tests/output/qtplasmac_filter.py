"""Runs QtPlasmaC's own G-code filter on programs, with stand-ins for LinuxCNC, HAL and Qt, and fails on any complaint.

Usage: qtplasmac_filter.py FILTER PROGRAM...
"""

import contextlib
import io
import runpy
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from subprocess import CompletedProcess
from typing import Any
from unittest import mock

INI = {"DISPLAY": "qtvcp qtplasmac", "MACHINE": "table", "LINEAR_UNITS": "mm"}
PREFERENCES = "Cut feed rate = 4000\nKerf width = 1\n"
MATERIALS = "[MATERIAL_NUMBER_1]\nKERF_WIDTH = 1.5\nCUT_SPEED = 3000\n"
QT_MODULES = ["PyQt5", "PyQt5.QtCore", "PyQt5.QtGui", "PyQt5.QtWidgets"]

# The filter writes its copies here.
OWN_FOLDER = "/tmp/qtplasmac"


def halcmd(command: Sequence[str], **_: Any) -> CompletedProcess[bytes]:
    """Every pin reads 0."""
    return CompletedProcess(command, 0, b"0")


def complaints(filter_path: str, program: Path) -> str:
    linuxcnc = mock.MagicMock()
    linuxcnc.ini.return_value.find = lambda _section, key: INI[key]
    modules = {"linuxcnc": linuxcnc} | {name: mock.MagicMock() for name in QT_MODULES}
    real_open = open
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("table.prefs").write_text(PREFERENCES)
        Path("table_material.cfg").write_text(MATERIALS)

        def open_here(path: str, *arguments: Any, **options: Any) -> Any:
            return real_open(str(path).replace(OWN_FOLDER, folder), *arguments, **options)

        with (
            mock.patch.dict(sys.modules, modules),
            mock.patch.dict("os.environ", INI_FILE_NAME="table.ini"),
            mock.patch("sys.argv", [filter_path, str(program)]),
            mock.patch("subprocess.run", halcmd),
            mock.patch("builtins.open", open_here),
            contextlib.redirect_stdout(io.StringIO()),
        ):
            result = runpy.run_path(filter_path)
    return str(result.get("errorText", "") + result.get("warnText", ""))


if __name__ == "__main__":
    found = {name: complaints(sys.argv[1], Path(name).resolve()) for name in sys.argv[2:]}
    report = [f"{name}:\n{text}" for name, text in found.items() if text]
    print("\n".join(report) or f"QtPlasmaC's filter: no errors or warnings in {len(found)} programs")
    sys.exit(bool(report))

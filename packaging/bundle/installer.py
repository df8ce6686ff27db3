"""Packs the folder of the Windows program with NSIS: python -m bundle.installer FOLDER"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path, PureWindowsPath

from bundle import ROOT
from bundle.archive import megabytes
from bundle.identity import write_icon
from core.basics.version import VERSION
from core.files.scenario_file import SUFFIX

_SCRIPT = ROOT / "packaging" / "installer" / "setup.nsi"
# NSIS for Windows makes 32-bit installers only, and our Wine runs 64-bit ones only. Either installs the same.
_TARGET = "x86-unicode" if sys.platform == "win32" else "amd64-unicode"


def removals(folder: Path) -> str:
    """What a folder holds comes before it. RMDir leaves one that still holds anything."""
    lines = []
    for path in sorted(folder.rglob("*"), key=lambda path: path.parts, reverse=True):
        name = str(PureWindowsPath(path.relative_to(folder))).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def write_installer(folder: Path, version: str = VERSION) -> Path:
    """Beside the folder."""
    if not (nsis := shutil.which("makensis") or shutil.which("C:/Program Files (x86)/NSIS/makensis.exe")):
        raise SystemExit("The installer needs NSIS 3, whose makensis is not on the PATH.")
    output = folder.with_name(f"ShieldLab-{version}-setup.exe")
    with tempfile.TemporaryDirectory() as scratch:
        (listed := Path(scratch, "removals.nsh")).write_text(removals(folder), encoding="utf-8")
        names = {
            "TARGET": _TARGET,
            "VERSION": version,
            "SUFFIX": SUFFIX,
            "OUTPUT": output,
            "CONTENTS": folder / "*",
            "KILOBYTES": round(megabytes(folder) * 1000),
            "ICON": write_icon(Path(scratch), "win32"),
            "REMOVALS": listed,
        }
        defined = (f"-D{name}={value}" for name, value in names.items())
        subprocess.run([nsis, "-V2", "-WX", *defined, str(_SCRIPT)], check=True, stdout=sys.stderr)
    return output


if __name__ == "__main__":
    print(write_installer(Path(sys.argv[1]).absolute()))

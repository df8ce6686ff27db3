# PyInstaller's recipe for the program folder. scripts/build runs it and packs the result.
import sys
from pathlib import Path

ROOT, WORK = Path(SPECPATH), Path(workpath)
sys.path[:0] = [str(ROOT), str(ROOT / "packaging")]

from bundle import audit, contents, identity, licences

audit.check_imports()
analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    datas=contents.resources(),
    hiddenimports=contents.hidden_imports(),
    excludes=contents.EXCLUDED_MODULES,
)
binaries, datas = contents.trim(analysis.binaries), contents.trim(analysis.datas)
audit.check_libraries(binaries)
licences.write([*analysis.pure, *analysis.scripts, *binaries, *datas], Path(DISTPATH) / "licences")

modules, icon = PYZ(analysis.pure), identity.write_icon(WORK)


def program(name, console):
    return EXE(
        modules,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=icon,
        version=identity.windows_version(name) if sys.platform == "win32" else None,
        upx=False,
    )


programs = [program("shieldlab", console=sys.platform == "linux")]
if sys.platform == "win32":  # there a program has either a terminal's output or a clean double-click
    programs.append(program("shieldlab-cli", console=True))

# A folder, as a single file would unpack itself at every start.
folder = COLLECT(*programs, binaries, datas, name="shieldlab", upx=False)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="ShieldLab.app",
        icon=icon,
        bundle_identifier=identity.MAC_IDENTIFIER,
        version=identity.VERSION,
        info_plist=identity.MAC_INFO,
    )

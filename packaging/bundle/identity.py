"""The program's icon, version and document type, in the forms that Windows and macOS read."""

import sys
from pathlib import Path

from bundle import ROOT
from core.basics.version import VERSION
from core.files.scenario_file import SUFFIX

ICON = ROOT / "resources" / "icon.png"
MAC_IDENTIFIER = "org.shieldlab.ShieldLab"
_MAC_TYPE = "org.shieldlab.scenario"
MAC_INFO = {
    "CFBundleVersion": VERSION,
    "LSMinimumSystemVersion": "14.4",  # what Qt needs
    "NSHighResolutionCapable": True,
    "NSPrincipalClass": "NSApplication",
    "CFBundleDocumentTypes": [
        {
            "CFBundleTypeName": "ShieldLab scenario",
            "CFBundleTypeRole": "Editor",
            "LSHandlerRank": "Owner",
            "LSItemContentTypes": [_MAC_TYPE],
        }
    ],
    "UTExportedTypeDeclarations": [
        {
            "UTTypeIdentifier": _MAC_TYPE,
            "UTTypeDescription": "ShieldLab scenario",
            "UTTypeConformsTo": ["public.plain-text"],
            "UTTypeTagSpecification": {"public.filename-extension": [SUFFIX.lstrip(".")]},
        }
    ],
}


def write_icon(folder: Path, platform: str = sys.platform) -> str | None:
    """A Linux program holds no icon: its desktop entry names one."""
    from PySide6.QtCore import Qt
    from PySide6.QtGui import QImage

    if platform == "linux":
        return None
    path = folder / ("icon.ico" if platform == "win32" else "icon.icns")
    image = QImage(str(ICON)).scaledToWidth(256, Qt.TransformationMode.SmoothTransformation)
    if not image.save(str(path)):
        raise SystemExit(f"Could not make {path} from {ICON}.")
    return str(path)


def windows_version(program: str) -> object:
    from PyInstaller.utils.win32 import versioninfo as info  # imports only on Windows

    numbers = (*map(int, VERSION.split(".")[:3]), 0)
    texts = {
        "ProductName": "ShieldLab",
        "FileDescription": "ShieldLab",
        "ProductVersion": VERSION,
        "FileVersion": VERSION,
        "OriginalFilename": f"{program}.exe",
    }
    # 0x0409 is English, and 0x04B0 is Unicode.
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[
            info.StringFileInfo([table]),
            info.VarFileInfo([info.VarStruct("Translation", [0x409, 0x4B0])]),
        ],
    )

"""Faults that stop the build, as PyInstaller would at most warn of them."""

import ast
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from bundle import Entry, contents

_GPL_ONLY = re.compile(
    r"(?i)readline|gdbm|Qt6?(Charts|DataVisualization|Graphs|Lottie|Quick3D|VirtualKeyboard|WaylandCompositor)"
)


def check_imports() -> None:
    """A late import of a module that is left out would fail only in front of a user."""
    _refuse(
        "The source imports what EXCLUDED_MODULES leaves out:",
        [
            f"{name} in {path}"
            for path in contents.own_sources()
            for name in _imports(path)
            if any(f"{name}.".startswith(f"{excluded}.") for excluded in contents.EXCLUDED_MODULES)
        ],
    )


def check_libraries(binaries: list[Entry]) -> None:
    _refuse("These are under the GPL:", [name for name, _, _ in binaries if _GPL_ONLY.search(name)])
    if sys.platform != "linux":
        return
    inside = {Path(name).name for name, _, _ in binaries}
    _refuse(
        "These libraries are neither in the program nor on every desktop (see packaging/bundle/contents.py):",
        [
            f"{library}, for {name}"
            for name, source, kind in binaries
            if kind != "SYMLINK" and not contents.OPTIONAL_PLUGINS.search(name)
            for library in _needed(source)
            if library not in inside and not contents.DESKTOP_LIBRARIES.match(library)
        ],
    )


def _imports(path: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def _needed(binary: str) -> list[str]:
    headers = subprocess.check_output(["objdump", "--private-headers", binary], text=True)
    return re.findall(r"NEEDED\s+(\S+)", headers)


def _refuse(reason: str, faults: list[str]) -> None:
    if faults:
        raise SystemExit("\n    ".join([reason, *faults]))

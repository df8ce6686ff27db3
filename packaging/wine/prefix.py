"""A Wine prefix of our own, and running programs in it."""

import os
import subprocess
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bundle import ROOT
from trial.checks import expect

_WINE, _SERVER = "/usr/lib/wine/wine64", "/usr/lib/wine/wineserver64"
_LONGEST_SECONDS = 3600
USER = "Zoë"


def windows_path(path: Path) -> str:
    """For a path outside the prefix."""
    return "Z:" + str(path).replace("/", "\\")


class Prefix:
    def __init__(self, folder: Path, screen_settings: dict[str, str]) -> None:
        self.folder, self.drive = folder, folder / "drive_c"
        self.home = self.drive / "users" / USER
        self.printed: list[str] = []  # by the programs that were started
        self.environment = {
            "PATH": os.defpath,
            "HOME": str(folder.parent),
            "USER": USER,
            "LANG": "C.UTF-8",
            "DISPLAY": screen_settings["DISPLAY"],
            "WINEPREFIX": str(folder),
            "WINEDEBUG": "-all",
            # No .NET, browser, debugger or Linux menu entries; and our stand-ins before Wine's own.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winedbg.exe,winemenubuilder.exe=;ucrtbase,mscms=n,b",
        }

    def on_c(self, path: Path) -> str:
        return "C:\\" + str(path.relative_to(self.drive)).replace("/", "\\")

    def attempt(self, *command: str | Path, cwd: Path = ROOT, **settings: str) -> tuple[int, str]:
        """Its status, and all that it printed."""
        with self.start(*command, cwd=cwd, **settings) as process:
            status = process.wait(_LONGEST_SECONDS)
        return status, self.printed.pop()

    def run(self, *command: str | Path, cwd: Path = ROOT, **settings: str) -> str:
        status, output = self.attempt(*command, cwd=cwd, **settings)
        expect(status == 0, f"{' '.join(map(str, command))} ended with status {status}:\n{output}")
        return output

    @contextmanager
    def start(
        self, *command: str | Path, cwd: Path = ROOT, **settings: str
    ) -> Iterator[subprocess.Popen[bytes]]:
        """Python under Wine only starts if all three streams are pipes."""
        pipe = subprocess.PIPE
        lines: list[bytes] = []
        process = subprocess.Popen(
            [_WINE, *command],
            env=self.environment | settings,
            cwd=cwd,
            stdin=pipe,
            stdout=pipe,
            stderr=subprocess.STDOUT,
        )
        reader = threading.Thread(target=lambda: lines.extend(process.stdout or ()), daemon=True)
        reader.start()
        try:
            yield process
        finally:
            process.kill()
            process.wait()
            reader.join(1)  # what it started may hold the pipe open
            self.printed.append(b"".join(lines).decode("utf-8", "replace").replace("\r\n", "\n"))

    def registry(self, key: str, name: str = "") -> str | None:
        """A value under HKEY_CURRENT_USER, or None if there is none."""
        exported = self.drive / "exported.reg"
        if self.attempt("reg", "export", f"HKCU\\{key}", self.on_c(exported), "/y")[0]:
            return None
        start = f'"{name}"="' if name else '@="'
        line = next(
            (line for line in exported.read_text("utf-16").splitlines() if line.startswith(start)), None
        )
        return line and line[len(start) : -1].replace('\\"', '"').replace("\\\\", "\\")

    @contextmanager
    def serving(self) -> Iterator[None]:
        """One server for all the programs, which all end with it."""
        self.folder.mkdir(parents=True, exist_ok=True)
        quiet = subprocess.DEVNULL
        subprocess.run(
            [_SERVER, "--persistent"], env=self.environment, check=True, stdout=quiet, stderr=quiet
        )
        try:
            yield
        finally:
            for flag in ("--kill", "--wait"):
                subprocess.run([_SERVER, flag], env=self.environment, check=False)

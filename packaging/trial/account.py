"""A new user: an empty home with spaces and accents in its name, and nothing on the PATH."""

import os
import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from trial.checks import PATIENCE, expect


class Account:
    def __init__(self, folder: Path) -> None:
        self.home, nothing, runtime = folder / "Zoë à l'école", folder / "nothing", folder / "runtime"
        for made in (self.home, nothing, runtime):
            made.mkdir(mode=0o700)
        self._output = folder / "output.txt"
        self.environment = {
            "HOME": str(self.home),
            "PATH": str(nothing),
            "LANG": "C.UTF-8",
            "XDG_RUNTIME_DIR": str(runtime),
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
        }

    def run(self, *command: str | Path, tools: bool = False) -> str:
        """What a command prints. With `tools`, it may use the system's programs."""
        done = subprocess.run(
            command,
            env=self.environment | ({"PATH": os.defpath} if tools else {}),
            cwd=self.home,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=PATIENCE,
        )
        expect(
            done.returncode == 0 and "Traceback" not in done.stderr,
            f"{' '.join(map(str, command))} ended with status {done.returncode}:\n{done.stdout}{done.stderr}",
        )
        return done.stdout

    @contextmanager
    def start(self, *command: str | Path, **settings: str) -> Iterator[subprocess.Popen[bytes]]:
        """Whatever is left of the process and its children is ended on leaving."""
        with self._output.open("ab") as output:
            process = subprocess.Popen(
                command,
                env=self.environment | settings,
                cwd=self.home,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def diary(self) -> str:
        """What the started programs printed, and what ShieldLab logged."""
        files = [self._output, *self.home.rglob("shieldlab.log")]
        return "".join(path.read_text("utf-8", "replace") for path in files if path.exists())

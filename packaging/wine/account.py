"""The new user, on Windows. Paths go to programs in Windows' form."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from trial.account import Account
from trial.checks import expect
from wine.prefix import Prefix, windows_path

_LONGEST_NAME = 15  # of a Linux process


class WineAccount(Account):
    def __init__(self, prefix: Prefix) -> None:
        self.prefix, self.home = prefix, prefix.home / "Documents"

    def spelled(self, part: str | Path) -> str:
        if isinstance(part, str):
            return part
        return self.prefix.on_c(part) if part.is_relative_to(self.prefix.drive) else windows_path(part)

    def attempt(self, *command: str | Path) -> tuple[int, str]:
        return self.prefix.attempt(*map(self.spelled, command), cwd=self.home)

    def run(self, *command: str | Path, tools: bool = False) -> str:
        output = self.prefix.run(*map(self.spelled, command), cwd=self.home)
        expect("Traceback" not in output, output)
        return output

    @contextmanager
    def start(self, *command: str | Path, **settings: str) -> Iterator[subprocess.Popen[bytes]]:
        """The screen's `settings` are for Linux programs; the prefix knows the screen."""
        with self.prefix.start(*map(self.spelled, command), cwd=self.home) as process:
            yield process

    def diary(self) -> str:
        logs = (path.read_text("utf-8", "replace") for path in self.prefix.home.rglob("shieldlab.log"))
        return "".join([*self.prefix.printed, *logs])

    def running(self, program: str = "shieldlab.exe") -> int:
        """How many processes of a program there are: its own, and its helpers."""
        ours, count = f"WINEPREFIX={self.prefix.folder}".encode(), 0
        for process in Path("/proc").glob("[0-9]*"):  # Wine's tasklist lists nothing
            with suppress(OSError):
                named = (process / "comm").read_text().strip() == program[:_LONGEST_NAME]
                count += named and ours in (process / "environ").read_bytes()
        return count

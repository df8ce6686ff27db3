"""The install script, and a double-click as a file manager does it."""

import shutil
from pathlib import Path

from trial import curves, samples
from trial.account import Account
from trial.checks import expect, passed, wait_for
from trial.screen import Screen
from trial.window import title_of


def try_desktop(account: Account, screen: Screen, folder: Path) -> None:
    local, scenario = account.home / ".local", samples.write_scenario(account.home)
    account.run(folder / "install.sh", tools=True)
    account.run("desktop-file-validate", local / "share/applications/shieldlab.desktop", tools=True)
    account.run(local / "bin/shieldlab", "--version")
    with screen.showing(account, shutil.which("gio") or "gio", "open", scenario):
        screen.wait_for_window(title_of(scenario))
        wait_for("curves on the screen", lambda: curves.on_screen(screen))
        screen.press("ctrl+q")
        wait_for("the window to close", lambda: not curves.on_screen(screen))
    passed("install, and open a scenario by double-click")
    account.run(local / "lib/shieldlab/install.sh", "--uninstall", tools=True)
    left = [path for path in local.rglob("*shieldlab*") if "ShieldLab" not in path.parts]  # the user's data
    expect(not left, f"Uninstalling left {left}.")
    passed("uninstall")

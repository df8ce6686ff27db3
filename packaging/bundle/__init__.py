"""What build.spec and scripts/build need in order to make the program folder and its archive."""

from pathlib import Path

ROOT = Path(__file__).parents[2]

#: As PyInstaller lists a file: its name in the program, where it comes from, and its kind.
Entry = tuple[str, str, str]

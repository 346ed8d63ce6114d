"""Rewrites package.json, mip/*.json and manifest.py from the library's imports.

Run `python -m issi_tools.install.manifests` in a checkout, after adding or removing a module.
"""

import json
import sys
from collections.abc import Iterable
from pathlib import Path

from issi_led import __version__
from issi_tools import paths
from issi_tools.catalogue import library
from issi_tools.catalogue.chips import MODULES

_FREEZE = '''\
"""Freezes issi_led into a MicroPython firmware: `include()` this file in the board's manifest.

Written by `python -m issi_tools.install.manifests`.
"""

# ruff: noqa: F821 - the firmware's build supplies these functions

metadata(description="ISSI/Lumissil LED drivers", version="{version}", license="MIT")

package(
    "issi_led",
    files=[
{files}
    ],
    base_path="lib",
)
'''


def render() -> dict[str, str]:
    """Each manifest's text, by its path in the checkout."""
    everything = library.public_modules()
    listed = ",\n".join(f'        "{name}"' for name in _files(everything))
    return {
        "manifest.py": _FREEZE.format(version=__version__, files=listed + ","),
        "package.json": _package(everything, "lib"),
        "mip/views.json": _package(library.view_modules(), "../lib"),
        **{f"mip/{chip}.json": _package([chip], "../lib") for chip in MODULES},
        **{f"mip/{kit}.json": _package([m], "../lib") for kit, m in library.kit_modules().items()},
    }


def write(checkout: Path) -> list[str]:
    """Bring the manifests up to date, and return those that changed."""
    wanted = render()
    changed = []
    (checkout / "mip").mkdir(exist_ok=True)
    for file in sorted(checkout.glob("mip/*.json")):
        if f"mip/{file.name}" not in wanted:
            file.unlink()
            changed.append(f"mip/{file.name}")
    for name, text in wanted.items():
        file = checkout / name
        if not file.exists() or file.read_text() != text:
            file.write_text(text, newline="\n")
            changed.append(name)
    return changed


def _files(roots: Iterable[str]) -> list[str]:
    return [
        f"{library.stem_of(module)}.py" for module in library.needs(roots, "micropython").modules
    ]


def _package(roots: Iterable[str], lib: str) -> str:
    """Laid out with one file to a line, so that a diff shows which came and went."""
    pairs = (
        [f"{library.PACKAGE}/{name}", f"{lib}/{library.PACKAGE}/{name}"] for name in _files(roots)
    )
    urls = ",\n".join(f"    {json.dumps(pair)}" for pair in pairs)
    return f'{{\n  "version": "{__version__}",\n  "urls": [\n{urls}\n  ]\n}}\n'


if __name__ == "__main__":
    root = paths.LIBRARY.parent.parent
    if not (root / "pyproject.toml").is_file():
        sys.exit("the manifests belong to a checkout, and this is an installed copy")
    print("Changed:", ", ".join(write(root)) or "nothing")

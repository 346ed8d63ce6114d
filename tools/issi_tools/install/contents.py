"""What an install puts on a disk: which files, and in which form."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from issi_tools import paths, targets
from issi_tools.install import graph
from issi_tools.install.copying import ENDINGS, forms_on
from issi_tools.install.disks import Disk

FOLDER = f"lib/{graph.PACKAGE}"


class Contents(NamedTuple):
    roots: list[str]  # the public modules
    files: dict[str, bytes]
    unwanted: list[str]
    libraries: list[str]  # Adafruit's, of those among `files`


def gather(
    disk: Disk,
    firmware: targets.Firmware,
    asked: Iterable[str],
    compiler: targets.Compiler | None,
    can_import: Callable[[str], bool],
) -> Contents:
    """The files for the public modules `asked`, and for those that the disk has already.

    They share private modules, so one that was left at an older version would break.
    """
    there = disk.sizes(FOLDER)
    installed = [m for m in graph.public_modules() if any(m + end in there for end in ENDINGS)]
    roots = sorted({*asked, *installed})
    viper = firmware.name == "micropython" and firmware.arch is not None
    needs = graph.needs(roots, firmware.name, viper=viper)
    sources = {f"{graph.PACKAGE}/{m}.py": paths.LIBRARY / f"{m}.py" for m in needs.modules}

    libraries = []
    for name in needs.libraries:
        stem = name.replace(".", "/")
        if forms_on(disk, f"lib/{stem}") or can_import(name):
            continue  # the user's own copy, or the firmware's, is theirs to update
        package, _, inside = name.partition(".")
        found = targets.installed_module(package)
        libraries.append(package)
        if inside and not forms_on(disk, f"lib/{package}/__init__"):
            sources[f"{package}/__init__.py"] = found / "__init__.py"
        sources[f"{stem}.py"] = found / f"{inside}.py" if inside else found

    files = {}
    for name, source in sources.items():
        if compiler:
            files[f"lib/{name[:-3]}.mpy"] = compiler.compile(source.read_bytes(), name)
        else:
            files[f"lib/{name}"] = source.read_bytes()

    # Viper that this firmware cannot run, as circup and a copy of the whole folder bring.
    unwanted = [
        f"{FOLDER}/{name}"
        for name in there
        if not viper and name.endswith(ENDINGS) and graph.is_viper(name.partition(".")[0])
    ]
    return Contents(roots, files, unwanted, libraries)

"""What an install puts on a disk: which files, and in which form."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from issi_tools import paths, targets
from issi_tools.catalogue import library
from issi_tools.errors import UsageError
from issi_tools.install.copying import ENDINGS, forms_on, look_up
from issi_tools.install.disks import Disk

FOLDER = f"lib/{library.PACKAGE}"
# Modules that an earlier version installed. Only a name says that a file is ours to remove, so
# a module that leaves the library is added here.
RETIRED = """
    _assemble _bus_busio _bus_machine _chain_limit _checks _controls _controls_3196a _controls_3236a
    _controls_3240 _controls_3766 _delivery _fade_python _gamma _layout _map_3196a _map_3236a
    _map_3240 _map_3766 _matrix_python _pcc_open_board _pcc_open_machine _pixels_colors
    _pixels_setup _pixels_slices _push_matrix_python _push_python _push_viper _scan_3240
    _scan_3766 _setup _shade _shade_python _shade_viper _wire
""".split()


class Contents(NamedTuple):
    roots: list[str]  # the public modules
    files: dict[str, bytes]
    unwanted: list[str]
    libraries: list[str]  # Adafruit's, of those among `files`


def gather(
    disk: Disk,
    firmware: targets.Firmware,
    asked: Sequence[str],
    compiler: targets.Compiler | None,
    can_import: Callable[[str], bool],
) -> Contents:
    """The files for the public modules `asked`, and for those that the disk has already.

    They share private modules, so one that was left at an older version would break.
    With none asked, it is all that the firmware can import.
    """
    known = library.all_modules()
    there = _installed(disk, [*known, *RETIRED])
    viper = firmware.name == "micropython" and firmware.arch is not None
    wanted = {*(asked or known), *there.keys() & known}
    public = sorted(wanted.intersection(library.public_modules()))
    needs = library.needs(public, firmware.name, viper=viper)
    for module in asked:
        if module not in needs.modules:
            raise UsageError(f"{library.PACKAGE}.{module} cannot run on {firmware}")
    roots = [module for module in public if module in needs.modules]
    # A private module that none of those needs may serve the user's own code, so it is updated.
    needs = library.needs([*roots, *there.keys() & known], firmware.name, viper=viper)
    stems = map(library.stem_of, needs.modules)
    sources = {f"{library.PACKAGE}/{stem}.py": paths.LIBRARY / f"{stem}.py" for stem in stems}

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

    # What is retired, and what this firmware cannot import, as a copy of the whole folder brings.
    unwanted = [path for module in there.keys() - needs.modules for path in there[module]]
    return Contents(roots, files, unwanted, libraries)


def _installed(disk: Disk, modules: Iterable[str]) -> dict[str, list[str]]:
    """The files that the disk has for any of these modules, by module."""
    stems = {f"{FOLDER}/{library.stem_of(module)}": module for module in modules}
    found: dict[str, list[str]] = {}
    for path in look_up(disk, [stem + ending for stem in stems for ending in ENDINGS]):
        found.setdefault(stems[path.rpartition(".")[0]], []).append(path)
    return found

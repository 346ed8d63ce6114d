"""Writes files to a disk so that an interruption at any point is mended by doing it again."""

import contextlib
import errno
import functools
import itertools
import posixpath
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from issi_tools.errors import CommandError
from issi_tools.install.disks import Disk

# Each file is written under this name and then renamed, so no module is ever half there.
PARTIAL = "issi_led.part"
ENDINGS = (".py", ".mpy")


class Entry(NamedTuple):
    path: str  # as the disk spells it
    size: int


@contextlib.contextmanager
def explained(disk: Disk) -> Iterator[None]:
    """Turn the disk's failures into one clear line."""
    try:
        yield
    except OSError as error:
        if error.errno == errno.ENOSPC:
            raise _full(disk, "") from None
        if error.errno in (errno.EROFS, errno.EACCES, errno.EPERM):
            raise CommandError(
                f"{disk.place} is read-only: on CircuitPython, mount the CIRCUITPY drive (--drive "
                "names it), and check that boot.py does not call storage.remount()"
            ) from None
        raise CommandError(
            f"cannot write to {disk.place} ({error.strerror or error}): run this again to finish"
        ) from None


def look_up(disk: Disk, paths: Iterable[str]) -> dict[str, Entry]:
    """What each of these paths leads to, if anything. On FAT, wiring.py leads to Wiring.py."""
    listing = functools.cache(disk.sizes)
    found = {}
    for path in paths:
        folder, name = posixpath.split(path)
        there = listing(folder)
        if name not in there:
            name = next((each for each in there if each.lower() == name.lower()), "")
            if not name or not disk.ignores_case(path):
                continue
        found[path] = Entry(posixpath.join(folder, name), there[name])
    return found


def forms_on(disk: Disk, stem: str) -> list[str]:
    """The files, source or compiled, that a disk has for a module such as "lib/wiring"."""
    return [entry.path for entry in look_up(disk, [stem + end for end in ENDINGS]).values()]


def copy(
    disk: Disk,
    files: Mapping[str, bytes],
    unwanted: Iterable[str] = (),
    progress: Callable[[list[str]], Iterable[str]] = iter,
) -> list[str]:
    """Write those of `files` that differ, and return their paths.

    A module's other form goes too, since a .py hides a .mpy, and so do the `unwanted` paths.
    A file that we would have spelt otherwise is the user's: if it is in the way, it is set aside.
    """
    in_the_way = {PARTIAL, *map(_other_form, files)}
    there = look_up(disk, {*files, *in_the_way, *unwanted})
    due = [
        path
        for path, data in files.items()
        if path not in there
        or there[path].size != len(data)
        or not disk.holds(there[path].path, data)
    ]
    sizes = {path: entry.size for path, entry in there.items() if entry.path == path}
    theirs = [there[path].path for path in there.keys() - sizes if path in {*due, *in_the_way}]
    doomed = {*unwanted, *in_the_way} & sizes.keys()
    # Blocks take more than this, so passing is no promise; failing spares the old install.
    growth = sum(len(files[path]) - sizes.get(path, 0) for path in due)
    growth -= sum(sizes[path] for path in doomed)
    if growth > (free := disk.free_bytes()):
        raise _full(disk, f" (this needs {growth:,} bytes, and {free:,} are free)")

    for path in sorted(theirs):
        set_aside(disk, path)
    replaced = {_other_form(path) for path in due}
    for path in sorted(doomed - replaced):
        disk.remove(path)
    for path in progress(due):
        _write(disk, path, files[path])
        if _other_form(path) in doomed:
            disk.remove(_other_form(path))
    return due


def set_aside(disk: Disk, path: str) -> None:
    """Rename a user's file so that it is not imported, over no earlier one, and say so."""
    names = (f"{path}.old{number or ''}" for number in itertools.count())
    kept = next(name for name in names if not look_up(disk, [name]))
    disk.rename(path, kept)
    print(f"Your {path} is now {kept}")


def _write(disk: Disk, path: str, data: bytes) -> None:
    try:
        disk.write(PARTIAL, data)
        if disk.holds(PARTIAL, data) is False:
            raise OSError(errno.EIO, f"{path} read back wrong")
        disk.make_folder(posixpath.dirname(path))
        disk.rename(PARTIAL, path)
    except OSError:
        with contextlib.suppress(OSError):
            disk.remove(PARTIAL)
        raise


def _other_form(path: str) -> str:
    stem, ending = posixpath.splitext(path)
    return stem + (".mpy" if ending == ".py" else ".py")


def _full(disk: Disk, figures: str) -> CommandError:
    return CommandError(
        f"{disk.place} is full{figures}: delete some files, or install less with --chip, "
        "and run this again"
    )

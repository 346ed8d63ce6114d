"""Writes files to a disk so that an interruption at any point is mended by doing it again."""

import contextlib
import errno
import itertools
import posixpath
from collections.abc import Callable, Iterable, Iterator, Mapping

from issi_tools.errors import CommandError
from issi_tools.install.disks import Disk

# Each file is written under this name and then renamed, so no module is ever half there.
PARTIAL = "issi_led.part"
ENDINGS = (".py", ".mpy")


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


def forms_on(disk: Disk, stem: str) -> list[str]:
    """The files, source or compiled, that a disk has for a module such as "lib/wiring"."""
    folder, name = posixpath.split(stem)
    there = disk.sizes(folder)
    return [stem + ending for ending in ENDINGS if name + ending in there]


def copy(
    disk: Disk,
    files: Mapping[str, bytes],
    unwanted: Iterable[str] = (),
    progress: Callable[[list[str]], Iterable[str]] = iter,
) -> list[str]:
    """Write those of `files` that differ, and return their paths.

    A module's other form goes too, since a .py hides a .mpy, and so do the `unwanted` paths.
    """
    doomed = {*unwanted, PARTIAL, *map(_other_form, files)}
    sizes = {
        posixpath.join(folder, name): size
        for folder in {posixpath.dirname(path) for path in (*files, *doomed)}
        for name, size in disk.sizes(folder).items()
    }
    doomed &= set(sizes)
    due = [
        path
        for path, data in files.items()
        if sizes.get(path) != len(data) or not disk.holds(path, data)
    ]
    # Blocks take more than this, so passing is no promise; failing spares the old install.
    growth = sum(len(files[path]) - sizes.get(path, 0) for path in due)
    growth -= sum(sizes[path] for path in doomed)
    if growth > (free := disk.free_bytes()):
        raise _full(disk, f" (this needs {growth:,} bytes, and {free:,} are free)")

    replaced = {_other_form(path) for path in due}
    for path in sorted(doomed - replaced):
        disk.remove(path)
    for path in progress(due):
        _write(disk, path, files[path])
        if _other_form(path) in doomed:
            disk.remove(_other_form(path))
    return due


def set_aside(disk: Disk, path: str) -> str:
    """Rename a user's file so that it is not imported, over no earlier one. Returns the name."""
    folder, name = posixpath.split(path)
    there = disk.sizes(folder)
    endings = (f".old{number or ''}" for number in itertools.count())
    kept = path + next(ending for ending in endings if name + ending not in there)
    disk.rename(path, kept)
    return kept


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

"""FAT images: a CIRCUITPY drive, or the one from which a board imports the host's modules."""

import posixpath
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

SECTOR = 512
# Ample for the FAT, the folders and the slack in each file's last cluster.
_SPARE_BYTES = 256 * 1024
_SPARE_BYTES_A_FILE = 4096


def build(files: Mapping[str, bytes], size: int | None = None) -> bytes:
    """A volume that holds `files`: of `size` bytes, or else as large as they need.

    The OSError for a file that does not fit has its name as `filename`.
    """
    import fatfs

    if size is None:
        size = _SPARE_BYTES + sum(len(data) + _SPARE_BYTES_A_FILE for data in files.values())
    image = bytearray(b"\xff" * (size // SECTOR * SECTOR))  # as erased flash is
    with _mounted(image, erase=True) as volume:
        for name, content in files.items():
            path = posixpath.join("/", name)
            try:
                if (folder := posixpath.dirname(path)) != "/":
                    volume.makedirs(folder, exist_ok=True)
                with volume.open(path, "w") as file:
                    file.write(content)
                if volume.stat(path)["size"] != len(content):
                    raise OSError("no space left")  # fatfs cuts the file short and says nothing.
            except (OSError, fatfs.FatFSException) as error:
                raise OSError(None, str(error), name) from None
    return bytes(image)


def read(image: bytes) -> dict[str, bytes]:
    """Every file in a volume, by its path from the root."""
    with _mounted(bytearray(image), erase=False) as volume:
        found = [posixpath.join(at, name) for at, _, names in volume.walk("/") for name in names]
        return {path[1:]: bytes(volume.read_file(path)) for path in found}


@contextmanager
def _mounted(image: bytearray, erase: bool) -> Iterator[Any]:
    import fatfs

    volume = fatfs.create_extended_partition(fatfs.RamDisk(image))
    if erase:
        volume.mkfs()
    volume.mount()
    try:
        yield volume
    finally:
        volume.unmount()

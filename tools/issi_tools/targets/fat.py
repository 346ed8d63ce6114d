"""The drive image from which a CircuitPython board imports the host's modules."""

import posixpath
from collections.abc import Mapping

SECTOR = 512
# Ample for the FAT, the folders and the slack in each file's last cluster.
_SPARE_BYTES = 256 * 1024
_SPARE_BYTES_A_FILE = 4096


def fat_image(files: Mapping[str, bytes]) -> bytes:
    """A FAT volume that holds `files`."""
    import fatfs

    size = _SPARE_BYTES + sum(len(data) + _SPARE_BYTES_A_FILE for data in files.values())
    image = bytearray(size // SECTOR * SECTOR)
    volume = fatfs.create_extended_partition(fatfs.RamDisk(image))
    volume.mkfs()
    volume.mount()
    try:
        for path, data in files.items():
            if "/" in path:
                volume.makedirs("/" + posixpath.dirname(path), exist_ok=True)
            volume.write_file("/" + path, data)
    finally:
        volume.unmount()
    return bytes(image)

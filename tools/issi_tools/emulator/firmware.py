"""Reads a UF2 file: which firmware it is, and where that keeps its file system."""

import os
import re
import struct
from dataclasses import dataclass, field
from pathlib import Path

from issi_tools.errors import UsageError

FLASH_BASE = 0x1000_0000
_FLASH_SIZE = 16 << 20

_BLOCK = struct.Struct("<8I476sI")
_MAGIC = (0x0A324655, 0x9E5D5157, 0x0AB16F30)
_NOT_FLASH = 0x0001
_HAS_FAMILY = 0x2000
_RP2040 = 0xE48BFF56
_RP2350 = range(0xE48BFF59, 0xE48BFF5C)

# The Pico SDK's "binary info", which picotool reads too.
_INFO_HEADER = re.compile(rb"\xf2\xeb\x88\x71(.{8}).{4}\x90\xa3\x1a\xe7", re.DOTALL)
_INFO_BLOCK_DEVICE = 7

_BANNER = re.compile(rb"(MicroPython|CircuitPython) v?(\d+\.\d+\.\d+)")
_PICO_STORAGE = {
    "micropython": slice(0xA0000, 0x200000),
    "circuitpython": slice(0x100000, 0x200000),
}
_WANTED = "the emulator needs a MicroPython or CircuitPython image for the Raspberry Pi Pico"


@dataclass(frozen=True)
class Firmware:
    """A checked image. `image` is the flash from its start; `storage` is the file system's part."""

    path: Path
    kind: str
    version: str
    image: bytes = field(repr=False)
    storage: slice = field(repr=False)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Firmware":
        """Read a UF2 file, or raise UsageError saying what is wrong with it."""
        path = Path(path)
        try:
            image = _flash_image(path.read_bytes())
        except OSError as error:
            raise UsageError(f"cannot read the firmware {path}: {error.strerror}") from None
        except ValueError as error:
            raise UsageError(f"{path} {error}; {_WANTED}") from None
        banner = _BANNER.search(image)
        if not banner:
            raise UsageError(f"{path} is some other RP2040 program; {_WANTED}")
        kind = banner[1].decode().lower()
        storage = _declared_storage(image, banner[1]) or _PICO_STORAGE[kind]
        return cls(path, kind, banner[2].decode(), image, storage)


def _flash_image(uf2: bytes) -> bytes:
    if not uf2.startswith(struct.pack("<2I", *_MAGIC[:2])):
        raise ValueError("is not a UF2 file")
    if len(uf2) % _BLOCK.size:
        raise ValueError("is cut short")
    image = bytearray()
    families = set()
    numbers = set()
    expected = 0
    for block in _BLOCK.iter_unpack(uf2):
        first, second, flags, address, size, number, count, family, data, last = block
        if (first, second, last) != _MAGIC or size > len(data):
            raise ValueError("is damaged")
        if flags & _HAS_FAMILY and family != _RP2040:
            families.add(family)
            continue
        numbers.add(number)
        expected = count
        offset = address - FLASH_BASE
        if flags & _NOT_FLASH:
            continue
        if not 0 <= offset <= _FLASH_SIZE - size:
            raise ValueError("does not load into an RP2040's flash")
        image.extend(b"\xff" * (offset - len(image)))
        image[offset : offset + size] = data[:size]
    if not numbers:
        is_rp2350 = any(family in _RP2350 for family in families)
        raise ValueError("is for the RP2350 (Pico 2)" if is_rp2350 else "is not for the RP2040")
    if len(numbers) < expected:
        raise ValueError(f"is cut short ({len(numbers)} of {expected} blocks)")
    return bytes(image)


def _declared_storage(image: bytes, name: bytes) -> slice | None:
    """The block device that the image declares under the firmware's name."""
    header = _INFO_HEADER.search(image, 0, 1024)
    if not header:
        return None
    start, end = (address - FLASH_BASE for address in struct.unpack("<2I", header[1]))
    for (address,) in struct.iter_unpack("<I", image[start:end][: (end - start) & ~3]):
        offset = address - FLASH_BASE
        if not 0 <= offset <= len(image) - 16:
            continue
        kind, _, label, base, size = struct.unpack_from("<2H3I", image, offset)
        if kind == _INFO_BLOCK_DEVICE and image.startswith(name + b"\0", label - FLASH_BASE):
            base %= FLASH_BASE  # MicroPython gives an address, CircuitPython an offset.
            return slice(base, base + size) if base + size <= _FLASH_SIZE else None
    return None

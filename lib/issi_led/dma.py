"""An I2C bus on which a chip's show() returns while the DMA is still sending the frame."""

import sys

from micropython import const

from . import VIPER_FAILS

try:
    import machine
except ImportError:
    raise ImportError("dma.I2C needs MicroPython's machine module: use busio.I2C here")

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any


class _NoQueue:
    """Stands in where there is no usable DMA."""

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        pass

    def check(self) -> None:
        pass


class I2C:
    """Has the methods of machine.I2C. Each waits for the frame under way, then runs as usual."""

    def __init__(self, id: int, *, sda: "Any", scl: "Any", freq: int = 400_000) -> None:
        queue: Any = None
        # Before 1.27, a soft reset frees the heap and leaves the DMA reading it.
        if sys.platform == "rp2" and sys.implementation.version >= (1, 27):
            try:
                from ._dma_viper import claim
            except VIPER_FAILS:
                pass
            else:
                queue = claim(id, sda, scl, freq)
        self._plain = machine.I2C(id, sda=sda, scl=scl, freq=freq)
        self._queue: Any = queue or _NoQueue()
        if not queue:
            self.writeto = self._plain.writeto  # type: ignore[method-assign]

    @property
    def dma(self) -> bool:
        """Whether frames go by DMA. If not, this is a plain bus."""
        return type(self._queue) is not _NoQueue

    @property
    def busy(self) -> bool:
        """Whether a frame is still going out."""
        return self.dma and self._queue.poll()

    def wait(self) -> None:
        """Wait for the frame under way, and raise the OSError of one that failed."""
        with self._queue:
            self._queue.check()

    @staticmethod
    def _twin(*args: "Any") -> "Any":
        """Make the registers of a chip on this bus. The driver has loaded `_viper` already."""
        _, _, i2c, _, runs, _ = args
        if not i2c.dma:
            from ._viper import Twin

            return Twin(*args)
        if runs[-1][3]:  # the length of its latch
            from ._queued_viper import Queued

            return Queued(i2c._queue, 1, *args)
        from ._queued_unlatched import QueuedUnlatched

        return QueuedUnlatched(i2c._queue, 2, *args)

    # Spelt out, because passing on *args would allocate.

    def scan(self) -> "list[int]":
        with self._queue:
            return self._plain.scan()

    def writeto(self, addr: int, buf: "Any", stop: bool = True) -> int:
        with self._queue:
            return self._plain.writeto(addr, buf, stop)

    def writevto(self, addr: int, vector: "Sequence[Any]", stop: bool = True) -> int:
        with self._queue:
            return self._plain.writevto(addr, vector, stop)

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        with self._queue:
            return self._plain.readfrom(addr, nbytes, stop)

    def readfrom_into(self, addr: int, buf: "Any", stop: bool = True) -> None:
        with self._queue:
            self._plain.readfrom_into(addr, buf, stop)

    def writeto_mem(self, addr: int, memaddr: int, buf: "Any", *, addrsize: int = 8) -> None:
        with self._queue:
            self._plain.writeto_mem(addr, memaddr, buf, addrsize=addrsize)

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, *, addrsize: int = 8) -> bytes:
        with self._queue:
            return self._plain.readfrom_mem(addr, memaddr, nbytes, addrsize=addrsize)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: "Any", *, addrsize: int = 8) -> None:
        with self._queue:
            self._plain.readfrom_mem_into(addr, memaddr, buf, addrsize=addrsize)

    def __repr__(self) -> str:
        return repr(self._plain)

    def __getattr__(self, name: str) -> "Any":
        """What only some ports and versions have, such as init() and deinit()."""
        found = getattr(self._plain, name)
        with self._queue:
            return found

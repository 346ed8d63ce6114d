"""A Pico image in the emulator."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from issi_sim import Bench
from issi_tools.catalogue.boards import wiring_file
from issi_tools.emulator import EmulatorError, Pico
from issi_tools.emulator import Firmware as Image
from issi_tools.targets.errors import TargetError
from issi_tools.targets.firmware import Firmware
from issi_tools.targets.modules import ON_BOARD, Source, standard_modules
from issi_tools.targets.repl import ReplTarget, Transport

# Modules are compiled before the image boots, so its `sys` is foretold here and checked later.
_EXPECTED = {
    "micropython": ("rp2", "Raspberry Pi Pico with RP2040", 6 | 3 << 8 | 4 << 10),
    "circuitpython": ("RP2040", "Raspberry Pi Pico with rp2040", 6 | 3 << 8),
}
_MPY_FORMAT = 0x3FFF


class EmulatorTarget(ReplTarget):
    """Boots on first use, with every module that it has by then in its flash."""

    kind = "emulator"
    connect_seconds = 60.0
    grace_seconds = 3.0
    _port_failure = "was reset"

    def __init__(self, image: Path, bench: Bench | None = None) -> None:
        super().__init__()
        self._image = Image.load(image)
        self._pico: Pico | None = None
        self._bench = bench or Bench()
        version = tuple(int(part) for part in self._image.version.partition("-")[0].split("."))
        self.firmware = Firmware(self._image.kind, version, *_EXPECTED[self._image.kind])
        self._check_supported(self.firmware)
        self.compiled = self._server.compiler is not None
        modules = standard_modules(self.firmware.name)
        wiring = wiring_file("pico", self.firmware.name)
        modules.update(issi_link=ON_BOARD / "issi_link.py", wiring=wiring)
        for name, source in modules.items():
            self.add_module(name, source)

    @property
    def place(self) -> str:
        return "the emulated Pico"

    @property
    def emulator(self) -> Pico:
        """The running Pico."""
        return self._pico or self._boot()

    @property
    def bench(self) -> Bench:
        """The Bench on the Pico's buses and pins. It can be swapped at any time."""
        return self._bench

    @bench.setter
    def bench(self, bench: Bench) -> None:
        self._bench = bench
        if self._pico:
            self._pico.bench = bench

    def add_module(self, name: str, source: Source, origin: Path | None = None) -> None:
        if self._pico:
            super().add_module(name, source, origin)
        else:
            self.modules.add(name, source, origin)

    def soft_reset(self) -> None:
        if not self._pico:
            return
        if not self.lost:
            with contextlib.suppress(TargetError):
                return super().soft_reset()
        self.hard_reset()

    def hard_reset(self) -> None:
        """Unlike MicroPython's soft reset, this lets go of the pins too."""
        with self._console():
            self.emulator.reset()
        self._enter_raw_repl(soft_reset=False)
        self._server.target_was_reset()

    def close(self) -> None:
        if self._pico:
            self._pico.close()
        self.lost = f"{self.place} is closed"

    def _boot(self) -> Pico:
        built = (self.modules.build(path, self._server.compiler) for path in self.modules)
        files = {f"lib/{name}": data for name, data in built}
        files["sd/placeholder.txt"] = b""  # CircuitPython mounts later modules over this folder
        self._pico = pico = Pico(self._image, files, self._bench)
        self.transport = Transport.over(pico.console)
        self._enter_raw_repl(soft_reset=False)
        expected, self.firmware = self.firmware, self._identify()
        if self.compiled and (expected.mpy ^ self.firmware.mpy) & _MPY_FORMAT:
            # The image takes another .mpy format than was foretold: choose a compiler anew.
            pico.close()
            del self._server.compiler
            self.compiled = self._server.compiler is not None
            return self._boot()
        return pico

    @contextlib.contextmanager
    def _console(self) -> Iterator[None]:
        try:
            with super()._console():
                yield
        except EmulatorError as error:
            raise self._lose(f"crashed: {error}") from error

    def _prepare(self) -> None:
        if not self._pico:
            self._boot()
        super()._prepare()

    def _submit(self, source: bytes) -> None:
        # Raw paste would only add round trips: the emulated USB port never drops a byte.
        with self._console():
            self.transport.read_until(1, b">")
            self.transport.serial.write(source + b"\x04")
            self.transport.read_until(1, b"OK")

    def _receive(self, seconds: float) -> bytes:
        console = self.emulator.console
        return console.read(console.in_waiting)  # in_waiting runs the Pico for a moment

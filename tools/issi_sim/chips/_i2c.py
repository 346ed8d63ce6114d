"""The bus side that the I2C chips share: a register file behind an address pointer."""

from issi_sim.chips._model import Model

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from issi_sim.clock import Clock
    from issi_sim.pins import Net

    # First register, last register, kind, name. Page 1 of a paged chip starts at 0x100.
    Span = tuple[int, int, int, str]

STAGED = 1  # stored, and shown only after an update
LIVE = 2  # acts as soon as it is written
COMMAND = 3  # write-only; the write is the action
STATUS = 4  # read-only


def check_resistor(r_ext: float) -> float:
    if not r_ext > 0:
        raise ValueError("r_ext must be a resistance in ohms, not %r" % (r_ext,))
    return r_ext


class I2CModel(Model):
    """A chip on the bus. A subclass gives its register map and what each register does."""

    _PAGES = 1
    _SSD = 0x00  # the register whose bit 0 ends software shutdown

    def __init__(
        self,
        clock: "Clock",
        address: "int | None" = None,
        *,
        sdb: "Net | None" = None,
        **options: "Any",
    ) -> None:
        if address is None:
            address = self.ADDRESSES[0]
        if address not in self.ADDRESSES:
            legal = ", ".join("0x%02X" % each for each in self.ADDRESSES)
            given = "0x%02X" % address if isinstance(address, int) else repr(address)
            raise ValueError("%s answers at %s, not at %s" % (self.name, legal, given))
        self.address = address
        self._sdb_high = sdb is None or bool(sdb.level)
        self._kinds = bytearray(256 * self._PAGES)
        self._pointer = 0
        self._complaint: "str | None" = None
        super().__init__(clock, **options)
        if sdb is not None:
            sdb.listen(self._sdb_moved)

    @property
    def running(self) -> bool:
        return self._sdb_high and bool(self._registers[self._SSD] & 1)

    def register(self, address: int, page: "int | None" = None) -> int:
        """What a register holds, latched or not. `page` defaults to the one now selected."""
        base = self._base if page is None else page << 8
        if not (0 <= address <= 0xFF and 0 <= base < len(self._kinds)):
            raise ValueError("%s has no register %r on page %r" % (self.name, address, page))
        self._catch_up()
        return self._peek(base + address)

    def check_clock(self, hz: int) -> None:
        if hz > self.MAX_HZ:
            self._violate("SCL at %d Hz is too fast: the limit is %d Hz" % (hz, self.MAX_HZ))

    def write(self, data: bytes) -> None:
        """Take one write transaction: a register address, then any number of bytes."""
        if not data:
            return
        self._catch_up()
        self._pointer = data[0]
        step = self._pointer_step(len(data) - 1)
        for index in range(1, len(data)):
            register = self._next_register("write to", step)
            key = self._base + register
            kind = self._kinds[key]
            if kind == STAGED:
                self._registers[key] = data[index]
            elif kind == LIVE:
                old = self._registers[key]
                if old != data[index]:
                    self._registers[key] = data[index]
                    self._changed(key, old)
            elif kind == COMMAND:
                self._command(key, data[index])
            elif kind == STATUS:
                self._status_written(register)
            else:
                self._undocumented("write to", register)
        self._judge()

    def read(self, count: int) -> bytes:
        """Answer one read transaction, from the register that the last write pointed at."""
        data = bytearray(count)
        if not self.READABLE:
            self._violate("the chip is write-only, and a read can hang the bus")
            return b"\xff" * count
        self._catch_up()
        for index in range(count):
            register = self._next_register("read of", 1)
            key = self._base + register
            if not self._kinds[key]:
                self._undocumented("read of", register)
            elif self._write_only(key):
                self._violate("read of register %02Xh, which is write-only" % register)
            else:
                data[index] = self._peek(key)
        return bytes(data)

    def describe(self, data: bytes) -> str:
        """Name the registers that a write would reach from the chip's present page."""
        if not data:
            return "probe"
        runs: "list[list[str]]" = []
        spans = self._map()
        for register in range(data[0], data[0] + max(1, len(data) - 1)):
            key = self._base + register
            name, pin = "undocumented", "%02Xh" % register
            for first, last, _, label in spans:
                if first <= key <= last and register <= 0xFF:
                    name, pin = label, self._pin_at(key)
                    break
            if runs and runs[-1][0] == name:
                runs[-1][2] = pin
            else:
                runs.append([name, pin, pin])
        return ", ".join(
            ("%s %s" % (name, first if first == last else first + ".." + last)).strip()
            for name, first, last in runs
        )

    def _next_register(self, access: str, step: int) -> int:
        """The register for the next byte. Past FFh is a breach; eight bits most likely wrap."""
        register = self._pointer
        if register > 0xFF:
            self._undocumented(access, register)
            register = 0
        self._pointer = register + step
        return register

    def _title(self) -> str:
        return "%s at 0x%02X" % (self.name, self.address)

    def _power_on(self) -> None:
        if not self._kinds[self._SSD]:
            for first, last, kind, _ in self._map():
                for key in range(first, last + 1):
                    self._kinds[key] = kind
        self._registers = bytearray(len(self._kinds))
        self._latched = bytes(self._registers)
        self._base = 0

    def _reset(self) -> None:
        self._power_on()
        self._relight()

    def _latch(self, currents: bool) -> None:
        self._latched = bytes(self._registers)
        self.latches += 1
        self._relight(currents=currents)

    def _randomise(self, dice: "Any") -> None:
        """Fill the staged registers twice over, so that they differ from what is latched."""
        for _ in range(2):
            self._latched = bytes(self._registers)
            for key, kind in enumerate(self._kinds):
                if kind == STAGED:
                    self._registers[key] = dice.below(256)

    def _expect(self, register: int, value: int, wanted: int = 0) -> bool:
        """Whether a command acts. Any value but the documented one is a breach.

        Where that is 00h the write itself is most likely the command: QMK's driver updates the
        IS31FL3236A with 01h. Any other value is a key, and a wrong key does nothing.
        """
        if value != wanted:
            self._violate("register %02Xh takes only %02Xh, not %02Xh" % (register, wanted, value))
        return value == wanted or not wanted

    def _sdb_moved(self, level: int) -> None:
        self._catch_up()
        self._sdb_high = bool(level)
        self._changed(self._SSD, self._registers[self._SSD])
        self._judge()

    def _judge(self) -> None:
        # A dark chip may pass through any setting. A fault is named once, so that the writes
        # which mend it are not blamed too.
        complaint = self._illegal_setting() if self.crest_ma else None
        known, self._complaint = self._complaint, complaint
        if complaint and complaint != known:
            self._violate(complaint)

    def _undocumented(self, access: str, register: int) -> None:
        self._violate("%s undocumented register %02Xh" % (access, register))

    def _status_written(self, register: int) -> None:
        self._violate("write to register %02Xh, which is read-only" % register)

    def _write_only(self, key: int) -> bool:
        return self._kinds[key] == COMMAND

    def _peek(self, key: int) -> int:
        return self._registers[key]

    def _pointer_step(self, count: int) -> int:
        """How far the pointer moves after each of `count` data bytes."""
        return 1

    def _illegal_setting(self) -> "str | None":
        return None

    def _map(self) -> "Sequence[Span]":
        raise NotImplementedError

    def _pin_at(self, key: int) -> str:
        """The output that a register belongs to; empty if it serves the whole chip."""
        raise NotImplementedError

    def _changed(self, key: int, old: int) -> None:
        raise NotImplementedError

    def _command(self, key: int, value: int) -> None:
        raise NotImplementedError

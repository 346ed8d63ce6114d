"""Four questions that the datasheets leave open, for anyone who has the chips.

Set the addresses below, run the script, watch the LEDs it names and report what you saw with
what it printed. It writes raw bytes, keeps the light dim, and leaves each chip shut down.
It needs no driver and no keyboard. hardware_report.py runs these four among its own checks.
"""

import time

import wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Use None for a chip that you lack: whatever else answers at its address would be written to.
ADDRESS_3766 = 0x60
ADDRESS_3240 = 0x34
ADDRESS_3196A = 0x64
SECONDS_TO_LOOK = 4

PAGE_0 = "FF C5; FE 00"
PAGE_1 = "FF C5; FE 01"
DARK_3766 = PAGE_1 + "; 60 B0 00"
DARK_3240 = "6E 00; 00 00"


class Chip:
    """Raw bytes to one address, on a machine.I2C or a busio.I2C."""

    def __init__(self, i2c: "Any", address: int) -> None:
        self.i2c = i2c
        self.address = address

    def transfer(self, data: bytes, count: int = 0) -> bytearray:
        """Write `data`, and then read `count` bytes."""
        i2c, reply = self.i2c, bytearray(count)
        if hasattr(i2c, "try_lock"):
            if not i2c.try_lock():
                raise RuntimeError("the I2C bus is locked: reset the board")
            try:
                if count:
                    i2c.writeto_then_readfrom(self.address, data, reply)
                else:
                    i2c.writeto(self.address, data)
            finally:
                i2c.unlock()
            return reply
        try:  # readfrom_mem would not notice a register that is refused
            if i2c.writeto(self.address, data, not count) != len(data):
                raise OSError(5, "a byte was not acknowledged")
            if count:
                i2c.readfrom_into(self.address, reply)
        except ValueError:  # Alif's port makes a repeated start only inside this call
            i2c.readfrom_mem_into(self.address, data[0], reply)
        return reply

    def send(self, transactions: str) -> None:
        for transaction in transactions.split(";"):
            self.transfer(bytes([int(byte, 16) for byte in transaction.split()]))
        time.sleep(0.01)  # long enough for a reset

    def read(self, register: int) -> int:
        return self.transfer(bytes([register]), 1)[0]

    def look(self, question: str) -> "bool | None":
        print("  LOOK:", question)
        time.sleep(SECONDS_TO_LOOK)
        return None


def light_3766(chip: Chip) -> None:
    """Light SW1/CS1 dimly. Everything else is cleared by hand, as the reset is itself in doubt."""
    chip.send(PAGE_1 + "; 60 B0 00 11 00 00 00; 49 FF" + " 00" * 17)
    for page, columns in ((PAGE_1, 4), (PAGE_0, 14)):
        chip.send(page)
        chip.send(";".join("%02X" % (1 + 18 * cs) + " 00" * 9 for cs in range(columns)))
    chip.send("01 10; " + PAGE_1 + "; 60 B1; FD 00; 61 80")


def mode_bits_3766(chip: Chip) -> "list[bool | None]":
    """Whether the LED lights at all, and whether it glows with 60h at B7h and at BFh."""
    light_3766(chip)
    seen = [chip.look("Dim the room. Is SW1/CS1 lit? This is the LED to watch.")]
    # Only a 12-bit mode shows the low four bits.
    chip.send(PAGE_0 + "; 01 00 00 0F; " + PAGE_1)
    for config in (0xB7, 0xBF):
        chip.send("60 %02X; FD 00" % config)
        question = "60h = %02Xh, reads %02Xh. Does it glow faintly?" % (config, chip.read(0x60))
        seen.append(chip.look(question))
        chip.send("60 B0")
        time.sleep(1)
    chip.send("61 00; " + PAGE_0 + "; 03 00; " + PAGE_1 + "; 60 B1; FD 00")
    return seen


def reset_key_3766(chip: Chip) -> "list[int]":
    """The current register, which was 01h, after a reset while running and while shut down."""
    currents = []
    for config in ("B1", "B0"):
        chip.send(PAGE_1 + "; 60 %s 01; DF AE" % config)
        chip.send(PAGE_1)
        currents.append(chip.read(0x61))
    return currents


def reset_3240(chip: Chip) -> "list[int]":
    """The same two readings."""
    currents = []
    for control in ("01", "00"):
        chip.send("6E 01; 00 %s; 7F 00" % control)
        currents.append(chip.read(0x6E))
    return currents


def burst_3196a(chip: Chip) -> "list[bool | None]":
    """Whether two LEDs light from a write each, and whether they do from one write."""
    chip.send("FF 00")
    chip.send("04 30; 00 01; 07 40; 08 40; 10 00")
    seen = [chip.look("Are OUT1 and OUT2 both lit? These are the LEDs to watch.")]
    chip.send("07 00; 08 00; 10 00")
    time.sleep(1)
    chip.send("07 40 40; 10 00")
    return seen + [chip.look("Two bytes went in one write. Are OUT1 and OUT2 both lit?")]


def sdb_setter() -> "Any":
    """A function that sets the level of SDB, or None if the wiring file has no such pin."""
    if wiring.SDB is None:
        return None
    if hasattr(wiring.SDB, "on"):
        return lambda level: wiring.SDB.init(wiring.SDB.OUT, value=level)
    import digitalio

    return digitalio.DigitalInOut(wiring.SDB).switch_to_output


def print_resets(currents: "list[int]") -> None:
    for state, current in zip(("running", "shut down"), currents):
        verdict = "ignored" if current else "obeyed"
        print(
            "  %s: the reset was %s (the current register reads %02Xh)" % (state, verdict, current)
        )


def check_3766(chip: Chip) -> None:
    print("1. IS31FL3766: is the PWM mode in D2:D1 of 60h, or in D3:D2?")
    mode_bits_3766(chip)
    print("  A glow both times means D2:D1, as the datasheet says. Only the second means D3:D2.")
    print("2. IS31FL3766: does AEh in DFh reset the chip?")
    print_resets(reset_key_3766(chip))


def check_3240(chip: Chip) -> None:
    print("3. IS32FL3240: does it reset while shut down?")
    print_resets(reset_3240(chip))


def check_3196a(chip: Chip) -> None:
    print("4. IS31FL3196A: does the register address advance within one write?")
    burst_3196a(chip)
    print("  Both lit means yes; one or none means no.")


if __name__ != "hardware_checks":  # unless it is imported
    bus = wiring.i2c(100_000)
    set_sdb = sdb_setter()  # kept, so that the pin stays high
    if set_sdb:
        set_sdb(True)
    time.sleep(0.01)
    for name, address, shut_down, check in (
        ("IS31FL3766", ADDRESS_3766, DARK_3766, check_3766),
        ("IS32FL3240", ADDRESS_3240, DARK_3240, check_3240),
        ("IS31FL3196A", ADDRESS_3196A, "00 00", check_3196a),
    ):
        if address is None:
            continue
        wired = Chip(bus, address)
        try:
            wired.send(shut_down)
        except OSError:
            print("%s: no answer at 0x%02X, so its checks are left out." % (name, address))
            continue
        try:
            check(wired)
        finally:
            wired.send(shut_down)

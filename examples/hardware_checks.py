"""Four questions that the datasheets leave open, for anyone who has the chips.

Set the addresses below, run the script, watch the LEDs it names and report what you saw with
what it printed. It writes raw bytes, keeps the light dim, and leaves each chip shut down.
"""

import time

import wiring

# Use None for a chip that you lack: whatever else answers at its address would be written to.
ADDRESS_3766 = 0x60
ADDRESS_3240 = 0x34
ADDRESS_3196A = 0x64
SECONDS_TO_LOOK = 4

PAGE_0 = "FF C5; FE 00"
PAGE_1 = "FF C5; FE 01"

i2c = wiring.i2c(100_000)
BUSIO = hasattr(i2c, "try_lock")


def send(address: int, transactions: str) -> None:
    for transaction in transactions.split(";"):
        i2c.writeto(address, bytes([int(byte, 16) for byte in transaction.split()]))
    time.sleep(0.01)  # long enough for a reset


def read(address: int, register: int) -> int:
    value = bytearray(1)
    if BUSIO:
        i2c.writeto_then_readfrom(address, bytes([register]), value)
    else:
        i2c.readfrom_mem_into(address, register, value)
    return value[0]


def look(question: str) -> None:
    print("  LOOK:", question)
    time.sleep(SECONDS_TO_LOOK)


def report_reset(state: str, current: int) -> None:
    verdict = "ignored" if current else "obeyed"
    print("  %s: the reset was %s (the current register reads %02Xh)" % (state, verdict, current))


def mode_bits_3766(address: int) -> None:
    print("1. IS31FL3766: is the PWM mode in D2:D1 of 60h, or in D3:D2? Dim the room.")
    # Clear everything by hand, as the reset is itself in doubt.
    send(address, PAGE_1 + "; 60 B0 00 11 00 00 00; 49 FF" + " 00" * 17)
    for page, columns in ((PAGE_1, 4), (PAGE_0, 14)):
        send(address, page)
        send(address, ";".join("%02X" % (1 + 18 * cs) + " 00" * 9 for cs in range(columns)))
    send(address, "01 10; " + PAGE_1 + "; 60 B1; FD 00; 61 80")
    look("SW1/CS1 is lit. This is the LED to watch.")
    # Only a 12-bit mode shows the low four bits.
    send(address, PAGE_0 + "; 01 00 00 0F; " + PAGE_1)
    for config in (0xB7, 0xBF):
        send(address, "60 %02X; FD 00" % config)
        look("60h = %02Xh, reads %02Xh. Does it glow faintly?" % (config, read(address, 0x60)))
        send(address, "60 B0")
        time.sleep(1)
    print("  A glow both times means D2:D1, as the datasheet says. Only the second means D3:D2.")
    send(address, "61 00; " + PAGE_0 + "; 03 00; " + PAGE_1 + "; 60 B1; FD 00")


def reset_key_3766(address: int) -> None:
    print("2. IS31FL3766: does AEh in DFh reset the chip?")
    for state, config in (("running", "B1"), ("shut down", "B0")):
        send(address, "60 %s 01; DF AE" % config)
        send(address, PAGE_1)
        report_reset(state, read(address, 0x61))


def reset_3240(address: int) -> None:
    print("3. IS32FL3240: does it reset while shut down?")
    for state, control in (("running", "01"), ("shut down", "00")):
        send(address, "6E 01; 00 %s; 7F 00" % control)
        report_reset(state, read(address, 0x6E))


def burst_3196a(address: int) -> None:
    print("4. IS31FL3196A: does the register address advance within one write?")
    send(address, "FF 00")
    send(address, "04 30; 00 01; 07 40; 08 40; 10 00")
    look("OUT1 and OUT2 are lit. These are the LEDs to watch.")
    send(address, "07 00; 08 00; 10 00")
    time.sleep(1)
    send(address, "07 40 40; 10 00")
    look("two bytes went in one write. Both lit means yes; one or none means no.")


def raise_sdb() -> object:
    if wiring.SDB is None:
        return None
    if BUSIO:
        import digitalio

        pin = digitalio.DigitalInOut(wiring.SDB)
        pin.switch_to_output(True)
        return pin
    wiring.SDB.init(wiring.SDB.OUT, value=1)
    return wiring.SDB


sdb = raise_sdb()  # kept, so that the pin stays high
time.sleep(0.01)
if BUSIO and not i2c.try_lock():
    raise RuntimeError("the I2C bus is locked: reset the board")
for name, address, shut_down, checks in (
    ("IS31FL3766", ADDRESS_3766, PAGE_1 + "; 60 B0 00", (mode_bits_3766, reset_key_3766)),
    ("IS32FL3240", ADDRESS_3240, "6E 00; 00 00", (reset_3240,)),
    ("IS31FL3196A", ADDRESS_3196A, "00 00", (burst_3196a,)),
):
    if address is None:
        continue
    try:
        send(address, shut_down)
    except OSError:
        print("%s: no answer at 0x%02X, so its checks are left out." % (name, address))
        continue
    try:
        for check in checks:
            check(address)
    finally:
        send(address, shut_down)
if BUSIO:
    i2c.unlock()

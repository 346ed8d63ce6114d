"""Checks of a chip that is wired to the board as its wiring.py says. The LEDs stay dim.

    pytest tests_host/hardware --target /dev/ttyACM0 --chip IS31FL3766@0x60

Register numbers and values are the datasheets'.
"""

import pytest

TOP_CLOCK = {
    "IS31FL3196A": 400_000,
    "IS31FL3199": 400_000,
    "IS31FL3235A": 400_000,
    "IS31FL3236": 400_000,
    "IS31FL3236A": 400_000,
    "IS31FL3731": 400_000,
    "IS31FL3733": 1_000_000,
    "IS31FL3733B": 1_000_000,
    "IS31FL3741": 1_000_000,
    "IS31FL3741A": 1_000_000,
    "IS31FL3766": 1_000_000,
    "IS32FL3240": 1_000_000,
}
LIMIT_MA = 20
# A low resistor is assumed, as on the kits, so that the limit errs on the safe side.
R_EXT = {
    "IS31FL3731": 10_000,
    "IS31FL3733": 10_000,
    "IS31FL3733B": 10_000,
    "IS31FL3741": 2200,
    "IS31FL3741A": 2200,
}


def wired(*names):
    return pytest.mark.needs("chip", one_of=names)


class Rig:
    """The board's bus at the chip's top clock, with a driver and raw access."""

    def __init__(self, name, address):
        import wiring

        self.name, self.address, self.sdb = name, address, wiring.SDB
        self.i2c = wiring.i2c(TOP_CLOCK[name])
        self.leds = None

    def driver(self, **options):
        chip = getattr(__import__("issi_led." + self.name.lower(), None, None, ["_"]), self.name)
        if self.name in R_EXT:
            options["r_ext"] = R_EXT[self.name]
        self.leds = chip(self.i2c, self.address, sdb=self.sdb, limit_ma=LIMIT_MA, **options)
        return self.leds

    def write(self, *data):
        if not hasattr(self.i2c, "try_lock"):
            assert self.i2c.writeto(self.address, bytes(data)) == len(data)
            return
        assert self.i2c.try_lock()
        try:
            self.i2c.writeto(self.address, bytes(data))
        finally:
            self.i2c.unlock()

    def read(self, register, count=1):
        if not hasattr(self.i2c, "try_lock"):
            return list(self.i2c.readfrom_mem(self.address, register, count))
        data = bytearray(count)
        assert self.i2c.try_lock()
        try:
            self.i2c.writeto_then_readfrom(self.address, bytes([register]), data)
        finally:
            self.i2c.unlock()
        return list(data)

    def page(self, number):
        """The driver does not know of this, so it must `restore()` afterwards."""
        if self.name == "IS31FL3766":
            self.write(0xFF, 0xC5)
            self.write(0xFE, number)
            return
        if self.name != "IS31FL3731":
            self.write(0xFE, 0xC5)
        self.write(0xFD, number)


class Counted:
    """A bus that counts the bytes written through it, and those that were acknowledged."""

    def __init__(self, i2c):
        self._i2c = i2c
        self.written = self.acknowledged = 0

    def __getattr__(self, name):
        return getattr(self._i2c, name)

    def writeto(self, address, data, *args, **options):
        count = len(data[options.get("start", 0) : options.get("end", len(data))])
        self.written += count
        # machine.I2C returns the number of ACKs; busio.I2C raises unless it got them all.
        acks = self._i2c.writeto(address, data, *args, **options)
        self.acknowledged += count if acks is None else acks
        return acks


@pytest.fixture
def rig(name, address):
    rig = Rig(name, address)
    yield rig
    if rig.leds is not None:
        rig.leds.restore()
        rig.leds.deinit()


@wired(*TOP_CLOCK)
def test_every_byte_is_acknowledged_at_the_top_clock(rig):
    bus = rig.i2c = Counted(rig.i2c)
    leds = rig.driver()
    before = bus.written
    for frame in range(20):
        leds.fill(frame % 3)  # so that it differs from both frames of an IS31FL3731
        leds[frame % len(leds)] = 8
        leds.show()
    assert bus.written - before > 20 * len(leds) // 2
    assert bus.acknowledged == bus.written


@wired("IS31FL3766")
def test_3766_reads_back_the_frame_on_both_pages(rig):
    leds = rig.driver()
    leds[0] = 0x11  # CS1, SW1
    leds[18] = 0x12  # CS1, SW2
    leds[4 * 18 + 12] = 0x13  # CS13, SW5
    leds[5 * 18 + 17] = 0x14  # CS18, SW6
    leds.show()
    rig.page(0)
    assert rig.read(0x01, 9) == [0x11, 0x12, 0, 0, 0, 0, 0, 0, 0]
    assert rig.read(0xDF) == [0x13]
    rig.page(1)
    assert rig.read(0x3D, 3) == [0, 0x14, 0]


@wired("IS31FL3766")
def test_3766_reads_back_its_settings(rig):
    leds = rig.driver(scales=(1, 0))
    leds[0] = 1
    leds.show()
    rig.page(1)
    assert rig.read(0x60)[0] & 1 == 1  # running
    assert rig.read(0x62) == [0x11]  # the recommended de-ghost voltages
    assert [code > 0 for code in rig.read(0x49, 18)] == [True, False] * 9


@wired("IS32FL3240")
def test_3240_reads_back_the_frame(rig):
    leds = rig.driver(frame_bits=16)
    leds[0] = 0x0234  # OUT1
    leds[5] = 0x0156  # OUT6, after the first gap in the map
    leds[29] = 0x0078  # OUT30
    leds.show()
    assert rig.read(0x03, 4) == [0x34, 0x02, 0, 0]
    assert rig.read(0x0F, 2) == [0x56, 0x01]
    assert rig.read(0x45, 2) == [0x78, 0]


@wired("IS32FL3240")
def test_3240_reads_back_its_settings(rig):
    leds = rig.driver(pwm_bits=16, frequency=244, scales=(1, 0))
    leds[0] = 1
    leds.show()
    assert rig.read(0x00) == [0x07]  # 16 MHz, 16 bits, running
    assert [code > 0 for code in rig.read(0x4B, 5)] == [True, False, True, False, True]


@wired("IS31FL3731")
def test_3731_reads_back_the_frame_on_show(rig):
    leds = rig.driver()
    for level in (0x11, 0x21):
        leds[0], leds[17], leds[143] = level, level + 1, level + 2  # C1-1, C2-2 and C9-16
        leds.show()
        rig.page(0x0B)
        assert rig.read(0x0A) == [1]  # running
        rig.write(0x0A, 0)  # frames can be read only in shutdown
        rig.page(rig.read(0x01)[0])
        assert rig.read(0x24, 2) + rig.read(0x35) == [level, 0, level + 1]
        assert rig.read(0xB3) == [level + 2]
        assert rig.read(0x00, 0x24) == [0xFF] * 18 + [0] * 18  # all on, and none blinking
        leds.restore()


@wired("IS31FL3741", "IS31FL3741A")
def test_3741_reads_back_the_frame_on_both_pages(rig):
    leds = rig.driver()
    leds[0] = 0x11  # SW1, CS1
    leds[224] = 0x12  # SW6, CS30
    leds[234] = 0x13  # SW7, CS1
    leds[30] = 0x14  # SW1, CS31
    leds[350] = 0x15  # SW9, CS39
    leds.show()
    rig.page(0)
    assert rig.read(0x00, 2) + rig.read(0xB3) == [0x11, 0, 0x12]
    rig.page(1)
    assert rig.read(0x00) + rig.read(0x5A) + rig.read(0xAA) == [0x13, 0x14, 0x15]


@wired("IS31FL3741", "IS31FL3741A")
def test_3741_reads_back_its_settings(rig):
    rig.driver(rows=8, deghost=32000)
    rig.page(4)
    assert rig.read(0x00) + rig.read(0x02) == [0x11, 0x77]  # eight rows, running
    assert rig.read(0xFC) == [2 * rig.address]


@wired("IS31FL3733", "IS31FL3733B")
def test_3733_locks_its_page_register_after_one_write(rig):
    """Its levels and settings cannot be read, but the lock can."""
    rig.driver()
    rig.write(0xFE, 0xC5)
    assert rig.read(0xFE) == [0xC5]
    rig.write(0xFD, 1)
    assert rig.read(0xFE) == [0]

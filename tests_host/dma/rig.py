"""A `dma.I2C` that queues frames: by real DMA on a Pico, and through a stand-in elsewhere."""

import sys

PINS = ((4, 5), (2, 3))
NACKS = ("address_nack", "data_nack")


def queued_bus(number=0, hz=400_000):
    from issi_led import dma

    sda, scl = PINS[number]
    i2c = dma.I2C(number, sda=sda, scl=scl, freq=hz)
    if sys.platform != "rp2":
        del i2c.writeto
        i2c._queue = _stand_in(i2c._plain)
        i2c._queue.settings = number, sda, scl, hz
    assert i2c.dma
    return i2c


def _stand_in(bus):
    """In place of the hardware, the slowest wire: a write goes out only when it is looked for."""
    from issi_led._dma_viper import Queue

    class SlowQueue(Queue):
        def __init__(self):
            self.owner = self.failed = None
            self.guests = 0
            self.writes = []

        def start(self, chip):
            if self.poll():
                return False
            count, chip.filled = chip.filled, 0
            if count and not chip.errno:
                self.owner = chip
                data = []
                for word in chip.words[:count]:
                    data.append(word & 0xFF)
                    if word >> 8:
                        assert word >> 8 == 2, "only the STOP bit, bit 9, may be set"
                        self.writes.append(bytes(data))
                        data = []
                assert not data, "the last word has no STOP"
            return True

        def poll(self):
            chip = self.owner
            if self.writes:
                data = self.writes.pop(0)
                try:
                    if bus.writeto(chip.address, data) == len(data):
                        return True
                    chip.errno = 5
                except OSError as error:
                    chip.errno = error.errno
                self.failed, self.writes = chip, []
            self.owner = None
            return False

    return SlowQueue()


def raises_oserror(*actions):
    """Run the actions up to the first that raises OSError, and say whether one did."""
    try:
        for action in actions:
            action()
    except OSError:
        return True
    return False


def settle(rig):
    """Show the frame, wait for it, and check the light."""
    rig.leds.show()
    for chip in rig.chips:
        chip.i2c.wait()
    rig.check()

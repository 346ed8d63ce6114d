"""Do frames arrive by DMA, and does the bus recover when one is not acknowledged?"""

import wiring

from .light import Light
from .report import Skip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .rig import Rig

_FRAMES = 8


def _bus(plain: "Any", hertz: int) -> "Any":
    """A dma.I2C on the block and pins of the wiring file's bus."""
    if hasattr(plain, "try_lock"):
        raise Skip("it needs MicroPython")
    try:
        from issi_led import dma
    except ImportError as error:
        raise Skip(str(error))
    block = repr(plain)[:6]
    if block not in ("I2C(0,", "I2C(1,"):
        raise Skip("the bus is not I2C block 0 or 1")
    bus = dma.I2C(int(block[4]), sda=wiring.SDA, scl=wiring.SCL, freq=hertz)
    if not bus.dma:
        raise Skip("it needs an RP2040 or RP2350, MicroPython 1.27 and a free channel")
    return bus


def _arrives(light: Light, turn: int) -> str:
    """Send one more frame, a different one at each turn, and see whether the chip has it."""
    if light.readable:
        sent = light.mark(0x15 + 4 * turn)
        light.rig.i2c.wait()
        held = light.read_back()
        return "yes" if held == sent else "read %s for %s" % (held, sent)
    led = light.probes[turn]
    light.show([led])
    light.rig.i2c.wait()
    return light.is_alone(led)


def _stream(light: Light) -> str:
    for frame in range(_FRAMES):  # each changes every LED, and none waits for the one before
        light.leds.fill(1 + frame % 3)
        light.leds.show()
    light.rig.i2c.wait()
    return _arrives(light, 0)


def _lose_a_frame(light: Light) -> str:
    """Send a frame to an address at which nothing answers, as if the chip were unplugged."""
    rig = light.rig
    present = rig.i2c.scan()
    free = [address for address in rig.part.addresses if address not in present]
    if not free:
        raise Skip("something answers at each of the chip's addresses")
    registers = light.leds._registers  # a driver has no public way to change its address
    registers.address = free[0]
    try:
        light.leds.fill(3)
        light.leds.show()
        rig.i2c.wait()
    except OSError:
        return "OSError"
    finally:
        registers.address = rig.address
    return "no error"


def check(rig: "Rig", hertz: int) -> None:
    report = rig.report
    try:
        rig.i2c = _bus(rig.i2c, hertz)
    except Skip as reason:
        report.skip("DMA", str(reason))
        return
    light = Light(rig)
    report.check("DMA: frames arrive", "yes", _stream, light)
    if report.check("DMA: a frame gets a NACK", "OSError", _lose_a_frame, light):
        report.check("DMA: the next frame arrives", "yes", _arrives, light, 1)
    light.leds.deinit()

"""What a busy program does to a real firmware: long interrupts, and garbage collection."""

import gc
import sys
import time


class Load:
    """Runs within a `with`. CircuitPython has no timer for Python code, so there it takes a key
    scan, which runs in the tick interrupt, and a display, which refreshes between bytecodes.
    Those two drive GP10 to GP13 and GP16 to GP18, and so are left out without `spare_pins`.
    """

    def __init__(self, spare_pins=True):
        self.spare_pins = spare_pins
        self.parts = []
        self.bitmap = None
        self.ticks = 0

    def __enter__(self):
        if sys.implementation.name == "micropython":
            self.start_timers()
        elif self.spare_pins:
            self.start_keys()
            self.start_display()
        return self

    def __exit__(self, *exception):
        if self.bitmap:
            import displayio

            displayio.release_displays()
        for part in self.parts:
            part.deinit()

    def stir(self):
        """Make garbage, and give the display something to draw."""
        self.garbage = [bytearray(200) for _ in range(4)]
        if self.bitmap:
            self.bitmap.fill(not self.bitmap[0])
            gc.collect()

    def start_timers(self):
        from machine import Timer

        def hog(_):
            self.ticks += 1
            time.sleep_us(120)

        self.parts.append(Timer(freq=40, callback=lambda _: gc.collect()))
        try:
            self.parts.append(Timer(freq=2300, callback=hog, hard=True))
        except TypeError:  # older firmware has soft timers only
            self.parts.append(Timer(freq=2300, callback=hog))

    def start_keys(self):
        import keypad
        from microcontroller import pin

        self.parts.append(
            keypad.ShiftRegisterKeys(
                clock=pin.GPIO16,
                data=pin.GPIO17,
                latch=pin.GPIO18,
                key_count=128,
                value_when_pressed=True,
                interval=0.001,
            )
        )

    def start_display(self):
        import busdisplay
        import busio
        import displayio
        import fourwire
        from microcontroller import pin

        spi = busio.SPI(pin.GPIO10, pin.GPIO11)
        self.parts.append(spi)
        bus = fourwire.FourWire(spi, command=pin.GPIO12, chip_select=pin.GPIO13)
        display = busdisplay.BusDisplay(bus, b"", width=16, height=16, native_frames_per_second=250)
        self.bitmap = displayio.Bitmap(16, 16, 2)
        group = displayio.Group()
        group.append(displayio.TileGrid(self.bitmap, pixel_shader=displayio.Palette(2)))
        display.root_group = group

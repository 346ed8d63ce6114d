"""What the view tests stand on: drivers on models, and the light that the models give."""

EVERYWHERE = [
    (name, bits)
    for name in ("IS31FL3236A", "IS31FL3766", "IS31FL3196A", "IS32FL3240", "Chain")
    for bits in (8, 16)
]


class Rig:
    """One chip, or a Chain of the chips named, with the models behind it."""

    def __init__(self, bench, *names, bits=8, **options):
        if names == ("Chain",):
            names = ("IS31FL3196A", "IS32FL3240")
        i2c = bench.i2c()
        self.models = []
        chips = []
        for name in names:
            twins = names[: len(chips)].count(name)
            model = bench.add(name, self.models[-1].address + 5 if twins else None)
            module = __import__("issi_led." + name.lower(), None, None, (name,))
            chips.append(getattr(module, name)(i2c, model.address, frame_bits=bits, **options))
            self.models.append(model)
        if len(chips) > 1:
            from issi_led.chain import Chain

            self.leds = Chain(*chips)
        else:
            self.leds = chips[0]

    def light(self):
        """Each LED's duty, out of 255 whatever the chip's depth."""
        greys = []
        for model in self.models:
            top = (1 << model.pwm_bits) - 1
            greys.extend((duty * 255 + top // 2) // top for duty in model.duty)
        return greys

    def lit(self):
        """The LEDs that are on, with their duties."""
        return {led: grey for led, grey in enumerate(self.light()) if grey}


class Frame:
    """A frame with no chip behind it, for where a model's own allocations would be counted."""

    def __init__(self, count, bits=8):
        from array import array

        self.buffer = bytearray(count) if bits == 8 else array("H", [0] * count)
        self.frame_bits = bits
        self.shows = 0

    def __len__(self):
        return len(self.buffer)

    def show(self):
        self.shows += 1


class Ticks:
    """A millisecond counter that a test moves by hand."""

    def __init__(self, player, now=0, period=1 << 29):
        self.now = now
        self.mask = period - 1
        player._ticks_ms = self.read

    def read(self):
        return self.now

    def advance(self, ms):
        self.now = (self.now + ms) & self.mask


class Dice:
    """Seeded numbers that are the same on every interpreter."""

    def __init__(self, seed):
        self.state = seed

    def between(self, low, high):
        self.state = (self.state * 2221 + 28411) % 262139
        return low + self.state % (high - low + 1)

    def shuffled(self, items):
        items = list(items)
        return [items.pop(self.between(0, len(items) - 1)) for _ in range(len(items))]

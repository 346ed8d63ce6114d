"""Drivers on their models, with a record of what they were told, to judge the light by."""

import sys

import pytest

from drivers.plain import DEFAULTS, Light, dim

# name, keywords, LEDs, PWM bits
SETUPS = {
    "3236A": ("IS31FL3236A", {}, 36, 8),
    "3236A-wide": ("IS31FL3236A", {"frame_bits": 16}, 36, 8),
    "3196A": ("IS31FL3196A", {}, 6, 8),
    "3196A-wide": ("IS31FL3196A", {"frame_bits": 16}, 6, 8),
    "3766": ("IS31FL3766", {}, 108, 8),
    "3766-12": ("IS31FL3766", {"pwm_bits": 12}, 108, 12),
    "3766-wide": ("IS31FL3766", {"frame_bits": 16}, 108, 12),
    "3766-wide-8": ("IS31FL3766", {"frame_bits": 16, "pwm_bits": 8, "dither": False}, 108, 8),
    "3766-five": ("IS31FL3766", {"rows": 5}, 90, 8),
    "3766-five-12": ("IS31FL3766", {"rows": 5, "pwm_bits": 12, "dither": False}, 90, 12),
    "3766-pairs-12": ("IS31FL3766", {"gang": 2, "pwm_bits": 12}, 54, 12),
    "3766-threes": ("IS31FL3766", {"gang": 3}, 36, 8),
    "3766-threes-wide": ("IS31FL3766", {"gang": 3, "frame_bits": 16}, 36, 12),
    "3240": ("IS32FL3240", {}, 30, 8),
    "3240-10": ("IS32FL3240", {"pwm_bits": 10}, 30, 10),
    "3240-12": ("IS32FL3240", {"pwm_bits": 12}, 30, 12),
    "3240-16": ("IS32FL3240", {"pwm_bits": 16}, 30, 16),
    "3240-wide": ("IS32FL3240", {"frame_bits": 16}, 30, 16),
    "3240-wide-8": ("IS32FL3240", {"frame_bits": 16, "pwm_bits": 8}, 30, 8),
    "3240-wide-10": ("IS32FL3240", {"frame_bits": 16, "pwm_bits": 10}, 30, 10),
    "3236": ("IS31FL3236", {}, 36, 8),
    "3235A": ("IS31FL3235A", {}, 28, 8),
    "3199": ("IS31FL3199", {}, 9, 8),
    "3731": ("IS31FL3731", {}, 144, 8),
    "3731-wide": ("IS31FL3731", {"frame_bits": 16}, 144, 8),
    "3741": ("IS31FL3741", {}, 351, 8),
    "3741-two": ("IS31FL3741A", {"rows": 2}, 78, 8),
    "3741-two-wide": ("IS31FL3741", {"rows": 2, "frame_bits": 16}, 78, 8),
    "3733": ("IS31FL3733", {}, 192, 8),
    "3733-B": ("IS31FL3733B", {}, 192, 8),
}
SIBLINGS = ("3236", "3235A", "3199")
MATRIX_CHIPS = ("3731", "3741-two", "3733")
CHIPS = ("3236A", "3196A", "3766", "3240")
SCANNERS = ("3766", "3240")
FAILURES = ("address_nack", "data_nack", "timeout", "interrupt")
SDB = 6


def cases(values, *kept):
    """Parameters for all of `values` under the shims. A board is slow, and gets these positions."""
    shims = pytest.mark.needs("shims")
    return [
        pytest.param(*(row if type(row) is tuple else (row,)), marks=() if at in kept else shims)
        for at, row in enumerate(values)
    ]


# On a board, one for each way of packing the bytes.
EVERY_SETUP = cases(SETUPS, *map(list(SETUPS).index, ("3236A", "3766-12", "3240-wide")))


def build(setup, i2c, *address, **keywords):
    """A driver. The keyword `twin` gets the Python pusher where there is a viper one."""
    name, fixed = SETUPS[setup][:2]
    driver = getattr(__import__("issi_led." + name.lower(), None, None, (name,)), name)
    twin = keywords.pop("twin", False)
    keywords = dict(fixed, **keywords)
    if not twin:
        return driver(i2c, *address, **keywords)
    viper = "issi_led._viper"
    loaded = sys.modules.get(viper)
    sys.modules[viper] = sys  # It has no loops, so the import fails as it does without viper.
    try:
        leds = driver(i2c, *address, **keywords)
    finally:
        sys.modules.pop(viper, None)
        if loaded:
            sys.modules[viper] = loaded
    assert leds.pusher == "python"
    return leds


def in_slices(leds, i2c, chunk=18):
    """A Sliced whose show() also takes every step, and sees that the bus is free between them."""
    from issi_led.sliced import Sliced

    class Stepped(Sliced):
        def show(self):
            Sliced.show(self)
            while self.step():
                assert is_free(getattr(i2c, "unwatched", i2c))  # no callback while we hold it

        def begin(self, steps):
            Sliced.show(self)
            for _ in range(steps):
                self.step()

        def _now(self):
            self.begin(0)
            self._hand_down()
            return self.leds

    stepped = Stepped(leds, chunk)
    for name in ("breathe", "steady", "overheated"):
        if hasattr(leds, name):
            setattr(stepped, name, getattr(leds, name))
    return stepped


def chain_of(*drivers, **keywords):
    from issi_led.chain import Chain

    return Chain(*drivers, **keywords)


def pattern(count, seed, top=255):
    """Levels above 0 that differ from LED to LED, and from one seed to the next."""
    return [1 + (led * 37 + seed * 101) * (top // 255) % top for led in range(count)]


def is_free(i2c):
    if not hasattr(i2c, "try_lock"):
        return True
    free = i2c.try_lock()
    i2c.unlock()
    return free


def traffic(bench, action):
    """The transactions and the bytes that `action` puts on the wire."""
    transactions, sent = bench.transactions, bench.wire_bytes
    action()
    return bench.transactions - transactions, bench.wire_bytes - sent


def fails(bench, action, n, how, after=1):
    """Run `action` with its transaction `n` failing. False if it has no such transaction."""
    before = bench.transactions
    bench.fail(n, how, after)
    expected = KeyboardInterrupt if how == "interrupt" else OSError
    try:
        action()
    except expected:
        assert bench.transactions - before > n, "an error that nobody injected"
        return True
    finally:
        bench.clear_failures()
    assert bench.transactions - before <= n, "%s at transaction %d was swallowed" % (how, n)
    return False


class Chip:
    """`leds` is the driver and `model` the chip. `options` are for `bench.add`.

    With `chunk`, the frames go through a Sliced.
    """

    def __init__(self, bench, i2c, setup, address=None, options=None, chunk=None, **keywords):
        self.bench, self.i2c, self.setup, self.chunk = bench, i2c, setup, chunk
        self.name, fixed, self.count, self.pwm_bits = SETUPS[setup]
        self.frame_bits = fixed.get("frame_bits", 8)
        self.top = (1 << self.frame_bits) - 1
        self.model = bench.add(self.name, address, **(options or {}))
        self.chips = [self]
        self.start(**keywords)

    def start(self, **keywords):
        """Make a new driver, as the next run of a script does."""
        self.leds = self.driver = build(self.setup, self.i2c, self.model.address, **keywords)
        if self.chunk:
            self.leds = in_slices(self.leds, self.i2c, self.chunk)
        self.settings = dict(DEFAULTS, **keywords)
        self.levels = [0] * self.count
        self.asleep = False

    def set(self, **settings):
        for name, value in settings.items():
            setattr(self.leds, name, value)
            self.settings[name] = value

    def draw(self, levels):
        """Set the frame to a list of levels, or to the pattern with this seed."""
        if isinstance(levels, int):
            levels = pattern(self.count, levels, self.top)
        self.leds[:] = levels
        self.levels = list(levels)

    def fill(self, level):
        self.leds.fill(level)
        self.levels = [level] * self.count

    def show(self):
        self.leds.show()
        self.check()

    def light(self):
        return Light(self.name, self.levels, self.frame_bits, self.pwm_bits, self.settings)

    def check(self, light=None):
        """The model gives the light that was described, and the driver knows what that draws."""
        model = self.model
        if self.asleep:
            assert not model.running and model.crest_ma == 0 and self.leds.draw_ma == 0
            return
        if model.doubts.get("flip_waits"):
            self.bench.sleep(2)
        assert model.running and not getattr(model, "detecting", None)
        light = light or self.light()
        # With PWMM in its other position, the 3766 shows the top eight bits.
        lost = 4 if self.name == "IS31FL3766" and model.pwm_bits != self.pwm_bits else 0
        breathing = model.breathing if self.name.startswith("IS31FL319") else ()
        for led, (code, peak) in enumerate(zip(model.duty, model.peak_ma)):
            low, high = light.low[led], light.high[led]
            if led in light.always_on:
                low = high = light.top + 1 if light.peaks[led] else 0
            elif light.audio or (breathing and breathing[led // 3]):
                low = 0
            assert low - (1 << lost) + 1 <= code << lost <= high, (self.setup, led, code, low, high)
            assert not code or abs(peak - light.peaks[led]) < 0.002 * peak, (self.setup, led, peak)
        if not lost and not light.audio:
            assert self.leds.draw_ma == pytest.approx(model.crest_ma, rel=0.05, abs=0.001)
        for name in ("phase_shift", "low_power", "half_current", "blank", "audio_gain_db"):
            if name in self.settings and hasattr(self.driver, name):
                assert getattr(model, name) == self.settings[name], name
        if "frequency" in self.settings and self.model.doubts.get("pwmm_shift", 1) == 1:
            assert model.frequency == pytest.approx(self.settings["frequency"], rel=0.05)


class Chained:
    """A Chain of `Chip`s, with as much of their interface as makes sense."""

    def __init__(self, *chips, chunk=None, **keywords):
        self.chips = list(chips)
        self.bench, self.i2c, self.top = chips[0].bench, chips[0].i2c, chips[0].top
        self.count = sum(chip.count for chip in chips)
        self.leds = chain_of(*[chip.leds for chip in chips], **keywords)
        if chunk:
            self.leds = in_slices(self.leds, self.i2c, chunk)
        self.settings = {"limit_ma": keywords.get("limit_ma")}

    def set(self, **settings):
        for name, value in settings.items():
            setattr(self.leds, name, value)
            for holder in [self] if name == "limit_ma" else self.chips:
                holder.settings[name] = value

    def draw(self, levels):
        if isinstance(levels, int):
            levels = pattern(self.count, levels, self.top)
        self.leds[:] = levels
        start = 0
        for chip in self.chips:
            chip.levels = list(levels[start : start + chip.count])
            start += chip.count

    def fill(self, level):
        self.draw([level] * self.count)

    def show(self):
        self.leds.show()
        self.check()

    def check(self):
        lights = [chip.light() for chip in self.chips]
        awake = [light for light, chip in zip(lights, self.chips) if not chip.asleep]
        dim(awake, self.settings["limit_ma"])
        for chip, light in zip(self.chips, lights):
            chip.check(light)


def mark_asleep(rig, asleep):
    for chip in rig.chips:
        chip.asleep = asleep


def sleep(rig):
    mark_asleep(rig, True)
    rig.leds.sleep()


def wake(rig):
    mark_asleep(rig, False)
    rig.leds.wake()


def within(ma, limit_ma):
    """Allow only for the rounding of floats."""
    return ma <= limit_ma * 1.00001 + 1e-6

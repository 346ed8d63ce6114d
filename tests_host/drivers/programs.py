"""Random programs for the API of the first release, as lines of Python.

The chips are `c0`, `c1` and so on, and `leds` is the only chip or the Chain of them all.
"""

import random
from typing import NamedTuple

from drivers.plain import GAMMA_32, GAMMA_64
from drivers.rig import FAILURES, SDB
from issi_sim.chips import model_class

# What a line does, which decides how closely its traffic can be compared.
FRAME = "frame"  # reads, or changes levels, gamma, brightness or the limit; a view may show
SETTING = "setting"  # changes another setting, and sends nothing
SHOW = "show"  # leds.show()
REWRITE = "rewrite"  # leds.wake() or leds.restore()
OTHER = "other"
BENCH = "bench"  # wiring, which every shorter form of the program needs too


class Line(NamedTuple):
    kind: str
    code: str


# Each name has its good values and its bad ones.
NOT_NUMBERS = ["half", None, (1,), True]
FLAG = ([True, False], [1, "yes", None])
SHARED = {
    "gamma": (
        [1.0, 2.2, 3, 0.45, 10, (0, 255), (0, 10, 255), tuple(GAMMA_32), list(GAMMA_64)],
        [0, 11, (0,), (0, 200), (0, 99, 9, 255), (0, 1.5, 255), *NOT_NUMBERS],
    ),
    "brightness": ([1, 1.0, 0.5, 0.77, 0.07, 0.001, 1e-6, 0], [-0.1, 1.01, 255, *NOT_NUMBERS]),
    "limit_ma": ([None, None, 700, 300, 130, 40.5, 3, 0], [-1, 1000001, "100", (1,), True]),
    "scales": (
        [(1,), (1, 0.72, 0.2), [0.2, 0, 1], (0.5, 0.3), (0,)],
        [(), (2,), (1, -0.1), ("1",), 0.5, None, (1,) * 200],
    ),
}
R_EXT = ([3300, 2000, 4700.0], [1999, 0, "3k3", None])


class Family(NamedTuple):
    names: tuple
    depths: tuple
    fixed: dict
    settings: dict


FAMILIES = (
    Family(
        ("IS31FL3236A", "IS31FL3236A", "IS31FL3236", "IS31FL3235A"),
        (8,),
        {"r_ext": R_EXT},
        {"blank": FLAG, "frequency": ([3000, 22000, 2900, None], [10000, 0, "fast"])},
    ),
    Family(
        ("IS31FL3196A", "IS31FL3199"),
        (8,),
        {},
        {
            "current_ma": ([5, 20, 22, 37.5, 40], [4, 45, *NOT_NUMBERS]),
            "audio_gain_db": ([None, None, 0, 10, 21], [-1, 22, "loud"]),
            "agc": (["fast", "slow", None], ["on", True, 1]),
            "follower": FLAG,
            "breathing_mark": ([None, 0, 5], [-1, 9, 1.0, "red"]),
            "frequency": ([None], [3000]),
        },
    ),
    Family(
        ("IS31FL3766",),
        (8, 12),
        {"rows": ([6, 5], [4, 7, "6"]), "gang": ([1, 2, 3], [0, 4, 2.0]), "dither": FLAG},
        {
            "current_ma": ([0, 0.2, 3, 20, 33.3, 40.32], [-1, 41, *NOT_NUMBERS]),
            "frequency": ([None, 72000, 36000, 18000, 4500, 2250], [100, "fast"]),
            "half_current": FLAG,
            "low_power": FLAG,
            "phase_shift": FLAG,
            "deghost": ([(3.2, 3.2), (None, 0), [1.2, 2.8]], [(1, 1), (3.2,), 3.2, None]),
            "spread_spectrum": ([None, (10, 4.0), (15, 1.1)], [(5, 4.0), (10, 3), 10, True]),
        },
    ),
    Family(
        ("IS32FL3240",),
        (8, 10, 12, 16),
        {"r_ext": R_EXT},
        {
            "current_ma": (
                [0, 0.1, 2, 11, 16, 23],
                [-1, 39, *(each for each in NOT_NUMBERS if each is not None)],
            ),
            "frequency": ([None, 244, 122, 3906, 977], [100, "fast"]),
            "phase_shift": FLAG,
            "phase_invert": ([0, 21, 63], [-1, 64, 1.0, None]),
            "spread_spectrum": ([None, (5, 1.98), (34, 0.66)], [(10, 1.2), (5, 3), 5, True]),
            "dc_groups": ([(), (), (0,), [1, 2]], [(3,), (-1,), ("0",), 0, None]),
            "thermal_rolloff": ([None, (120, 0.75), (90, 0.3)], [(80, 1.0), (90, 0.5), 90]),
        },
    ),
)
BREATH = {
    "rise_ms": ([0, 260, 1000, 4160], [-1, 9000, "slow"]),
    "on_ms": ([0, 520, 2000], [-1, 40000]),
    "fall_ms": ([None, 1040, 2080], [5, "slow"]),
    "off_ms": ([0, 500, (0, 260, 3000)], [(1, 2), 40000]),
    "delay_ms": ([0, 780, (0, 1040, 2080)], [-1, (1, 2, 3, 4)]),
    "hold": ([None, "on", "off"], ["yes", True]),
}
READABLE = ("address", "frame_bits", "pwm_bits", "max_transfer", "pusher", "draw_ma", "asleep")
COLORS = (
    [0, 0xFF8000, 0x102030, (255, 255, 255), (9, 0, 200), (300, -4, 7), (1, 2, 3, 4)],
    ["red", None, (1, 2), 1.5],
)


class Chip(NamedTuple):
    variable: str
    name: str
    family: Family
    making: str  # the call of its constructor, without the closing bracket


class Writer:
    """Each of `STEPS` adds a few lines to `lines`."""

    def __init__(self, seed):
        self.dice = dice = random.Random(seed)
        self.pick = dice.choice
        self.lines = []
        self.views = set()
        self.bits = self.pick((8, 8, 16))
        self.top = (1 << self.bits) - 1
        self.kind = ("machine", "busio")[seed % 2]
        self.chained = seed % 5 >= 3
        self.add(BENCH, f"i2c = bench.i2c({self.kind!r})")
        families = [FAMILIES[seed // 2 % 4]]
        families += dice.choices(FAMILIES, k=self.pick((0, 1, 1, 2)) * self.chained)
        self.sdb = self.pick((None, None, "own", "shared" if self.chained else "own"))
        self.taken = set()
        self.chips = [self.wire(at, family) for at, family in enumerate(families)]
        self.start(reset=not self.chance(0.15))
        for _ in range(dice.randint(10, 30)):
            getattr(self, self.pick(STEPS))()
        self.show()
        if self.chance(0.5):
            self.end()

    def add(self, kind, code):
        self.lines.append(Line(kind, code))

    def chance(self, odds):
        return self.dice.random() < odds

    def value(self, choices, bad=0.2):
        return self.pick(choices[self.chance(bad)])

    def keywords(self, table, odds, bad=0.0):
        names = [name for name in table if self.chance(odds)]
        return "".join(f", {name}={self.value(table[name], bad)!r}" for name in names)

    def holder(self):
        return self.pick(["leds", "leds"] + [chip.variable for chip in self.chips])

    def level(self, bad=0.1):
        good = [0, 1, self.top, self.top, self.dice.randint(0, self.top)]
        return self.value((good, [-1, self.top + 1, 1.0, True, None, "9"]), bad)

    def pattern(self, count):
        step, first = self.dice.randint(1, self.top), self.dice.randint(0, self.top)
        return f"[(n * {step} + {first}) % {self.top + 1} for n in range({count})]"

    # Starting and ending

    def wire(self, at, family):
        name = self.pick(family.names)
        address = self.pick([a for a in model_class(name).ADDRESSES if a not in self.taken])
        self.taken.add(address)
        doubts = {doubt: (both, ()) for doubt, both in model_class(name).DOUBTS.items()}
        options = self.keywords({**doubts, "dirty": ([1, 2, 3], ())}, 0.3)
        making = f"{name}(i2c, {address:#x}, frame_bits={self.bits}"
        making += self.keywords({"pwm_bits": (family.depths, ())}, 0.6)
        making += self.keywords({"max_transfer": ([2, 7, 32], ())}, 0.2)
        fixed = self.keywords(family.fixed, 0.3)
        making += "" if "rows=5" in fixed and "gang" in fixed else fixed
        if self.sdb == "shared" or (self.sdb and not at):
            options += f", sdb={SDB}"
        if self.sdb == "own" and not at:
            making += ", sdb=pin"
        if self.sdb and not at:
            self.add(BENCH, f"pin = bench.pin({SDB}, {self.kind!r})")
        self.add(BENCH, f"m{at} = bench.add({name!r}, {address:#x}{options})")
        return Chip(f"c{at}", name, family, making)

    def start(self, reset):
        for chip in self.chips:
            making = f"{chip.variable} = {chip.making}" + ("" if reset else ", reset=False")
            settings = self.keywords({**SHARED, **chip.family.settings}, 0.15)
            self.add(OTHER, f"{making}{settings})")
            if settings:  # which may have been refused together
                self.add(OTHER, f"if {chip.variable!r} not in globals(): {making})")
        if self.chained:
            chips = ", ".join(chip.variable for chip in self.chips)
            sdb = ", sdb=pin" * (self.sdb == "shared")
            self.add(OTHER, f"leds = Chain({chips}{sdb})")
            if self.chance(0.6):
                self.add(FRAME, f"leds.limit_ma = {self.pick((400, 150, 30))}")
        else:
            self.add(BENCH, "leds = c0")
        self.draw()

    def restart(self):
        """The next run of the script, which may take the lit chips over."""
        names = ", ".join(chip.variable for chip in self.chips)
        self.add(OTHER, f"bench.reboot(); del {names}")
        if self.sdb:
            self.add(BENCH, f"pin = bench.pin({SDB}, {self.kind!r})")
        self.views.clear()
        self.start(reset=self.chance(0.4))

    def bad_constructor(self):
        chip = self.pick(self.chips)
        table = {
            "address": ((), [0x10, model_class(chip.name).ADDRESSES[0] * 2, "0x3C", None]),
            "frame_bits": ((), [12, "8", None]),
            "pwm_bits": ((), [7, 9, "8"]),
            "max_transfer": ((), [1, 0, 2.5]),
            "sdb": ((), [6, "GP6"]),
            **chip.family.fixed,
            **chip.family.settings,
            **SHARED,
        }
        name = self.pick(list(table))
        value = self.pick(table[name][1])
        self.add(SETTING, f"{chip.name}(i2c, reset=False, {name}={value!r})")

    def bad_chain(self):
        arguments = ("", "c0, c0", "c0, 5", "c0, limit_ma=-1", "c0, sdb=6")
        self.add(OTHER, f"Chain({self.pick(arguments)})")

    def end(self):
        endings = ("leds.deinit()", "leds.deinit(keep_lit=True)", "with leds: pass")
        self.add(OTHER, self.pick(endings))
        uses = ["show()", "deinit()", "fill(1)", "sleep()", "wake()", "restore()", "buffer"]
        uses += ["brightness", "brightness = 1", "limit_ma = 5", "draw_ma", "assume_shown()"]
        for use in self.dice.sample(uses, 4):
            self.add(OTHER, f"{self.holder()}.{use}")
        self.add(OTHER, self.pick(("leds[0]", "leds[0] = 1", "len(leds)", "leds[:]")))

    # The frame and the settings

    def draw(self):
        self.add(FRAME, f"leds[:] = {self.pattern('len(leds)')}")

    def poke(self):
        index = self.value(([0, 1, 2, 4, 5, -1, -3, 17, 27], [999, -999, 1.0, "0", None]), 0.1)
        choices = (
            f"leds[{index!r}] = {self.level(0)}",
            f"leds[{self.dice.randrange(6)}] = {self.level()!r}",
            f"leds[{index!r}]",
            f"leds.fill({self.level()!r})",
            f"leds.buffer[{self.dice.randrange(6)}] = {self.level(0)}",
        )
        self.add(FRAME, self.pick(choices))

    def slice(self):
        part = self.pick(("1:4", ":2", "-3:", "::2", "::-1", "4:0:-2", "3:3", "2:999", "::0"))
        count = f"len(leds[{part}])"
        levels = (
            self.pattern(count),
            f"tuple({self.pattern(count)})",
            f"bytes({count})",
            self.pattern(f"{count} + 1"),
            f"{self.pattern(count)}[1:] + [{self.level(1)!r}]",
            "7",
        )
        self.add(FRAME, f"leds[{part}] = {self.pick(levels)}")
        self.add(FRAME, f"leds[{part}]")

    def shade(self):
        name, holder = self.pick(("gamma", "brightness", "limit_ma")), self.holder()
        self.add(FRAME, f"{holder}.{name} = {self.value(SHARED[name])!r}")
        self.add(FRAME, f"{holder}.{name}")

    def setting(self):
        chip = self.pick(self.chips)
        table = {"scales": SHARED["scales"], **chip.family.settings}
        name = self.pick(list(table))
        self.add(SETTING, f"{chip.variable}.{name} = {self.value(table[name], 0.3)!r}")
        self.add(FRAME, f"{chip.variable}.{name}")

    def read(self):
        chip = self.pick(self.chips)
        names = [*READABLE, *SHARED, *chip.family.fixed, *chip.family.settings, "ADDRESSES"]
        self.add(FRAME, ", ".join(f"{chip.variable}.{name}" for name in names))
        if self.chance(0.3):
            names = [*READABLE, *chip.family.fixed, "current_ma"]
            self.add(SETTING, f"{chip.variable}.{self.pick(names)} = 8")

    def show(self):
        self.add(SHOW, "leds.show()")
        self.add(FRAME, "leds.draw_ma")

    def frames(self):
        self.add(SHOW, "leds.show()")
        self.pick((self.draw, self.poke, self.slice, self.shade))()
        self.show()

    # The life cycle, and trouble

    def life(self):
        call = self.pick(("sleep", "sleep", "wake", "wake", "restore", "show"))
        holder = self.holder()
        whole = call in ("wake", "restore") and holder == "leds"
        self.add(REWRITE if whole else OTHER, f"{holder}.{call}()")
        if call == "sleep" and self.chance(0.7):
            self.pick((self.draw, self.setting, self.own, self.show))()
            self.add(REWRITE, "leds.wake()")

    def assume(self):
        self.add(SHOW, "leds.show()")
        self.add(OTHER, "leds.assume_shown()")

    def brown_out(self):
        self.add(OTHER, f"m{self.dice.randrange(len(self.chips))}.brown_out(); leds.restore()")

    def failure(self):
        self.pick((self.draw, self.draw, self.shade, self.setting))()
        call = self.pick(("show", "show", "show", "sleep", "wake", "restore"))
        n, how = self.pick((0, 0, 1, 2, 3, 5, 9)), self.pick(FAILURES)
        self.add(OTHER, f"bench.fail({n}, {how!r}, {self.dice.randrange(4)}); leds.{call}()")
        if call == "sleep":
            self.show()
            self.add(REWRITE, "leds.wake()")

    def own(self):
        """What only some chips can do."""
        at = self.dice.randrange(len(self.chips))
        chip = self.chips[at]
        if "follower" in chip.family.settings:
            group = self.value(([0, 1], [2, 3, -1, "0"]), 0.15)
            call = f"breathe({group!r}{self.keywords(BREATH, 0.4, 0.1)})"
            call = f"steady({group!r})" if self.chance(0.2) else call
            self.add(SETTING, f"{chip.variable}.{call}")
            self.show()
            self.add(FRAME, f"bench.sleep({self.dice.randrange(3000)})")
        elif chip.name == "IS32FL3240" and self.chance(0.3):
            self.add(OTHER, f"m{at}.heat({self.pick((95, 145))})")
            self.add(OTHER, f"{chip.variable}.overheated()")
            self.add(OTHER, f"m{at}.heat(25)")
        elif "blank" not in chip.family.settings:
            led = self.dice.randrange(30)
            only = self.value((["", "", "only=range(20)", "[3, 4]"], ["[999]", "5", "['1']"]))
            self.add(OTHER, f"m{at}.{self.pick(('open', 'short', 'mend'))}_led({led})")
            self.add(OTHER, f"{self.pick((chip.variable, 'leds'))}.faults({only})")
            self.add(OTHER, f"m{at}.mend_led({led})")

    # Views

    def use(self, variable, making, uses):
        if variable not in self.views:
            self.views.add(variable)
            self.add(FRAME, f"{variable} = {making}")
        for use in self.dice.sample(uses, 3):
            self.add(FRAME, variable + use)

    def pixels(self):
        order = self.pick(("RGB", "GRB", "GRBW", "W"))
        wiring = [(5, 0, 3), (1, 2, 4)] if len(order) == 3 and self.chance(0.5) else None
        options = {"auto_write": FLAG, "brightness": ([0.3, 1, 2], ())}
        one, two = repr(self.value(COLORS)), repr(self.value(COLORS, 0.05))
        uses = [f"[0] = {one}", f"[-1] = {two}", f".fill({two})", f"[:1] = [{one}]", "[::-1]"]
        uses += ["[0]", "[999] = 0", ".show()", ".write()", ".brightness = 0.4", ".indices(0)"]
        uses += [".n, p.bpp, p.order, p.byteorder, p.brightness, p.auto_write, len(p)"]
        self.use(
            "p", f"Pixels(leds, {order!r}, wiring={wiring}{self.keywords(options, 0.3)})", uses
        )
        if self.chance(0.1):
            self.views.remove("p")
            self.add(FRAME, "p.deinit()")

    def matrix(self):
        under = self.pick(("leds, 3, 2", "leds, 2, 3", "Pixels(leds), 2, 1"))
        options = {"serpentine": FLAG, "rotation": ([90, 180, 270], ())}
        grey = self.dice.randrange(256)
        uses = [f".fill({grey})", f".pixel(1, 0, {grey})", f".line(0, 0, 2, 1, {grey})"]
        uses += [".pixel(0, 0)", ".scroll(1, 0)", ".text('Hi', 0, -1)", ".index(1, 0)", ".size"]
        self.use("m", f"Matrix({under}{self.keywords(options, 0.4)})", uses)
        self.add(FRAME, "m.show()")

    def channel(self):
        duty = self.value(([0, 1, 300, 32768, 65535], [-1, 65536, 0.5, None]))
        uses = [f".duty_u16({duty})", f".duty_cycle = {duty}", ".duty(500)", ".duty_u16()"]
        uses += [".freq(1000)", ".duty_ns(250000)", ".init(duty_u16=9000, invert=True)", ".duty()"]
        self.use("w", f"PWMChannel(leds, {self.dice.randrange(6)})", uses)

    def fade(self):
        target = self.pick((repr(self.level()), self.pattern("len(leds)")))
        start = self.pick((None, None, self.level(0)))
        self.add(FRAME, f"f = Fade(leds, {target}, {self.pick((0, 400, 900))}, start={start})")
        for _ in range(3):
            self.add(FRAME, "f.step()")
        self.add(FRAME, "f.cancel()")

    def bad_view(self):
        views = ("Pixels(leds, 'RGG')", "Pixels(leds, wiring=[(0, 1, 1)])", "Matrix(leds, 99, 99)")
        views += ("Pixels(leds, wiring=[(0, 1, 999)])", "Matrix(leds, 2, 2, rotation=45)")
        views += ("PWMChannel(leds, 999)", "Fade(leds, 0, -1)", "Fade(leds, [1], 5)")
        self.add(FRAME, self.pick(views))


# The commoner steps are here more than once.
STEPS = (
    ("draw", "poke", "slice", "shade", "shade", "read", "show", "show", "frames", "frames")
    + ("frames", "setting", "setting", "setting", "setting", "own", "own", "life", "life")
    + ("failure", "failure", "assume", "brown_out", "restart", "bad_constructor", "bad_chain")
    + ("pixels", "matrix", "channel", "fade", "bad_view")
)


def program(seed):
    return Writer(seed).lines

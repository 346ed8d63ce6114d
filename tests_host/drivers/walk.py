"""Everything that can happen to a chip or a Chain, in any order, with the checks after each step.

Hypothesis chooses the steps on the host, and seeded dice choose them on the other targets.
"""

from drivers.plain import GAMMA_32, GAMMA_64
from drivers.rig import FAILURES, SDB, Chained, Chip, is_free, mark_asleep, pattern, within

SHARED = {
    "gamma": (1.0, 2.2, 3, GAMMA_32, GAMMA_64),
    "brightness": (1.0, 0.5, 0.07, 0.001, 0),
    "scales": ((1,), (1, 0.72, 0.2), (0.2, 0, 1), (0.11,), (0,)),
    "limit_ma": (None, 700, 130, 40, 3, 0),
}
OWN = {
    "IS31FL3236A": {"blank": (False, True), "frequency": (3000, 22000)},
    "IS31FL3196A": {"current_ma": (40, 5, 22), "audio_gain_db": (None, 9)},
    "IS31FL3766": {
        "current_ma": (40, 3, 20, 0),
        "half_current": (False, True),
        "low_power": (False, True),
        "phase_shift": (False, True),
    },
    "IS32FL3240": {
        "current_ma": (23, 2, 11, 0),
        "dc_groups": ((), (0,), (1, 2)),
        "phase_shift": (False, True),
        "frequency": (244, 122),
    },
}
OWN["IS31FL3731"] = {"brightness": (1, 0.5)}
OWN["IS31FL3741"] = {"current_ma": (38, 3, 20, 0), "deghost": (None, 32000)}
OWN["IS31FL3741A"] = dict(OWN["IS31FL3741"], frequency=(900, 29000))
OWN["IS31FL3733"] = {"current_ma": (41, 3, 20, 0), "sync": (None, "leader")}
OWN["IS31FL3733B"] = dict(OWN["IS31FL3733"], frequency=(1050, 26700))
NO_LIMIT = 1e9


def rig_for(bench, kind, setups, doubts, sdb, dirty=None, chunk=None, **keywords):
    """One chip or, for several set-ups, a Chain. `doubts` has the options for each model.

    `sdb` is None, "shared", or "own" for a line to the first chip alone.
    """
    i2c = bench.i2c(kind)
    pin = sdb and bench.pin(SDB, kind)
    shared = sdb == "shared" and len(setups) > 1
    if shared and "3731" in setups:  # it cannot be started while the line is low
        bench.drive(SDB, 1)
    chips = []
    for setup, options in zip(setups, doubts):
        own = pin if not shared and not chips else None
        options = dict(options, dirty=dirty, sdb=SDB if own or shared else None)
        chips.append(
            Chip(
                bench, i2c, setup, None, options, None if setups[1:] else chunk, sdb=own, **keywords
            )
        )
    return (
        chips[0] if len(chips) == 1 else Chained(*chips, chunk=chunk, sdb=pin if shared else None)
    )


class Walk:
    """Each public method is a step, and takes whole numbers from 0 to 255."""

    def __init__(self, rig, sdb):
        self.rig, self.bench, self.sdb = rig, rig.bench, sdb
        self.holders = [rig] + [chip for chip in rig.chips if chip is not rig]
        self.levels = [0] * rig.count
        self.failure = None
        self.browned = False
        self._settle()

    def _settle(self):
        """A limit that was lowered binds from the end of the next show()."""
        self.ceilings = [self._limit(holder) for holder in self.holders]
        self.bench.clear_history()

    def _limit(self, holder):
        limit_ma = holder.settings["limit_ma"]
        return NO_LIMIT if limit_ma is None else limit_ma

    def _chip(self, a):
        return self.rig.chips[a % len(self.rig.chips)]

    def _run(self, action):
        """True unless a failure was injected and it struck."""
        bench, failure, self.failure = self.bench, self.failure, None
        before, was_low = bench.transactions, self.sdb and not bench.level(SDB)
        if failure:
            bench.fail(*failure)
        try:
            action()
            worked = True
        except (OSError, KeyboardInterrupt) as error:
            assert failure and isinstance(error, OSError) != (failure[1] == "interrupt")
            worked = False
        finally:
            bench.clear_failures()
        # A write-only chip need not answer while SDB is low.
        assert not (worked and failure and bench.transactions - before > failure[0]) or was_low
        assert is_free(self.rig.i2c)
        for holder, ceiling in zip(self.holders, self.ceilings):
            most = bench.most_ma if holder is self.rig else holder.model.most_ma
            assert within(most, ceiling), (most, ceiling)
        return worked

    def _show(self, action):
        if self._run(action) and not self.browned:
            self.rig.check()
            self._settle()

    def _set(self, holder, name, value):
        before = self.bench.transactions
        try:
            holder.set(**{name: value})
        except ValueError as error:
            # Only light that no PWM can dim is grounds for refusing a legal value.
            undimmable = [name in ("dc_groups", "audio_gain_db")]
            for chip in self.rig.chips:
                undimmable += [chip.settings["dc_groups"], chip.settings["audio_gain_db"]]
            assert "limit_ma" in str(error) and any(undimmable)
        assert self.bench.transactions == before
        for at, each in enumerate(self.holders):
            self.ceilings[at] = max(self.ceilings[at], self._limit(each))

    def draw(self, a, b):
        """A pattern, full, dark, or one chip full."""
        rig, chosen = self.rig, self._chip(b)
        self.levels = (
            pattern(rig.count, b, rig.top),
            [rig.top] * rig.count,
            [0] * rig.count,
            [rig.top * (chip is chosen) for chip in rig.chips for _ in range(chip.count)],
        )[a % 4]
        rig.draw(self.levels)

    def poke(self, a, b):
        self.levels[a % self.rig.count] = b * (self.rig.top // 255)
        self.rig.draw(self.levels)

    def shared_setting(self, a, b):
        name = sorted(SHARED)[a % 4]
        holder = self.holders[a // 4 % len(self.holders)]
        holder = self._chip(a // 4) if name == "scales" else holder
        self._set(holder, name, SHARED[name][b % len(SHARED[name])])

    def own_setting(self, a, b):
        chip = self._chip(a // 4)
        own = OWN[chip.name]
        name = sorted(own)[a % len(own)]
        self._set(chip, name, own[name][b % len(own[name])])

    def limit(self, a, b):
        self._set(self.rig, "limit_ma", 10 + a)
        self.show(0, 0)

    def breathe(self, a, b):
        for chip in self.rig.chips:
            if chip.name == "IS31FL3196A" and b % 3:
                chip.leds.breathe(a % 2, rise_ms=260 * (b % 3))
            elif chip.name == "IS31FL3196A":
                chip.leds.steady(a % 2)

    def fail_next(self, a, b):
        self.failure = (a % (4, 16, 64)[b % 3], FAILURES[b % 4], b // 4 % 7)

    def show(self, a, b):
        self._show(self.rig.leds.show)

    def begin(self, a, b):
        """Leave a sliced frame half-way."""
        if hasattr(self.rig.leds, "begin"):
            self._run(lambda: self.rig.leds.begin(a % 24))

    def sleep(self, a, b):
        mark_asleep(self.rig, True)
        if self._run(self.rig.leds.sleep) and not self.browned:
            self.rig.check()

    def wake(self, a, b):
        mark_asleep(self.rig, False)
        self._show(self.rig.leds.wake)

    def restore(self, a, b):
        self.browned = False
        self._show(self.rig.leds.restore)

    def brown_out(self, a, b):
        """Nothing tells the driver, so the light can be judged only after restore()."""
        self._chip(a).model.brown_out()
        self.browned = True

    def alone(self, a, b):
        """Use one chip of a Chain by itself."""
        chip = self._chip(a)
        if b % 4 < 2:
            self._run(chip.leds.restore if b % 4 else chip.leds.show)
        else:
            chip.asleep = b % 4 == 2
            self._run(chip.leds.sleep if chip.asleep else chip.leds.wake)

    def scan(self, a, b):
        chip = self._chip(a)
        if not hasattr(chip.driver, "faults") or self.browned:
            return
        led = b % chip.count
        start = sum(each.count for each in self.rig.chips[: self.rig.chips.index(chip)])
        found = []
        chip.model.open_led(led)
        try:
            worked = self._run(lambda: found.append(self.rig.leds.faults()))
        except ValueError as error:
            assert "limit_ma" in str(error) and min(self.ceilings + self._limits()) < NO_LIMIT
            worked = False
        chip.model.mend_led(led)
        if worked:
            assert (found[0].open, found[0].short) == ((start + led,), ())

    def _limits(self):
        return [self._limit(holder) for holder in self.holders]


# The commoner steps are here more than once.
STEPS = (
    ("draw", "draw", "poke", "shared_setting", "shared_setting", "own_setting", "own_setting")
    + ("limit", "breathe", "fail_next", "fail_next", "fail_next", "show", "show", "show", "show")
    + ("sleep", "wake", "wake", "restore", "restore", "brown_out", "alone", "scan")
)
SLICED_STEPS = STEPS + ("begin",) * 6

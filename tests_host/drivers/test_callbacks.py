"""A show() from a timer callback does no harm, wherever in another call it lands.

It can land at a moment: after a call to the bus or, on CPython, before a line of the library.
One run lands it at every moment, each time with a new level to send. As one landing may mend the
harm of another, more runs land it just once: at a few moments, or with ISSI_LANDINGS=all at the
first and the last turn of every bytecode, which takes some minutes.
"""

import os
import sys

import pytest

from drivers.rig import SDB, Chained, Chip, is_free, mark_asleep, sleep, wake, within
from issi_sim import Bench

LIMIT_MA = 30
EVERY = "every"


class WatchedBus:
    """Calls `moment()` after each call to the bus."""

    def __init__(self, i2c):
        self.i2c = self.unwatched = i2c
        self.moment = None

    def __getattr__(self, name):
        method = getattr(self.i2c, name)

        def watched(*arguments, **keywords):
            result = method(*arguments, **keywords)
            if self.moment:
                self.moment(None)
            return result

        return watched


def setter(name, value):
    return lambda rig: rig.set(**{name: value})


def one_level(rig):
    rig.leds[1] = rig.chips[0].levels[1] = 7


def fill(rig):
    rig.leds.fill(99)
    for chip in rig.chips:
        chip.levels = [99] * chip.count


def deinit(rig):
    mark_asleep(rig, True)
    rig.leds.deinit()


def faults(rig):
    found = rig.leds.faults()
    assert (found.open, found.short) == ((), ())


def overheated(rig):
    assert rig.leds.overheated() is False


def draw_ma(rig):
    assert within(rig.leds.draw_ma, LIMIT_MA) or rig.settings["limit_ma"] is None


def member(action):
    return lambda rig: action(rig.chips[-1])


CALLS = {
    "level": one_level,
    "slice": lambda rig: rig.draw(3),
    "fill": fill,
    "show": lambda rig: rig.leds.show(),
    "sleep": sleep,
    "wake": wake,
    "restore": lambda rig: rig.leds.restore(),
    "assume_shown": lambda rig: rig.leds.assume_shown(),
    "deinit": deinit,
    "draw_ma": draw_ma,
    "faults": faults,
    "overheated": overheated,
    "breathe": lambda rig: rig.leds.breathe(0, rise_ms=260),
    "steady": lambda rig: rig.leds.steady(1),
    "no limit": setter("limit_ma", None),
}
SETTINGS = {
    "gamma": 2.2,
    "brightness": 0.05,
    "limit_ma": 12,
    "scales": (1, 0, 0.9),
    "current_ma": 10,
    "frequency": 3000,
    "blank": True,
    "audio_gain_db": 9,
    "agc": "slow",
    "follower": True,
    "breathing_mark": 2,
    "half_current": True,
    "low_power": True,
    "deghost": (1.2, 2.0),
    "spread_spectrum": (15, 1.2),
    "phase_shift": True,
    "phase_invert": 5,
    "dc_groups": (1,),
    "thermal_rolloff": (120, 0.75),
}
CALLS.update({name: setter(name, value) for name, value in SETTINGS.items()})
MEMBERS = ("show", "sleep", "restore", "current_ma", "faults", "overheated")
CALLS.update({"member's " + name: member(CALLS[name]) for name in MEMBERS})

# Settings that a model reads back just as they were given, and that `Chip.check` does not look at.
READ_BACK = "agc follower breathing_mark deghost spread_spectrum phase_invert thermal_rolloff"
LIFE = "show, sleep, wake, restore, deinit, "
SHARED = LIFE + "level, slice, fill, assume_shown, draw_ma, gamma, brightness, limit_ma, "
OF_MEMBERS = ", ".join(["member's " + name for name in MEMBERS])

# name: the set-ups, whether there is a limit, whose show() the callback calls, where it lands
RIGS = {
    "3196A": (["3196A"], True, "own", SHARED + "no limit, scales, current_ma, breathe, steady"),
    "3196A, no limit": (["3196A"], False, "own", "audio_gain_db, agc, follower, breathing_mark"),
    "3236A": (["3236A"], False, "own", LIFE + "scales, frequency, blank"),
    "3766": (["3766-threes"], True, "own", LIFE + "faults, half_current, low_power, deghost"),
    "3240": (["3240"], True, "own", LIFE + "faults, overheated, current_ma, spread_spectrum"),
    "3240, no limit": (
        ["3240"],
        False,
        "own",
        "phase_shift, phase_invert, dc_groups, thermal_rolloff",
    ),
    "3731": (["3731"], True, "own", "show, sleep, wake, restore"),
    "3741": (["3741-two"], True, "own", "show, sleep, wake, current_ma"),
    "Sliced": (["3196A"], True, "own", LIFE + "current_ma, draw_ma"),
    "Chain": (["3196A", "3240"], True, "own", SHARED + "no limit, faults, " + OF_MEMBERS),
    "Chain, a member's show": (["3196A", "3240"], True, "member", LIFE + "limit_ma, faults"),
    "Chain, no limit": (["3196A", "3240"], False, "own", LIFE + "limit_ma, " + OF_MEMBERS),
    "Chain, no limit, a member's show": (["3196A", "3240"], False, "member", LIFE + "faults"),
}
CASES = [(name, call) for name in RIGS for call in RIGS[name][3].split(", ")]


class Trial:
    """One call on a lit rig. Its callback lands at the moment `due`, from 0, or at `EVERY` one."""

    def __init__(self, kind, name, call, due):
        setups, limited, whose, _ = RIGS[name]
        self.call, self.due = call, due
        self.moments = []
        self.errors = []
        self.inside = False
        self.bench = bench = Bench()
        self.bus = WatchedBus(bench.i2c(kind))
        self.limit_ma = LIMIT_MA if limited else None
        whole = {"limit_ma": self.limit_ma}
        # Only some have a pin: while it is low, it would hide what the chips were sent.
        line = {"sdb": SDB} if limited and kind == "machine" else {}
        if line:
            whole["sdb"] = bench.pin(SDB, kind)
        chunk = 2 if name == "Sliced" else None
        # Steps go on for as long as new pictures come, so there the pictures must end.
        self.pictures = 0 if call == "assume_shown" else 100 if chunk else sys.maxsize
        if len(setups) == 1:
            self.rig = rig = Chip(bench, self.bus, setups[0], None, line, chunk, **whole)
        else:
            chips = [Chip(bench, self.bus, setup, None, line) for setup in setups]
            self.rig = rig = Chained(*chips, **whole)
        self.shown = rig.leds if whose == "own" else rig.chips[-1].leds
        if call == "steady":
            rig.leds.breathe(1)
        rig.draw(1)
        rig.leds.show()
        if call == "wake":
            sleep(rig)
        if call != "assume_shown":
            rig.draw(2)  # so that the callback has something to send
            rig.chips[-1].leds[:] = rig.chips[-1].levels

    def moment(self, place):
        if self.inside:
            return
        self.moments.append(place)
        if self.due in (EVERY, len(self.moments) - 1):
            self.inside = True
            try:
                if self.due == EVERY and len(self.moments) <= self.pictures:
                    self.shown.buffer[-1] ^= 0x40
                self.shown.show()
            except Exception as error:
                if self.call != "deinit" or "used after deinit()" not in str(error):
                    self.errors.append(error)
            self.inside = False

    def run(self, watch):
        """`watch(trial, action)` runs the action, and reports its moments."""
        watch(self, lambda: CALLS[self.call](self.rig))
        rig, call = self.rig, self.call
        assert not self.errors, "the callback raised %r" % self.errors
        assert is_free(self.bus.i2c)
        if self.limit_ma and call != "no limit":
            assert within(self.bench.most_ma, self.limit_ma), self.bench.most_ma
        for chip in rig.chips:
            assert not chip.asleep or not (chip.model.running or chip.model.crest_ma)
        if call == "deinit":
            return self
        if self.due == EVERY:
            rig.chips[-1].levels[-1] = rig.leds[-1]
        rig.show()
        if call.endswith("sleep"):
            wake(rig)
            rig.check()
        model = rig.chips[0].model
        if call in READ_BACK.split():
            assert getattr(model, call) == SETTINGS[call]
        if call in ("breathe", "steady"):
            assert model.breathing == [call == "breathe", False]
        return self


def thorough():
    return os.getenv("ISSI_LANDINGS") == "all"


def chosen(moments):
    """The moments to land at singly."""
    if not thorough():
        return sorted({len(moments) // 3, len(moments) * 2 // 3, len(moments) - 1})
    first, last = {}, {}
    for at, place in enumerate(moments):
        first.setdefault(place or at, at)
        last[place or at] = at
    return sorted(set(first.values()) | set(last.values()))


def try_moments(name, call, watch):
    kind = ("machine", "busio")[CASES.index((name, call)) % 2]
    moments = Trial(kind, name, call, None).run(watch).moments
    assert moments
    for at in chosen(moments):
        try:
            Trial(kind, name, call, at).run(watch)
        except Exception:
            print("The callback landed at moment", at, moments[at] or "on the bus")
            raise
    Trial(kind, name, call, EVERY).run(watch)


def watch_bus(trial, action):
    trial.bus.moment = trial.moment
    try:
        action()
    finally:
        trial.bus.moment = None


def watch_library(trial, action):
    import issi_led

    event = "opcode" if thorough() else "line"
    folder = os.path.dirname(issi_led.__file__)

    def trace(frame, what, _):
        code = frame.f_code
        if what == "call":
            frame.f_trace_opcodes = event == "opcode"
            ours = code.co_filename.startswith(folder)
            return trace if ours else None
        if what == event:
            trial.moment((code.co_filename, frame.f_lineno, frame.f_lasti))
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        action()
    finally:
        sys.settrace(before)


@pytest.mark.host
@pytest.mark.parametrize("name, call", CASES)
def test_at_each_line(bench, name, call):
    try_moments(name, call, watch_library)


ON_THE_BUS = (LIFE + "faults, overheated").split(", ")
SENDING = [case for case in CASES if case[1].replace("member's ", "") in ON_THE_BUS]


@pytest.mark.needs("shims", "micropython")
@pytest.mark.parametrize("name, call", SENDING)
def test_at_each_call_to_the_bus(bench, name, call):
    try_moments(name, call, watch_bus)

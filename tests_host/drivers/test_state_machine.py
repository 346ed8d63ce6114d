"""Settings, frames, sleep, scans, faults and brown-outs in any order, against plain formulas."""

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from drivers.rig import SETUPS
from drivers.walk import SLICED_STEPS, STEPS, Walk, rig_for
from issi_sim import Bench
from issi_sim.chips import model_class
from views.rig import Dice

RIGS = {
    "3236A": (("3236A",), ("3236A-wide",)),
    "3196A": (("3196A",), ("3196A-wide",)),
    "3766": (("3766",), ("3766-five-12",), ("3766-threes-wide",), ("3766-pairs-12",)),
    "3240": (("3240",), ("3240-wide",), ("3240-10",)),
    "3731": (("3731",), ("3731-wide",)),
    "3741": (("3741-two",), ("3741-two-wide",)),
    "3733": (("3733",), ("3733-B",)),
    "matrix Chain": (("3741-two", "3731", "3196A", "3733"),),
    "Chain": (("3196A", "3240", "3236A"), ("3766-threes-wide", "3196A-wide", "3240-wide")),
}
LINES = (None, "shared", "own")
BYTE = st.integers(0, 255)


def doubts_of(setups, other):
    """Every doubt at its default, or every one at its other setting."""
    tables = [model_class(SETUPS[setup][0]).DOUBTS for setup in setups]
    return [{name: both[other] for name, both in table.items()} for table in tables]


@pytest.mark.host
@pytest.mark.parametrize(
    "other, chunk",
    [(False, None), (True, None), (False, 18)],
    ids=["default doubts", "other doubts", "sliced"],
)
@pytest.mark.parametrize("rigs", RIGS)
def test_state_machine(rigs, other, chunk):
    class Machine(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.bench = Bench()
            self.bench.install()

        @initialize(
            setups=st.sampled_from(RIGS[rigs]),
            kind=st.sampled_from(("machine", "busio")),
            sdb=st.sampled_from(LINES),
            most=st.sampled_from((None, 2, 7)),
        )
        def build(self, setups, kind, sdb, most):
            doubts = doubts_of(setups, other)
            rig = rig_for(self.bench, kind, setups, doubts, sdb, 1, chunk, max_transfer=most)
            self.walk = Walk(rig, sdb)

        @rule(step=st.sampled_from(SLICED_STEPS if chunk else STEPS), a=BYTE, b=BYTE)
        def step(self, step, a, b):
            getattr(self.walk, step)(a, b)

        def teardown(self):
            self.bench.uninstall()

    run_state_machine_as_test(
        Machine,
        settings=settings(
            max_examples=12 if "37" in rigs and rigs != "3766" or "matrix" in rigs else 40,
            stateful_step_count=40,
            derandomize=True,
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        ),
    )


def stroll(walk, seed, steps, names=STEPS):
    dice = Dice(seed)
    for _ in range(steps):
        step = names[dice.between(0, 9999) % len(names)], dice.between(0, 255), dice.between(0, 255)
        print(step)  # pytest shows these if the test fails
        getattr(walk, step[0])(step[1], step[2])
    walk.failure = None
    walk.restore(0, 0)


def mixed_doubts(setups, seed):
    dice = Dice(seed)
    tables = [model_class(SETUPS[setup][0]).DOUBTS for setup in setups]
    return [{name: table[name][dice.between(0, 1)] for name in sorted(table)} for table in tables]


WALKS = [
    pytest.param(setups, mixed_doubts(setups, seed), seed, id="+".join(setups) + "-%d" % seed)
    for choices in RIGS.values()
    for setups in choices
    for seed in (1, 2)
]


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setups, doubts, seed", WALKS)
def test_a_seeded_walk(bench, setups, doubts, seed):
    """The same steps where hypothesis cannot go, which is where viper is."""
    kind, sdb = ("machine", "busio")[seed % 2], LINES[(seed + len(setups[0])) % 3]
    rig = rig_for(bench, kind, setups, doubts, sdb, dirty=seed)
    stroll(Walk(rig, sdb), seed * 100 + len(setups[0]), 80)


@pytest.mark.needs("shims")
@pytest.mark.parametrize("setups, doubts, seed", WALKS)
def test_a_seeded_walk_in_slices(bench, setups, doubts, seed):
    kind, sdb = ("busio", "machine")[seed % 2], LINES[(seed + len(setups[0])) % 3]
    rig = rig_for(bench, kind, setups, doubts, sdb, seed, (7, 18)[seed % 2])
    stroll(Walk(rig, sdb), seed * 300 + len(setups[0]), 80, SLICED_STEPS)


@pytest.mark.parametrize("setups", [("3236A",), ("3766-threes",), ("3196A", "3240")], ids="+".join)
def test_a_short_walk(bench, bus_kind, setups):
    stroll(Walk(rig_for(bench, bus_kind, setups, [{}] * len(setups), None), None), 7, 25)

"""The limit holds after every byte, wherever a queued frame is lost."""

import pytest

from dma.rig import NACKS, queued_bus, raises_oserror, settle
from drivers.rig import Chained, Chip, build, cases, within
from issi_led.sliced import Sliced

pytestmark = pytest.mark.needs("viper")


@pytest.fixture(
    params=[
        pytest.param(1, marks=pytest.mark.needs("shims")),
        pytest.param(17, marks=pytest.mark.needs("rp2")),
    ]
)
def stride(request):
    """The emulator is slow, so there only some of the positions are tried."""
    return request.param


def shower(rig, sliced):
    if not sliced:
        return rig.leds.show
    frame = Sliced(rig.leds, chunk=(rig.count + 2) // 3)

    def show():
        frame.buffer[:] = rig.leds.buffer
        frame.show()
        assert not all(frame.step() for _ in range(500)), "the frame never ends"

    return show


def sweep(bench, rig, show, steps, limit_ma, stride):
    """Take the steps again and again, with a failure at each transaction in turn."""
    buses = {chip.i2c for chip in rig.chips}
    steps[-1]()
    for _ in range(3):  # an IS31FL3731 has two frames to fill
        settle(rig)
    bench.clear_history()
    position = 0
    while True:
        before = bench.transactions
        bench.fail(position, NACKS[position & 1], after=5)
        raised = 0
        for step in steps:
            step()
            raised += raises_oserror(show)
        raised += sum([raises_oserror(bus.wait) for bus in buses])
        reached = bench.transactions - before > position
        bench.clear_failures()
        assert raised == reached, position
        show()
        for bus in buses:
            bus.wait()
        bench.sleep(2)
        assert within(bench.most_ma, limit_ma), (position, bench.most_ma)
        if position % 8 == 0 or not reached:
            rig.check()
        if not reached:
            assert position > len(steps) and bench.most_ma > limit_ma / 2
            return
        position += stride


@pytest.mark.parametrize("sliced", cases((False, True), 0))
@pytest.mark.parametrize("setup", cases(("3196A", "3240", "3741-two", "3731"), 1, 2, 3))
def test_one_chip(bench, i2c, setup, sliced, stride):
    """The light moves from end to end, and a frame for a low current must never get a high one."""
    limit_ma = 12
    options = {"flip_waits": True} if setup == "3731" else None
    rig = Chip(bench, i2c, setup, options=options, limit_ma=limit_ma)

    def step(which, current_ma):
        def take():
            rig.draw([255 * (led * 3 // rig.count == which) for led in range(rig.count)])
            if setup != "3731" and current_ma:
                rig.set(current_ma=current_ma)

        return take

    steps = [step(2, None), step(1, 20), step(0, None), step(2, None), step(1, 5), step(0, None)]
    sweep(bench, rig, shower(rig, sliced), steps, limit_ma, stride)


@pytest.mark.parametrize(
    "second, buses, sliced",
    cases(
        (
            ("3240", 1, False),
            ("3240", 2, False),
            ("3240", 2, True),
            ("3741-two", 2, False),
            ("3731", 2, False),
        ),
        1,
    ),
)
def test_a_chain(bench, i2c, second, buses, sliced, stride):
    """The light moves from one chip to the other and back, as a current rises and falls."""
    limit_ma = 40
    first = Chip(bench, i2c, "3240")
    other = queued_bus(1) if buses == 2 else i2c
    second = Chip(bench, other, second, 0x35 if second == "3240" else None, {"bus": buses - 1})
    rig = Chained(first, second, limit_ma=limit_ma)

    def step(lit, current_ma):
        def take():
            rig.draw([255 * (lit == 0)] * first.count + [255 * (lit == 1)] * second.count)
            if current_ma:
                first.set(current_ma=current_ma)

        return take

    steps = [step(1, None), step(0, None), step(1, 20), step(0, 5)]
    sweep(bench, rig, shower(rig, sliced), steps, limit_ma, stride)


def test_a_sliced_frame_whose_last_write_is_lost_is_raised_and_sent_again(bench, i2c):
    rig = Chip(bench, i2c, "3236A")
    show = shower(rig, True)
    rig.draw(1)
    bench.fail(3, "address_nack")  # the latch, after three chunks
    show()
    while i2c.busy:
        pass
    assert raises_oserror(show)
    show()
    i2c.wait()
    rig.check()


def test_sliced_sends_no_more_than_on_a_plain_bus_and_its_deinit_waits(bench, i2c):
    model = bench.add("IS31FL3766")
    sent = []
    for bus in (bench.i2c("machine"), i2c):
        frame = Sliced(build("3766", bus))
        bench.sent()
        for level in (1, 2):
            frame.fill(level)
            frame.show()
            assert not all(frame.step() for _ in range(50))
        frame.deinit(keep_lit=True)
        assert model.duty == [2] * 108
        sent.append(bench.sent())
    assert sent[0] == sent[1]

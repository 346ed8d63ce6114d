"""Indexing, slices, fill and the buffer, on a chip and on a Chain."""

from array import array

import pytest

from drivers.rig import Chained, Chip, cases, traffic

FRAMES = ["3236A", "3766-threes", "3240-wide", "3196A+3240", "3196A-wide+3240-wide"]


@pytest.fixture(params=cases(FRAMES, 0, 4))
def rig(request, bench):
    i2c = bench.i2c()
    chips = [Chip(bench, i2c, setup) for setup in request.param.split("+")]
    return chips[0] if len(chips) == 1 else Chained(*chips)


def shown(rig):
    rig.leds.show()
    return [code for chip in rig.chips for code in chip.model.duty]


def test_levels_read_back_and_wait_for_show(bench, rig):
    leds, last = rig.leds, rig.count - 1
    assert len(leds) == rig.count and list(leds) == [0] * rig.count
    sent = bench.transactions
    leds.fill(3)
    leds[0], leds[-1], leds[1 - rig.count] = rig.top, 7, 0
    leds.gamma, leds.brightness, leds.limit_ma = 2, 0.5, 5
    assert (leds[0], leds[1], leds[2], leds[last], leds[-rig.count]) == (rig.top, 0, 3, 7, rig.top)
    assert bench.transactions == sent
    leds.show()
    assert leds[:3] == [rig.top, 0, 3]


def test_slices_are_those_of_a_list(rig):
    leds, count = rig.leds, rig.count
    leds[:] = range(count)
    assert leds[2:5] == [2, 3, 4] and leds[-2:999] == [count - 2, count - 1] and leds[5:2] == []
    assert leds[1:8:3] == [1, 4, 7] and leds[2::-1] == [2, 1, 0]
    assert leds[::-1] == list(range(count - 1, -1, -1))
    leds[0:3] = b"\x09\x08\x07"
    leds[3:5] = (level for level in (6, 5))
    leds[5:10:2] = array("H", (1, 2, 3))
    leds[4:4] = ()
    leds[:-3:-1] = [200, 100]
    assert leds[:10] == [9, 8, 7, 6, 5, 1, 6, 2, 8, 3] and leds[-2:] == [100, 200]
    before = leds[:]
    leds[::-1] = leds.buffer
    assert leds[:] == list(reversed(before))


def test_a_bad_index_or_level_changes_nothing(bench, rig):
    leds, count, top = rig.leds, rig.count, rig.top
    leds.fill(5)
    leds.show()
    for index, error in ((count, IndexError), (-count - 1, IndexError), (1.0, TypeError)):
        with pytest.raises(error, match=str(count - 1)):
            leds[index] = 1
        with pytest.raises(error, match=str(count - 1)):
            leds[index]
    for index in ("0", None, (0, 1)):
        with pytest.raises(TypeError):
            leds[index] = 1
    bad = [(level, ValueError) for level in (-1, top + 1, top + 45)]
    bad += [(level, TypeError) for level in (1.0, float("nan"), True, None, "1", (1,))]
    for level, error in bad:
        with pytest.raises(error, match=str(top)):
            leds[0] = level
        with pytest.raises(error, match=str(top)):
            leds.fill(level)
        with pytest.raises(error, match=str(top)):
            leds[0:3] = (1, 2, level)
    for levels, error in (((1, 2), ValueError), ((1,) * 4, ValueError), (1, TypeError)):
        with pytest.raises(error):
            leds[0:3] = levels
    assert leds[:] == [5] * count and traffic(bench, leds.show) == (0, 0)


def test_an_index_too_large_for_a_machine_word_is_out_of_range(rig):
    for index in (1 << 32, 1 << 64):
        with pytest.raises(IndexError):
            rig.leds[index] = 1
    with pytest.raises(ValueError):
        rig.leds[0] = 1 << 64
    assert not any(rig.leds.buffer)


def test_the_buffer_is_the_frame_and_is_never_rebound(rig):
    leds = rig.leds
    buffer = leds.buffer
    assert type(buffer) is (bytearray if rig.top == 255 else array) and len(buffer) == rig.count
    with pytest.raises(AttributeError):
        leds.buffer = bytearray(1)
    leds.gamma = 2.2
    for step in (leds.show, leds.sleep, leds.wake, leds.restore, leds.assume_shown):
        step()
    if hasattr(leds, "faults"):
        leds.faults()
    leds.fill(1)
    leds[:] = [0] * rig.count
    memoryview(buffer)[-1] = rig.top
    assert leds.buffer is buffer and leds[-1] == rig.top
    assert shown(rig) == [0] * (rig.count - 1) + [rig.top]


@pytest.mark.parametrize("shaded", [False, True])
@pytest.mark.parametrize("longer", [False, True])
def test_a_resized_buffer_is_refused_until_it_is_put_right(bench, rig, longer, shaded):
    leds, buffer = rig.leds, rig.leds.buffer
    if shaded:
        leds.limit_ma = 5000
    leds.fill(rig.top)
    before, whole = shown(rig), buffer[:]
    sent = bench.transactions
    try:
        buffer[:] = whole + whole if longer else whole[:2]
    except BufferError:  # CPython refuses the resize itself where there is a view of the buffer
        assert len(buffer) == rig.count
        return
    buffer[0] = 1
    for use in (leds.show, leds.show, leds.restore, leds.assume_shown):
        with pytest.raises(ValueError, match=str(rig.count)):
            use()
    assert bench.transactions == sent
    buffer[:] = whole
    buffer[1] = 0
    assert shown(rig) == before[:1] + [0] + before[2:]


def test_a_buffer_that_grew_and_shrank_between_two_frames_still_works(rig):
    buffer = rig.leds.buffer
    whole = buffer[:]
    try:
        for _ in range(20):
            buffer.extend(whole)
        buffer[:] = whole
    except BufferError:
        pass
    buffer[-1] = rig.top
    assert shown(rig) == [0] * (rig.count - 1) + [rig.top]


def test_a_member_of_a_chain_whose_buffer_was_resized(bench):
    i2c = bench.i2c()
    rig = Chained(Chip(bench, i2c, "3236A"), Chip(bench, i2c, "3196A"))
    try:
        rig.chips[0].leds.buffer.extend(bytes(500))
    except BufferError:
        pass
    rig.draw(1)
    rig.show()

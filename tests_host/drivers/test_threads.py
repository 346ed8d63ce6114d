"""Threads share a bus whose lock, like Blinka's, is only a flag. Order is tested, not time."""

import threading
import time

import pytest
from adafruit_bus_device.i2c_device import I2CDevice
from adafruit_tca9548a import TCA9548A

from drivers.rig import build
from issi_led import _turns

pytestmark = pytest.mark.host

FRAMES = 10


class Bus:
    """Notes who had each turn. `during` is called at the first write of a turn."""

    def __init__(self):
        self.locked = self.noted = False
        self.turns = []
        self.during = lambda: None

    def try_lock(self):
        if self.locked:
            return False
        self.locked, self.noted = True, False
        return True

    def unlock(self):
        self.locked = False

    def writeto(self, address, data, **_):
        assert self.locked
        if address != 0x70 and not self.noted:
            self.noted = True
            self.turns.append(address)
            self.during()


def until(condition):
    deadline = time.monotonic() + 10
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.0002)


def together(*jobs):
    errors = []

    def run(job):
        try:
            job()
        except BaseException as error:
            errors.append(error)

    threads = [threading.Thread(target=run, args=(job,), daemon=True) for job in jobs]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(30)
    assert not errors and not any(thread.is_alive() for thread in threads)


def frames(leds):
    def job():
        for level in range(FRAMES):
            leds.fill(1 + level)
            leds.show()

    return job


@pytest.mark.parametrize("behind_a_mux", [False, True])
def test_drivers_that_all_want_the_bus_take_turns(behind_a_mux):
    bus = Bus()
    mux = TCA9548A(bus)
    chips = [build("3236A", mux[n] if behind_a_mux else bus, 0x3C + n) for n in range(3)]
    queue = _turns._queues[id(bus)]
    bus.turns.clear()
    # A slow bus: by the end of a frame, every thread that has one left is waiting.
    bus.during = lambda: until(
        lambda: len(queue.threads) >= min(3, 3 * FRAMES + 1 - len(bus.turns))
    )
    together(*map(frames, chips))
    assert sorted(bus.turns[:3]) == [0x3C, 0x3D, 0x3E] and bus.turns == bus.turns[:3] * FRAMES


def test_a_device_that_takes_the_lock_straight_back_does_not_keep_a_driver_out(monkeypatch):
    monkeypatch.setattr(_turns, "_HAND_OVER_S", 10)  # however busy this computer is
    bus = Bus()
    leds = build("3236A", bus)
    device = I2CDevice(bus, 0x20, probe=False)
    bus.turns.clear()
    bus.during = lambda: time.sleep(0.002)  # the only moment at which other threads run

    def hog():
        while bus.turns.count(0x3C) < FRAMES and len(bus.turns) < 2000:
            with device:
                device.write(b"\0")

    def late():
        until(lambda: bus.turns)
        for level in range(FRAMES):
            until(lambda: bus.turns[-1] == 0x20)
            leds.fill(1 + level)
            leds.show()

    together(hog, late)
    assert bus.turns.count(0x3C) == FRAMES and "unlock" not in vars(bus)


def test_a_driver_pauses_with_the_lock_free_only_if_there_are_other_threads(monkeypatch):
    bus = Bus()
    leds = build("3236A", bus)
    pauses = []
    monkeypatch.setattr(threading.Event, "wait", lambda *_: pauses.append(bus.locked))
    for threads, expected in ((1, []), (2, [False])):
        monkeypatch.setattr(threading, "active_count", lambda count=threads: count)
        leds.restore()
        assert pauses == expected


def test_a_long_turn_of_another_driver_is_not_a_lock_left_held(monkeypatch):
    monkeypatch.setattr(_turns, "_TRIES", 0)
    bus = Bus()
    slow, other = build("3236A", bus), build("3236A", bus, 0x3D)
    queue = _turns._queues[id(bus)]
    bus.turns.clear()
    bus.during = lambda: until(lambda: len(queue.threads) + len(bus.turns) == 3)
    together(slow.restore, lambda: (until(lambda: bus.turns), other.restore()))
    assert bus.turns == [0x3C, 0x3D]


def test_a_lock_left_held_is_reported_to_every_thread(monkeypatch):
    monkeypatch.setattr(_turns, "_TRIES", 5)
    bus = Bus()
    chips = [build("3236A", bus, 0x3C + n) for n in range(2)]
    bus.try_lock()

    def refused(leds):
        with pytest.raises(RuntimeError, match="lock is held"):
            leds.restore()

    together(*[lambda leds=leds: refused(leds) for leds in chips])
    assert bus.locked and "unlock" not in vars(bus)
    bus.unlock()
    together(*map(frames, chips))


def test_a_thread_that_died_in_line_hangs_nobody(monkeypatch):
    monkeypatch.setattr(_turns, "_LONGEST_TURN_S", 0.01)
    bus = Bus()
    leds = build("3236A", bus)
    _turns._queues[id(bus)].threads.append(-1)
    bus.turns.clear()
    together(leds.restore)
    assert bus.turns == [0x3C]

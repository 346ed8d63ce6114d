"""`bench.run`: virtual time, asyncio, and resets."""

import pytest

from support.devices import Memory

pytestmark = pytest.mark.needs("shims")


def test_a_program_that_ends_returns_its_result(bench):
    import time

    def main():
        time.sleep(3600)
        time.sleep_ms(500)
        return time.ticks_ms()

    assert bench.run(main, seconds=4000) == 3_600_500
    assert time.time() == 1_609_459_200 + 3600
    assert time.localtime()[:4] == (2021, 1, 1, 1)


def test_its_errors_come_through(bench):
    with pytest.raises(ZeroDivisionError):
        bench.run(lambda: 1 // 0, seconds=1)


@pytest.mark.parametrize("poll", ["sleep", "ticks", "pin", "lock", "bus", "idle", "toggle"])
def test_any_endless_loop_stops_on_time(bench, poll):
    import time

    import machine

    bench.add_device(0x48, Memory())
    bench.costs(pin_write_ns=500_000)
    pin, i2c, held = (
        machine.Pin(9, machine.Pin.OUT),
        bench.i2c("machine", 10_000),
        bench.i2c("busio"),
    )
    step = {
        "sleep": lambda: time.sleep(7),
        "ticks": time.ticks_us,
        "pin": pin.value,
        "lock": held.try_lock,
        "bus": lambda: i2c.readfrom_mem(0x48, 0, 1),
        "idle": machine.idle,
        "toggle": pin.toggle,
    }[poll]

    def main():
        while True:
            try:
                step()
            except Exception:
                pass

    assert bench.run(main, seconds=0.5) is None
    assert 0.5 <= bench.seconds < 0.56


def test_a_busy_wait_ends_nearly_on_time(bench):
    import time

    for us in (50, 200_000):
        time.sleep_us(1)
        start = time.ticks_us()
        while time.ticks_diff(time.ticks_us(), start) < us:
            pass
        assert us <= bench.clock.ns // 1000 - start < us * 1.02


@pytest.mark.host
def test_a_loop_that_calls_nothing_still_gets_interrupts_and_ends(bench, monkeypatch):
    import signal

    from machine import Timer

    if not hasattr(signal, "setitimer"):
        pytest.skip("the watchdog needs a CPU-time signal, which Windows lacks")
    monkeypatch.setattr("issi_sim._watchdog._PATIENCE_S", 0.01)
    rung = []

    def main():
        Timer(mode=Timer.ONE_SHOT, period=20, callback=rung.append)
        while not rung:
            pass
        rung.append("went on")
        while True:
            pass

    bench.run(main, seconds=0.1)
    assert rung[1:] == ["went on"] and bench.seconds == pytest.approx(0.1)
    assert signal.getsignal(signal.SIGVTALRM) == signal.SIG_DFL


def test_a_wait_that_nothing_can_end_is_an_error(bench):
    import machine

    with pytest.raises(RuntimeError, match="for ever"):
        bench.run(machine.lightsleep)


@pytest.mark.filterwarnings("ignore:CircuitPython has no")
def test_ticks_wrap_when_told(bench):
    import time

    import supervisor

    assert supervisor.ticks_ms() == (1 << 29) - 65_000
    bench.wrap_ticks_in(5)
    assert (time.ticks_ms(), supervisor.ticks_ms()) == ((1 << 30) - 5, (1 << 29) - 5)
    assert time.ticks_us() > (1 << 30) - 5000
    bench.sleep(7)
    assert (time.ticks_ms(), supervisor.ticks_ms(), time.ticks_us() // 1000) == (2, 2, 2)


@pytest.mark.parametrize("end", ["time", "deepsleep", "reset"])
@pytest.mark.parametrize("in_task", [False, True])
def test_clean_up_code_never_reaches_the_chips(bench, i2c, bus_kind, end, in_task):
    import asyncio
    import time

    import machine

    memory = bench.add_device(0x48, Memory())
    if bus_kind == "busio":
        i2c.try_lock()

    def main():
        try:
            i2c.writeto(0x48, b"\x01")
            {"time": time.sleep_ms, "deepsleep": machine.deepsleep}.get(
                end, lambda _: machine.reset()
            )(5000)
        finally:
            i2c.writeto(0x48, b"\x02")

    async def task():
        main()

    async def parent():
        try:
            asyncio.create_task(task())
            await asyncio.sleep(10)
        finally:
            i2c.writeto(0x48, b"\x03")

    bench.run(parent if in_task else main, seconds=1, reboot=False)
    assert memory.writes == [b"\x01"]
    i2c.writeto(0x48, b"\x04")
    assert memory.writes == [b"\x01", b"\x04"]


def test_deep_sleep_reboots_the_program_and_not_the_chips(bench):
    import time

    import board
    import digitalio
    import machine

    memory, boots, rung = bench.add_device(0x48, Memory()), [], []

    def main():
        i2c = machine.I2C(0)
        boots.append((machine.reset_cause(), time.ticks_ms(), i2c.readfrom_mem(0x48, 0, 1)[0]))
        i2c.writeto_mem(0x48, 0, bytes([len(boots)]))
        digitalio.DigitalInOut(board.GP9).switch_to_output(True)
        machine.Timer(period=100, callback=rung.append)
        machine.deepsleep(10_000)

    bench.run(main, seconds=25)
    assert boots == [(machine.PWRON_RESET, 0, 0xA0), (3, 0, 1), (3, 0, 2)]
    assert (bench.boots, memory.cells[0], rung) == (3, 3, [])
    edges = [(ns // 1_000_000_000, level) for ns, level in bench.edges(9)]
    assert edges == [(0, 1), (10, 0), (10, 1), (20, 0), (20, 1)]


def test_without_seconds_a_reset_ends_the_run(bench):
    import machine

    assert bench.run(lambda: machine.deepsleep(2000)) is None
    assert (bench.boots, int(bench.seconds)) == (2, 2)


def test_a_pin_ends_an_endless_deep_sleep(bench):
    import machine

    def main():
        machine.Pin(9, machine.Pin.IN).irq(lambda _: None)
        machine.deepsleep()

    bench.drive(9, 1, after_ms=3000)
    bench.run(main, seconds=10)
    assert bench.boots == 2


def test_the_watchdog_resets_a_program_that_stops_feeding_it(bench):
    import time

    import machine

    def main():
        dog = machine.WDT(timeout=1000)
        time.sleep(0.9)
        dog.feed()
        time.sleep(60)

    bench.run(main)
    assert (bench.boots, round(bench.seconds, 1)) == (2, 1.9)


def test_asyncio_tasks_share_the_virtual_clock(bench):
    import asyncio

    seen = []

    async def every(ms):
        while True:
            await asyncio.sleep_ms(ms)
            seen.append((ms, round(bench.seconds)))

    async def main():
        await asyncio.gather(every(20_000), every(25_000))

    async def nap():
        await asyncio.sleep(60)

    bench.wrap_ticks_in(30_000)
    bench.run(main(), seconds=55)
    assert seen == [(20_000, 20), (25_000, 25), (20_000, 40), (25_000, 50)]
    bench.run(nap)
    assert len(seen) == 4 and round(bench.seconds) == 115


def test_asyncio_inside_a_script(bench):
    import asyncio

    from machine import Timer

    flag, event, seen = asyncio.ThreadSafeFlag(), asyncio.Event(), []

    async def early():
        await flag.wait()
        seen.append(round(bench.seconds, 2))
        event.set()

    async def main():
        with pytest.raises(asyncio.TimeoutError):
            await asyncio.wait_for_ms(event.wait(), 100)
        await event.wait()
        sleeper = asyncio.create_task(early())
        await asyncio.sleep(0)
        sleeper.cancel()
        with pytest.raises(asyncio.CancelledError):
            await sleeper
        return "done"

    def script():
        Timer(mode=Timer.ONE_SHOT, period=2000, callback=lambda _: flag.set())
        asyncio.create_task(early())  # before the loop runs, as MicroPython allows
        return asyncio.run(main())

    assert (bench.run(script), seen) == ("done", [2.0])


def test_the_loop_object_of_older_scripts(bench):
    import asyncio

    async def after(seconds):
        await asyncio.sleep(seconds)
        return seconds

    loop = asyncio.get_event_loop()
    assert loop.run_until_complete(asyncio.gather(after(2), after(1))) == [2, 1]
    assert round(bench.seconds) == 2


def test_tasks_that_only_yield_run_out_of_time(bench):
    import asyncio

    async def main():
        while True:
            await asyncio.sleep(0)

    bench.run(main, seconds=0.2)
    assert 0.2 <= bench.seconds < 0.21


@pytest.mark.parametrize("awaited", [False, True])
def test_a_task_that_fails_unheard_fails_the_run(bench, awaited):
    import asyncio

    async def broken():
        raise KeyError("lost")

    async def main():
        task = asyncio.create_task(broken())
        await asyncio.sleep(1)
        if awaited:
            with pytest.raises(KeyError):
                await task
        await asyncio.sleep(10)

    if awaited:
        bench.run(main(), seconds=5)
    else:
        with pytest.raises(KeyError, match="lost"):
            bench.run(main(), seconds=5)
    assert round(bench.seconds) == 5

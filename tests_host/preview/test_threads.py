"""A script's threads share the virtual clock, and end with the run."""

import subprocess
import sys
import threading

import pytest

from support.running import on

pytestmark = pytest.mark.host

COUNTER = """\
import _thread, time, wiring
from issi_led.is31fl3236a import IS31FL3236A
leds = IS31FL3236A(wiring.i2c())
def count():
    try:
        while True:
            leds[0] += 1
            leds.show()
            time.sleep(0.1)
            print(leds[0], end=" ")
    finally:
        leds.deinit()
"""
NINE = "1 2 3 4 5 6 7 8 9 "


def check(played):
    assert (played.code, played.err) == (0, "")
    assert played.out.startswith(NINE) and not played.out.startswith(NINE + "10")
    assert "was stopped after 1.00 s" in played.out
    assert played.ma()[-1][0] == pytest.approx(23 * 10 / 255, rel=0.02)


@on()
@pytest.mark.parametrize("then", ["", "while True: time.sleep_ms(7)"])
def test_a_low_level_thread_keeps_virtual_time(play, then):
    check(play(COUNTER + "_thread.start_new_thread(count, ())\n" + then, seconds=1))


@pytest.mark.parametrize("then", ["", "thread.join()", "time.sleep(99)"])
def test_a_threading_thread_keeps_virtual_time(play, then):
    start = "import threading\nthread = threading.Thread(target=count)\nthread.start()\n"
    before = threading.Thread.start
    check(play(COUNTER + start + then, seconds=1))
    assert threading.Thread.start is before


@on("micropython_uf2")
def test_the_emulator_says_that_it_has_one_core(play):
    played = play("import _thread\n_thread.start_new_thread(print, ())", seconds=1)
    assert played.code == 1 and "no second core" in played.err


def test_a_queue_a_pool_and_a_daemon_let_the_script_end(play):
    played = play("""
        import queue, threading, time
        from concurrent.futures import ThreadPoolExecutor
        def tick():
            for number in range(1000000):
                time.sleep(60)
                numbers.put(number)
        numbers = queue.Queue()
        threading.Thread(target=tick, daemon=True).start()
        with ThreadPoolExecutor(1) as pool:
            print(pool.submit(lambda: [numbers.get() for _ in range(3)]).result())
    """)
    assert (played.code, played.err) == (0, "") and played.out.startswith("[0, 1, 2]\n")


def test_the_command_exits_whatever_its_threads_do(tmp_path):
    (tmp_path / "stubborn.py").write_text(
        """
import threading, time
def spin():
    while True: pass
def deaf():
    while True:
        try: time.sleep(0.1)
        except Exception: pass
for work in (threading.Event().wait, deaf, lambda: 1 / 0, spin):
    threading.Thread(target=work).start()
time.sleep(99)
"""
    )
    command = [sys.executable, "-m", "issi_tools", "run", "stubborn.py", "--seconds", "0.2"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0 and "was stopped" in done.stdout
    assert done.stderr.count("Traceback") == 1 and "ZeroDivisionError" in done.stderr

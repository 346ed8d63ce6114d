"""A status light that breathes on, without a hitch, while the board deep-sleeps and reboots.

Save it as main.py or code.py, then switch the power off and on. Tie the IS31FL3196A's SDB high:
a sleeping board lets its pins float.
"""

import time

import wiring

from issi_led.is31fl3196a import IS31FL3196A
from issi_led.pixels import Pixels

SLEEP_SECONDS = 3

try:
    import machine

    woken = machine.reset_cause() != machine.PWRON_RESET

    def deep_sleep():
        machine.deepsleep(SLEEP_SECONDS * 1000)

except ImportError:
    import alarm

    woken = alarm.wake_alarm is not None

    def deep_sleep():
        wake = alarm.time.TimeAlarm(monotonic_time=time.monotonic() + SLEEP_SECONDS)
        alarm.exit_and_deep_sleep_until_alarms(wake)


# Describe the same light on every boot. Only the first boot has to send it.
leds = IS31FL3196A(wiring.i2c(), reset=not woken, current_ma=10)
Pixels(leds, wiring=[(0, 1, 2)]).fill((0, 255, 90))
leds.breathe(0, rise_ms=1040, on_ms=260, off_ms=520)
if woken:
    leds.assume_shown()
leds.show()

print("awake again" if woken else "first boot")  # read your sensor here
deep_sleep()

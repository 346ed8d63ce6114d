"""Blinka's `microcontroller`: under Linux a program cannot mask interrupts, or reset."""

from issi_sim.shims.microcontroller import Pin as Pin
from issi_sim.shims.microcontroller import delay_us as delay_us
from issi_sim.shims.microcontroller import pin as pin

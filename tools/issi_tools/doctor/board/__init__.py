"""Sent to the target as source, so it must run on MicroPython and CircuitPython."""

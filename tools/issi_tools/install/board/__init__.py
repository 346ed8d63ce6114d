"""Sent to the board as source, so it must run on MicroPython and CircuitPython."""

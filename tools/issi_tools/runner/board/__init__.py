"""The parts of the runner that share an interpreter with the script, so also run on MicroPython."""

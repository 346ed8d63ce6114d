"""Stands for a user's code under test, of which every statement must reach the target."""

started = []


def _start():
    started.append(True)


_start()

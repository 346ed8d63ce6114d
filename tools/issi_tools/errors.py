"""Errors that the command reports as one line, with no traceback."""


class CommandError(Exception):
    """The job could not be done: a board went away, a script hung."""

    exit_code = 1


class UsageError(CommandError):
    """The user asked for something that makes no sense: an unknown chip, a missing file."""

    exit_code = 2

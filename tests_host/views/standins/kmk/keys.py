"""A stand-in for KMK's keys. One that an extension has not defined is just its name."""


class _Keys:
    def __getattr__(self, name):
        return name

    __getitem__ = __getattr__


KC = _Keys()

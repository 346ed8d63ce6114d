"""IS31FL3199 and SN3199: an IS31FL3196A with a third group, outputs 6-8."""

from .is31fl3196a import IS31FL3196A


class IS31FL3199(IS31FL3196A):
    _GROUPS = 3

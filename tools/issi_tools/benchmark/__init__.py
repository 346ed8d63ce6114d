"""`issi-led bench`: measures the drivers on a target, and judges them against their goals."""

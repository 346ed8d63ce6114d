"""The `issi-led` command, its targets and the pytest plugins."""

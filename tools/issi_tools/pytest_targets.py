"""pytest plugin: `--target`."""

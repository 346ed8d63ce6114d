"""pytest plugin: the `bench` fixture."""

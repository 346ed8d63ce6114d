from support.running import play  # noqa: F401  (a fixture)

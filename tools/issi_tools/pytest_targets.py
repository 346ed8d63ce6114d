"""pytest plugin: `--target`."""

import pytest


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "host: needs CPython; deselected on other targets")
    config.addinivalue_line("markers", "needs(*features): deselected where the target lacks one")


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    have = {"shims", "local_models", "machine", "busio"}
    unmet = [i for i in items if any(set(m.args) - have for m in i.iter_markers("needs"))]
    config.hook.pytest_deselected(items=unmet)
    items[:] = [item for item in items if item not in unmet]

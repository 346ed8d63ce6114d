"""The `needs` mark, by which a test says what its target must have."""

import pytest

FEATURES = (
    "board busio chip circuitpython heap local_models machine micropython rp2 shims viper".split()
)


def needs(item: pytest.Item) -> set[str]:
    """The features that a test's `needs` marks ask for."""
    return {str(feature) for mark in item.iter_markers("needs") for feature in mark.args}


def deselect(config: pytest.Config, items: list[pytest.Item], unwanted: list[pytest.Item]) -> None:
    if unwanted:
        config.hook.pytest_deselected(items=unwanted)
        dropped = set(unwanted)
        items[:] = [item for item in items if item not in dropped]

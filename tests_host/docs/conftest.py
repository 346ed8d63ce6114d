import pytest

from support import manual
from support.running import play  # noqa: F401  (a fixture)


@pytest.fixture
def follow(play):  # noqa: F811
    """`follow(block)` plays a page's block, which must end well and print what the page shows."""

    def run(block, **options):
        played = play(block.text, **options)
        assert (played.code, played.err) == (0, "")
        manual.assert_printed(block, played.out)
        return played

    return run

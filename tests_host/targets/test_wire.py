"""The console's bytes are sorted rightly however they are cut up on the way."""

import pytest

from issi_tools.targets import wire

pytestmark = pytest.mark.host

CONSOLE = "é\r\n\x181 ('cut\x182 ('f', ())\r\nlast\r\n\x183 ('cu\x04Error\r\n\x04>".encode()


@pytest.mark.parametrize("size", [1, 2, 7, len(CONSOLE)])
def test_output_messages_and_traceback(size):
    output, messages = [], []
    run = wire.Run(output.append, messages.append)
    for start in range(0, len(CONSOLE), size):
        run.feed(CONSOLE[start : start + size])
    assert "".join(output) == "é\nlast\n"
    assert messages == ["2 ('f', ())"]
    assert (run.traceback, run.unread) == ("Error\n", b">")


def test_a_repr_is_never_run():
    with pytest.raises(ValueError, match="only plain data"):
        wire.decode("[print('ran')]")

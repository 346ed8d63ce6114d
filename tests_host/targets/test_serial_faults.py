"""Each way in which a port or a board fails ends in one clear line. Every port is our own pty."""

from types import SimpleNamespace

import pytest
import serial

from issi_tools import targets
from issi_tools.targets import serial_board
from issi_tools.targets.errors import in_english

pytestmark = pytest.mark.host
pytest.importorskip("termios", reason="this system has no ptys")


@pytest.fixture
def scripted():
    from targets.scripted_board import ScriptedBoard

    return ScriptedBoard


@pytest.fixture
def target(scripted):
    with scripted() as board, targets.open_board(board.port, link=False) as target:
        target.grace_seconds = 0.1
        yield target


def plug_in(monkeypatch, *ports):
    found = [SimpleNamespace(device=port, vid=0x2E8A) for port in ports]
    found.append(SimpleNamespace(device="not USB", vid=None))
    monkeypatch.setattr(serial_board.list_ports, "comports", lambda: found)


def test_a_missing_port(tmp_path):
    with pytest.raises(targets.TargetError, match="ttyACM0: there is no such port"):
        targets.open_target(str(tmp_path / "ttyACM0"))


def test_a_file_that_is_no_port_is_left_alone(tmp_path):
    file = tmp_path / "notes.txt"
    file.write_text("mine")
    with pytest.raises(targets.TargetError, match="not a working serial port"):
        targets.open_target(str(file))
    assert file.read_text() == "mine"


def test_a_busy_port_is_sent_nothing(scripted):
    with scripted() as board, serial.Serial(board.port, exclusive=True):
        with pytest.raises(targets.TargetError, match="it is busy; close the program"):
            targets.open_target(board.port)
        assert board.heard == b""


def test_a_port_with_no_python_behind_it_is_released(scripted, monkeypatch):
    monkeypatch.setattr(serial_board.SerialTarget, "connect_seconds", 0.2)
    with scripted(silent=True) as board:
        with pytest.raises(targets.TargetError, match="showed no Python prompt in 0.2 s"):
            targets.open_target(board.port)
        serial.Serial(board.port, exclusive=True).close()


def test_firmware_that_is_too_old(scripted):
    with scripted(version=(1, 19, 1)) as board:
        with pytest.raises(targets.TargetError, match="runs MicroPython 1.19.1; .* needs .* 1.23"):
            targets.open_target(board.port)


def test_auto_takes_the_only_usb_port_and_never_guesses(scripted, monkeypatch):
    plug_in(monkeypatch)
    with pytest.raises(targets.TargetError, match="no board found"):
        targets.open_target("auto")
    with scripted() as one, scripted() as other:
        plug_in(monkeypatch, one.port, other.port)
        with pytest.raises(targets.TargetError, match="several USB serial ports; name one of"):
            targets.open_target("auto")
        plug_in(monkeypatch, one.port)
        with targets.open_target("auto") as target:
            assert target.description == f"MicroPython 1.23.0 on the board on {one.port}"
            assert "board" in target.features and "rp2" not in target.features


def test_a_hang_is_interrupted_and_the_board_goes_on(target):
    with pytest.raises(targets.TargetTimeout, match="still busy after 0.1 s$"):
        target.exec("hang()", timeout=0.1)
    assert target.exec("print('back')") == "back\n"


def test_a_frozen_board(target):
    with pytest.raises(targets.TargetTimeout, match="does not answer Ctrl-C"):
        target.exec("freeze()", timeout=0.1)


@pytest.mark.parametrize(
    "source, text",
    [
        ("unplug()", "was reset or unplugged$"),
        ("reset()", "was reset$"),
        ("soft_reset()", "restarted its interpreter"),
    ],
)
def test_a_board_that_goes_away(target, source, text):
    for _ in range(2):
        with pytest.raises(targets.TargetLost, match=text):
            target.exec(source)


def test_pytest_stops_when_the_board_is_unplugged(scripted, run_pytest, tmp_path):
    (tmp_path / "pytest.ini").write_text("[pytest]\ntestpaths = boards.py\n")
    (tmp_path / "boards.py").write_text(
        "import pytest\n"
        "@pytest.mark.parametrize('word', ['unplug()', 'next'])\n"
        "def test_board(word): pass\n"
    )
    with scripted() as board:
        session = run_pytest("--target", board.port, cwd=tmp_path)
    assert "was reset or unplugged" in session.tests["test_board[unplug()]"].message
    assert f"no more tests can run: the board on {board.port}" in session.output
    assert session.code == pytest.ExitCode.INTERRUPTED


@pytest.mark.parametrize("words", ["weicher reboot", "ソフトリブート"])
def test_a_translated_firmware_reboots_and_its_reset_is_seen(scripted, words):
    with scripted(reboot=words) as board, targets.open_board(board.port, link=False) as target:
        target.soft_reset()
        assert board.reboots == 2
        with pytest.raises(targets.RemoteError) as caught:
            target.exec("auf_deutsch()")
        assert caught.value.type_name == "OSError"
        with pytest.raises(targets.TargetLost, match="was reset"):
            target.exec("neustart()")


@pytest.mark.parametrize(
    "heading, frame",
    [
        ("Zurückverfolgung (jüngste Aufforderung zuletzt):", 'Datei "a.py", Zeile 7, in go'),
        ("Traceback (appels les plus récents en dernier) :", 'Fichier "a.py", ligne 7, dans go'),
        ("Traceback (most recent call last):", '"a.py" dosyası, 7 numaralı satır, içinde go'),
        ("トレースバック（最新の呼び出しが末尾）:", 'ファイル "a.py", 行 7go 内の'),
    ],
)
def test_a_translated_traceback_is_understood(heading, frame):
    error = targets.RemoteError(in_english(f"{heading}\n  {frame}\nOSError: [Errno 30] é\n"))
    assert (error.type_name, error.message) == ("OSError", "[Errno 30] é")
    assert error.frames == [("a.py", 7, "go")]

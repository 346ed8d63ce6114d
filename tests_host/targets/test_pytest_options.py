"""The plugin's options: mistakes in them, and projects that have their own of the same names."""

import pytest

pytestmark = pytest.mark.host

USAGE_ERROR = 4


@pytest.mark.parametrize(
    "arguments, text",
    [
        ("--target pico", "unknown target 'pico'"),
        ("--target", "--target needs a value"),
        ("--target emulator --firmware pytest.ini", "pytest.ini"),
        ("--target micropython --chip IS31FL3766", "--target must be its port"),
        ("--target micropython --target-timeout 0", "more than 0 seconds"),
    ],
)
def test_a_mistake_is_one_line(run_pytest, arguments, text):
    session = run_pytest(*arguments.split())
    assert session.code == USAGE_ERROR
    assert text in session.output and len(session.output.strip().splitlines()) == 1


def test_a_project_keeps_its_own_target_option_and_needs_marker(run_pytest, tmp_path):
    (tmp_path / "pytest.ini").write_text("[pytest]\nmarkers = needs: the project's own\n")
    (tmp_path / "conftest.py").write_text(
        "def pytest_addoption(parser):\n"
        "    parser.addoption('--target')\n"
        "    parser.addoption('--chip')\n"
    )
    (tmp_path / "test_own.py").write_text(
        "import pytest, sys\n"
        "@pytest.mark.needs('board')\n"
        "def test_own(request):\n"
        "    assert request.config.getoption('target') == 'staging'\n"
        "    assert 'issi_tools.targets' not in sys.modules\n"
    )
    session = run_pytest("--target", "staging", "--chip", "x", cwd=tmp_path)
    assert session.tests["test_own"].outcome == "passed", session.output


def test_a_misspelt_feature_is_refused(run_pytest, tmp_path, micropython_exe):
    (tmp_path / "test_typo.py").write_text(
        "import pytest\n@pytest.mark.needs('vyper')\ndef test_typo(): pass\n"
    )
    session = run_pytest("--target=micropython", cwd=tmp_path)
    assert session.code == USAGE_ERROR
    assert "needs 'vyper'; the features are" in session.output


def test_a_package_of_tests_with_relative_imports(run_pytest, tmp_path, micropython_exe):
    files = {
        "pytest.ini": "",
        "tests/__init__.py": "",
        "tests/levels.py": "import subprocess\nTOP = 255\n",
        "tests/test_top.py": "from .levels import TOP\ndef test_top(): assert TOP == 255\n",
    }
    (tmp_path / "tests").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    session = run_pytest("--target=micropython", cwd=tmp_path)
    assert session.tests["test_top"].outcome == "passed", session.output


def test_on_the_host_unmet_needs_are_deselected(run_pytest):
    session = run_pytest("--collect-only", "-q", "checks/check_passing.py")
    assert "(2 deselected)" in session.output
    assert "test_host_method" in session.output and "allocates_nothing" not in session.output

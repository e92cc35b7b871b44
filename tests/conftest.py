import importlib.util
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

# Before the package is imported: every index in compiled code is checked, here and in subprocesses.
os.environ.setdefault("TB_CHECKED", "1")
# A shell ignores Ctrl-C for a job in the background, and so would the processes that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def unavailable():
    """Ends a test that lacks something: it is skipped, except in CI, where it fails."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def shared(unavailable):
    """The folder of benchmark graphs and sample inputs that lies beside the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        unavailable(f"needs the benchmark files in {folder}")
    return folder


@pytest.fixture
def tb_command(tmp_path):
    """Runs `tb` in a scratch folder and returns the finished process."""

    def run(*arguments, **keywords):
        command = [sys.executable, "-m", "targeted_branching", *map(str, arguments)]
        defaults = {"cwd": tmp_path, "capture_output": True, "text": True, "timeout": 600}
        done = subprocess.run(command, **defaults | keywords)
        assert "Traceback" not in str(done.stderr)
        return done

    return run


@pytest.fixture(params=[256, 0], ids=["narrow", "general"])
def layout(request, monkeypatch):
    """Runs a test of small graphs on both copies of the engine."""
    from targeted_branching.engine.machine import Machine

    monkeypatch.setattr(Machine, "largest_narrow", request.param)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """These libraries have no wheel for some systems. There, a test that needs one is skipped."""
    report = yield
    for name in ("kahip", "networkit"):
        if report.failed and f"needs {name}" in report.longreprtext and not importlib.util.find_spec(name):
            report.outcome, report.longrepr = "skipped", (str(item.path), 0, f"Skipped: needs {name}")
    return report


#: The tests of `make check`, which takes about a minute. They touch every part and library.
QUICK = (
    "answer/test_masks.py",
    "answer/test_problems.py",
    "answer/test_rounding.py",
    "engine/test_bounds.py",
    "engine/test_reductions.py::test_a_rule_alone",
    "engine/test_search.py",
    "experiments/graphs/test_generators.py",
    "formats/test_edge_list.py",
    "formats/test_numbered_formats.py",
    "formats/test_tables.py",
    "graph/",
    "hook/test_chains.py::test_the_first_link",
    "hook/test_rules_and_bounds.py::test_a_copy",
    "native/test_fingerprint.py",
    "plots/test_cactus.py",
    "plots/test_profile.py",
    "plots/test_scatter.py",
    "plots/test_speedup.py",
    "solvers/compose/",
    "solvers/searches/core_guided/test_sat.py",
    "stored/",
    "strategies/test_separators.py",
    "test_layout.py",
    "test_solving.py::test_every_solver",
)


def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.removeprefix("tests/").startswith(QUICK):
            item.add_marker("quick")

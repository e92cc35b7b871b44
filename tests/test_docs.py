"""The manual's examples run as they are written, in order, as a reader would follow them.

A fenced block after "Save this as `NAME`" is a file. Other `sh`, `console` and `python` blocks are run.
A command that needs the network, benchmark files or minutes is indented, and only its options are checked.
"""

import contextlib
import importlib
import os
import re
import runpy
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

import targeted_branching as tb
from targeted_branching.cli import tb as command_line
from targeted_branching.question.parameters import OF_SOLVERS

ROOT = Path(__file__).parents[1]
PAGES = sorted([ROOT / "README.md", *(ROOT / "docs").rglob("*.md")])

#: Most of these commands' time is imports, so they share the test's process.
IN_PROCESS = re.compile(r"tb (generate|instances|plot|table|report) [^<>|]*")

#: The pages that are read in one folder, and what some files must hold afterwards.
WALKS = {
    "README plots": {"profile.pdf": "%PDF", "branches.pdf": "%PDF", "report.html": "packing"},
    "commands": {"graph.vc": "s vc 300", "graph.sol": "\n"},
    "python formats instances": {"friends.labels": "cleo", "disks.dimacs": "\nn 500 "},
    "examples": {"table.tex": "instance & max-degree & tuned"},
    "writing-a-strategy": {"mine.jsonl": "Fragile", "profile.pdf": "%PDF"},
    "writing-a-rule": {"rule.jsonl": "Simplicial"},
    "parallel": {"run.checkpoint": "\x1f"},
    "comparing sweeps": {"k.jsonl": "packing/k=3", "samples.csv": "subtree"},
}


def blocks(page):
    """The name to save it under, if any, the language and the text of each fenced block."""
    pattern = r"(?:Save this as `([^`]+)`:\n\n)?^```(\w+)\n(.*?)^```"
    return re.findall(pattern, page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def shell(line, folder):
    if IN_PROCESS.fullmatch(line):
        with contextlib.chdir(folder):
            result = CliRunner().invoke(command_line, shlex.split(line)[1:], catch_exceptions=False)
        assert result.exit_code == 0, f"{line}\n{result.output}"
        return result.stdout
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-ec", line], cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, f"{line}\n{done.stderr}"
    return done.stdout


def follow(page, folder):
    program = ""
    for name, language, text in blocks(page):
        if name:
            (folder / name).write_text(text)
        elif language == "python":
            program += text
        elif language == "sh":
            for line in text.splitlines():
                shell(line, folder)
        elif language == "console":
            for line, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE):
                assert shell(line, folder).startswith(shown)
    if program:
        promised = re.findall(r"^print.*  # (.*)", program, re.MULTILINE)
        assert promised
        assert (
            shell(f"python -W error::UserWarning -c {shlex.quote(program)}", folder).splitlines() == promised
        )


@pytest.mark.parametrize("walk", WALKS)
def test_a_reader_can_follow(walk, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    shell("mkdir out; python examples/deletion_code.py 7 > out/deletion-code.gr", tmp_path)  # as `make demo`
    pages = {page.stem: page for page in PAGES}
    for name in walk.split():
        follow(pages[name], tmp_path)
    for name, text in WALKS[walk].items():
        assert text.encode() in (tmp_path / name).read_bytes(), name


def test_every_page_with_fenced_commands_is_followed():
    fenced = {page.stem for page in PAGES if {"sh", "console"} & {block[1] for block in blocks(page)}}
    assert fenced <= set(" ".join(WALKS).split())


def test_every_command_that_is_named_has_those_options():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES).replace("\\\n", " ")
    lines = re.findall(r"(?:^ {4}|`)tb ([a-z][^`;#\n]*)", manual, re.MULTILINE)
    assert len(lines) > 50
    for line in lines:
        command, words = command_line, line.replace("KIND", "profile").split()
        while isinstance(command, click.Group) and words and words[0].islower():
            command = command.get_command(None, words.pop(0))
        known = {name for option in command.params for name in option.opts + option.secondary_opts}
        assert set(re.findall(r"(?<=[ \[])--?[a-z][a-z-]*", line)) <= known | {"--help"}, line


def test_the_option_reference_is_current():
    generated = runpy.run_path(ROOT / "docs/options.py")["page"]()
    assert (ROOT / "docs/reference/options.md").read_text(encoding="utf-8") == generated, "run `make docs`"


@pytest.mark.filterwarnings("ignore::targeted_branching.InputWarning")
def test_the_published_tables_are_those_of_the_raw_results(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    pages = importlib.import_module("benchmarks.tables").pages()
    for page, generated in pages.items():
        assert page.read_text(encoding="utf-8") == generated, "run `make tables`"
    assert "| `packing` | 1." in "".join(pages.values())


def test_the_two_forms_in_the_guide_explore_the_same_tree(tmp_path):
    graph = tb.Graph((v, (v + step) % 60) for v in range(60) for step in (1, 7, 18))
    nodes = []
    for name, _, text in blocks(ROOT / "docs/guide/writing-a-strategy.md"):
        if "class Fragile" in text:
            (tmp_path / name).write_text(text)
            nodes.append(tb.solve(graph, strategy=f"{tmp_path / name}:Fragile", preset="paper").nodes)
    plain, compiled = nodes
    assert plain == compiled > 10


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_every_parameter_and_public_name_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES)
    assert [name for name in (*OF_SOLVERS, *tb.__all__) if name not in manual] == ["__version__"]


def test_every_command_has_examples():
    for name in command_line.list_commands(None):
        assert f"tb {name}" in command_line.get_command(None, name).help


def test_python_can_be_started_in_a_clone_without_an_editable_install():
    program = (
        "import targeted_branching as tb; from targeted_branching import experiments, plots;"
        "print(tb.solve([(1, 2), (2, 3)], strategy='packing').size)"
    )
    libraries = os.environ | {
        "PYTHONPATH": sysconfig.get_path("purelib")
    }  # but with -S, not their .pth files
    done = subprocess.run(
        [sys.executable, "-Sc", program], cwd=ROOT, env=libraries, capture_output=True, text=True
    )
    assert done.stdout == "2\n", done.stderr

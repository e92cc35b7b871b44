import json
import sys

import psutil
import pytest
from targeted_branching.experiments.running.external import Command

from targeted_branching import Graph

SIZE = r"size (?P<size>\S+)"


def answer(tmp_path, code, **keywords):
    command = Command(
        (sys.executable, "-Sc", f"import sys; {code}", "{graph}", "{results_folder}"), **keywords
    )
    return command.run(Graph([("a", "b"), ("b", "c")]), None, 0, tmp_path, tmp_path)


@pytest.mark.parametrize(
    ("output", "pattern", "expected"),
    [
        ("c hello\ns vc 3 1\nc more\n2\n", None, {"status": "optimal", "size": 2, "bound": 2}),
        ("s vc 3 1\r\n2\r\n", None, {"status": "optimal", "size": 2}),
        ("s vc 3 1\n1\n", None, {"status": "invalid", "message": "its cover misses the edge 2 3"}),
        ("s vc 3 1\n1\n2\n", None, {"status": "invalid"}),
        ("s vc 3 2\n0\n2\n", None, {"status": "invalid"}),
        ("sorry", None, {"status": "crash", "message": "exit status 0 and no result: sorry"}),
        ("size 1\nsize 2", SIZE, {"status": "optimal", "size": 2}),
        ("size 4", SIZE, {"status": "invalid"}),
        ("size many", SIZE, {"status": "crash"}),
        ("1 in 0.25", r"(?P<cover>\d) in (?P<seconds>\S+)", {"size": 2, "seconds": 0.25}),
        ("1 of 3", r"(?P<size>\d) of (?P<bound>\d)", {"status": "feasible", "size": 1, "bound": 3}),
    ],
)
def test_output_becomes_a_record(tmp_path, output, pattern, expected):
    assert expected.items() <= answer(tmp_path, f"print({output!r})", pattern=pattern).items()


def test_a_program_that_fails_has_proven_nothing(tmp_path):
    found = answer(tmp_path, "print('size 1'); sys.exit(3)", pattern=SIZE)
    assert (found["status"], found["size"], found["bound"]) == ("feasible", 1, None)


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("pace", "p td 3 2\n1 2\n2 3\n"),
        ("dimacs", "p edge 3 2\ne 1 2\ne 2 3\n"),
        ("clique", "p edge 3 1\ne 1 3\n"),
        ("metis", "% METIS\n3 2\n2\n1 3\n2\n"),
        ("arcs", "p 3 2\n0 1\n1 0\n1 2\n2 1\n"),
    ],
)
def test_the_graph_arrives_in_a_file_and_on_standard_input(tmp_path, kind, text):
    same = f"sys.stdin.read() == open(sys.argv[1]).read() == {text!r}"
    code = f"print('size', int({same}), file=open(sys.argv[2] + '/out', 'w'))"
    assert answer(tmp_path, code, input=kind, pattern=SIZE)["size"] == 1


def test_a_program_and_its_children_are_killed_at_the_limit(tb_command, programs_spec, by_config, tmp_path):
    code = "if not os.fork():\n os.setsid(); open('pid', 'w').write(str(os.getpid()))\ntime.sleep(500)"
    assert tb_command("sweep", programs_spec("time_limit = 1", slow=code), "--out", "r.jsonl").returncode == 0
    assert (by_config()["slow"]["status"], by_config()["slow"]["seconds"]) == ("timeout", 1)
    pid = int((tmp_path / "pid").read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_a_heuristic_may_use_all_its_time_and_proves_nothing(tb_command, pentagon, by_config, tmp_path):
    code = "import sys, time; time.sleep(float(sys.argv[1]) + 0.1); print('size 1')"
    command = json.dumps([sys.executable, "-Sc", code, "{time_limit}"])
    (tmp_path / "spec.toml").write_text(
        "time_limit = 0.5\n[[configs]]\nsolver = 'auto'\nname = 'tb'\n"
        f"[[configs]]\nname = 'guess'\ncommand = {command}\npattern = '{SIZE}'\nexact = false\n"
    )
    assert tb_command("sweep", "spec.toml", pentagon, "--out", "r.jsonl").returncode == 0
    guess = by_config()["guess"]
    assert (guess["status"], guess["size"], guess["bound"]) == ("feasible", 1, None)
    text = " ".join(tb_command("table", "r.jsonl", "--summary").stdout.split())
    assert "| guess | 0/1 |" in text
    assert "exact" not in text


def test_the_benchmark_runs_the_peers_that_it_is_given(tb_command, pentagon, by_config):
    peers = ("--program", f"python={sys.executable}", "--configs", "igraph,cpp-*")
    done = tb_command("sweep", "benchmark", pentagon, *peers, "--out", "r.jsonl")
    assert "cpp-packing needs --program cutbranching=PATH" in done.stderr
    assert {name: record["size"] for name, record in by_config().items()} == {"igraph": 2}


def test_a_program_with_a_wrong_answer_gets_no_speed_up_in_the_table(tb_command, programs_spec):
    spec = programs_spec(hasty="print('s vc 5 4\\n1\\n2\\n3\\n4')", right="print('s vc 5 3\\n1\\n2\\n4')")
    assert tb_command("sweep", spec, "--out", "r.jsonl").returncode == 1
    text = " ".join(tb_command("table", "r.jsonl", "--summary").stdout.replace("\\", "").split())
    assert "| hasty [wrong answers] | 0/1 | 0.0% | 0 | wrong | wrong |" in text
    assert "| right | 1/1 | 100.0% | 1 | 1.00 | 1.00 |" in text

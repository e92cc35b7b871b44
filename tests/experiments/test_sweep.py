import collections
import json
import multiprocessing
import subprocess
import sys
import time

import psutil
import pytest
from targeted_branching.experiments.configs import Config
from targeted_branching.experiments.running import worker
from targeted_branching.experiments.running.external import Command

from targeted_branching import Graph
from targeted_branching.comparison.contradictions import contradiction
from targeted_branching.stored.records import read_records

LOCAL = {"n_workers": 0, "host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
RIGHT = r"print('s vc 5 3\n1\n2\n4')"
STRATEGIES = '''
import os, signal, threading, time
import targeted_branching as tb

class Lowest(tb.Strategy):
    def choose(self, node):
        return min(node.vertices(), key=node.degree)

class Raises(tb.Strategy):
    def choose(self, node):
        return 1 / 0

class Dies(tb.Strategy):
    def choose(self, node):
        os.kill(os.getpid(), signal.SIGSEGV)

class Hoards(tb.Strategy):
    def choose(self, node):
        self.hoard = b"x" * (700 << 20)
        time.sleep(500)

held = threading.Lock()

class Holds(tb.Strategy):
    """On the graph of the warm-up, it leaves a thread behind that holds a lock."""

    def prepare(self, kernel):
        with held:
            if kernel.n == 5:
                threading.Thread(target=lambda: (held.acquire(), time.sleep(500)), daemon=True).start()

    @tb.compiled
    def choose(self, node):
        return None

class Hangs(tb.Strategy):
    def choose(self, node):
        time.sleep(500)
'''


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def lines(path):
    return path.read_text().splitlines() if path.exists() else []


@pytest.fixture
def start(tmp_path):
    """Starts a Python module in the background, and kills it when the test ends."""
    started = []

    def run(*arguments):
        started.append(subprocess.Popen([sys.executable, "-m", *arguments], cwd=tmp_path))
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def own_sweep(tb_command, tmp_path):
    """Sweeps strategies of mine.py over a graph on which they must branch."""
    (tmp_path / "mine.py").write_text(STRATEGIES)
    edges = [(u + 1, (u + step) % 17 + 1) for u in range(17) for step in (1, 2, 4, 8)]
    (tmp_path / "paley.gr").write_text("p td 17 68\n" + "".join(f"{u} {v}\n" for u, v in edges))
    common = ("sweep", "paley.gr", "--presets", "none", "--out", "r.jsonl", "--strategies")
    return lambda names, *more: tb_command(*common, ",".join(names), *more)


def test_whatever_befalls_a_run_is_recorded_and_the_sweep_goes_on(own_sweep, by_config):
    names = [f"mine.py:{name}" for name in ("Hangs", "Raises", "Dies", "Hoards", "Lowest")]
    assert own_sweep(names, "--time-limit", 1, "--memory-limit", 600, "--jobs", 2).returncode == 0
    hangs, raises, dies, hoards, lowest = map(by_config().get, names)
    assert (hangs["status"], hangs["seconds"]) == ("timeout", 1)
    assert (raises["status"], dies["status"], hoards["status"]) == ("crash", "crash", "memout")
    assert "division by zero" in raises["message"]
    assert "signal 11" in dies["message"]
    assert (lowest["status"], lowest["size"], lowest["n"], lowest["nad"]) == ("optimal", 3, 17, 8)
    assert lowest["options"] == {"preset": "none", "strategy": "mine.py:Lowest"}
    assert all(lowest[key] for key in ("strategy_picks", "version", "build", "machine", "graph_hash"))
    assert [lowest["conditions"][key] for key in ("solver", "rules", "threads")] == [
        "branch-and-reduce",
        [],
        1,
    ]
    assert lowest["progress"][-1][1:] == [3, 3]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize(("kills", "status"), [([0, 1], "memout"), ([1, 1], "crash")])
def test_a_run_that_the_kernel_kills_for_memory_is_a_memout(monkeypatch, tmp_path, kills, status):
    monkeypatch.setattr(worker, "out_of_memory_kills", iter(kills).__next__)
    config = Config("a", {}, tmp_path, Command(("sh", "-c", "kill -KILL $$")))
    job, (sweep, _sweeps_end) = (
        worker.Job(config, 0, 0, False, False, worker.Limits()),
        multiprocessing.Pipe(),
    )
    assert worker._supervise(job, Graph([(1, 2)]), 1000, 5, tmp_path, sweep)["status"] == status


def test_a_thread_left_by_the_warm_up_blocks_no_run(own_sweep, by_config):
    own_sweep(["mine.py:Holds", "mine.py:Lowest"], "--time-limit", 20, "--jobs", 1, "--seeds", "0-1")
    assert [record["status"] for record in by_config().values()] == ["optimal", "optimal"]


def test_an_edited_strategy_runs_again_and_the_rest_do_not(own_sweep, tmp_path):
    names = ["max-degree", "mine.py:Lowest"]
    own_sweep(names, "--jobs", 1)
    (tmp_path / "mine.py").write_text(STRATEGIES.replace("min(", "max("))
    assert "2 runs in r.jsonl, 1 of them from before" in own_sweep(names).stdout
    assert [json.loads(line)["config"] for line in lines(tmp_path / "r.jsonl")] == [*names, names[1]]


def test_only_runs_that_could_differ_are_repeated(tb_command, programs_spec, pentagon):
    spec = programs_spec(right=RIGHT, broken="sys.exit('no')")

    def sweep(*flags):
        return tb_command("sweep", spec, "--out", "r.jsonl", "--jobs", 1, *flags).stdout.splitlines()[-1]

    assert sweep() == "2 runs in r.jsonl"
    assert sweep().endswith("2 of them from before")
    assert sweep("--retry").endswith("1 of them from before")
    assert sweep("--time-limit", 100).endswith("1 of them from before")
    pentagon.write_text(pentagon.read_text().replace("5 1", "1 3"))
    assert sweep("--time-limit", 100, "--configs", "broken") == "1 runs in r.jsonl"


def test_a_killed_sweep_leaves_no_process_and_resumes(start, tb_command, programs_spec, tmp_path):
    stall = "if sys.argv[3] == '2' and not os.path.exists('stalled'): open('stalled', 'w'); time.sleep(500)\n"
    arguments = (
        "sweep",
        programs_spec("seeds = [0, 1, 2, 3]", a=stall + RIGHT),
        "-o",
        "r.jsonl",
        "--jobs",
        "1",
    )
    sweep = start("targeted_branching", *arguments)
    wait_for((tmp_path / "stalled").exists)
    family = psutil.Process(sweep.pid).children(recursive=True)
    sweep.kill()
    wait_for(lambda: all(map(gone, family)))
    first, second = lines(tmp_path / "r.jsonl")
    (tmp_path / "r.jsonl").write_text(f"{first}\n{second[:70]}")
    assert "4 runs in r.jsonl, 1 of them from before" in tb_command(*arguments).stdout
    assert [json.loads(line)["seed"] for line in lines(tmp_path / "r.jsonl")] == [0, 1, 2, 3]


def test_a_killed_worker_costs_one_run(start, programs_spec, by_config, tmp_path):
    spec = programs_spec(a="open('stalled', 'w'); time.sleep(500)", b=RIGHT)
    sweep = start("targeted_branching", "sweep", spec, "--out", "r.jsonl", "--jobs", "1")
    wait_for((tmp_path / "stalled").exists)
    worker, *family = psutil.Process(sweep.pid).children(recursive=True)
    worker.kill()
    assert sweep.wait(120) == 0
    assert [record["status"] for record in by_config().values()] == ["crash", "optimal"]
    wait_for(lambda: all(map(gone, family)))


def test_a_disagreement_fails_the_sweep_even_when_resumed_and_quiet(tb_command, programs_spec):
    spec = programs_spec(right=RIGHT, wrong=r"print('s vc 5 4\n1\n2\n3\n4')")
    for flags in ((), ("--quiet", "--configs", "wrong")):
        done = tb_command("sweep", spec, "--out", "r.jsonl", "--jobs", 1, *flags)
        assert done.returncode == 1
        assert "wrong answer on pentagon: right found 2, but wrong claims at most 1" in done.stderr


@pytest.mark.parametrize(
    ("size", "bound", "expected"),
    [
        (4, 6, None),
        (None, None, None),
        (4, 4, "the known optimum is 5, but a claims at most 4"),
        (6, 9, "a found 6, but the known optimum is 5"),
    ],
)
def test_even_an_unfinished_run_must_agree_with_a_known_optimum(size, bound, expected):
    assert contradiction([{"config": "a", "status": "timeout", "size": size, "bound": bound}], 5) == expected


def test_the_papers_spec_can_be_narrowed_to_a_folder_and_a_limit(tb_command, shared, by_config):
    narrow = (
        "--sets",
        "dimacs",
        "--instances",
        "C125*",
        "--configs",
        "pack*",
        "--repeats",
        1,
        "--time-limit",
        99,
    )
    done = tb_command("sweep", "paper", "--folder", shared / "instances", *narrow, "--out", "r.jsonl")
    assert done.returncode == 0
    (record,) = by_config().values()
    assert [record[key] for key in ("set", "m", "size", "optimum", "time_limit")] == [
        "dimacs",
        787,
        34,
        34,
        99,
    ]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["quik"], "did you mean 'quick'"),
        (["pentagon.gr", "--time-limit", "-1"], "above 0"),
        (["pentagon.gr", "--strategies", "packing", "--set", "kk=1"], "kk"),
        (["quick", "--configs", "pakcing"], "did you mean 'packing'"),
        (["pentagon.gr", "--seeds", "4-0"], "a range goes upwards"),
        (["pentagon.gr", "--rerun", "packing"], "unknown configuration 'packing'"),
        (["paper", "--folder", "."], "no graphs"),
    ],
)
def test_a_bad_command_line_starts_nothing(tb_command, pentagon, tmp_path, arguments, words):
    done = tb_command("sweep", *arguments, "--out", "r.jsonl")
    assert (done.returncode, (tmp_path / "r.jsonl").exists()) == (2, False)
    assert words in done.stderr


def test_a_cluster_without_workers_is_reported(tb_command, programs_spec, tmp_path):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(**LOCAL, local_directory=tmp_path) as cluster:
        flags = ("--scheduler", cluster.scheduler_address, "--wait", 2.5)
        done = tb_command("sweep", programs_spec(a=RIGHT), "--out", "r.jsonl", *flags)
    assert done.returncode == 2
    assert "waiting for workers" in done.stderr
    assert "has had no worker for" in done.stderr


def test_a_cluster_loses_no_run_with_a_worker(start, programs_spec, tmp_path):
    distributed = pytest.importorskip("distributed")
    # Runs wait for the go-ahead, so that both workers are in the middle of one when one is killed.
    wait = "open('started', 'a').write('x\\n')\nwhile not os.path.exists('go'): time.sleep(0.02)\n"
    spec = programs_spec("repeats = 6", a=wait + RIGHT)
    with distributed.LocalCluster(**LOCAL, local_directory=tmp_path) as cluster:
        address = cluster.scheduler_address
        flags = ("--nthreads", "1", "--no-nanny", "--no-dashboard", "--host", "127.0.0.1")
        workers = [start("distributed.cli.dask_worker", address, *flags) for _ in range(2)]
        wait_for(lambda: len(cluster.scheduler.workers) == 2)
        sweep = start("targeted_branching", "sweep", spec, "--out", "r.jsonl", "--scheduler", address)
        wait_for(lambda: len(lines(tmp_path / "started")) == 2)
        family = psutil.Process(workers[0].pid).children(recursive=True)
        workers[0].kill()
        wait_for(lambda: all(map(gone, family)))
        (tmp_path / "go").touch()
        assert sweep.wait(120) == 0
        assert psutil.Process(workers[1].pid).children() == []
    assert len(lines(tmp_path / "r.jsonl")) == 6
    assert collections.Counter(r["status"] for r in read_records(tmp_path / "r.jsonl")) == {"optimal": 6}


@pytest.fixture
def impatient_cluster(start, tmp_path):
    """Dask fails a task at the first end of a worker here, where its default is four."""
    distributed = pytest.importorskip("distributed")
    settings = {"local_directory": tmp_path, "scheduler_kwargs": {"allowed_failures": 0}}
    with distributed.LocalCluster(**LOCAL, **settings) as cluster:
        flags = ("--nthreads", "1", "--no-nanny", "--no-dashboard", "--host", "127.0.0.1")
        address = cluster.scheduler_address
        yield address, lambda: start("distributed.cli.dask_worker", address, *flags)


@pytest.mark.parametrize("whole_job", [False, True])
def test_the_end_of_a_workers_wall_time_is_no_crash(
    start, impatient_cluster, programs_spec, tmp_path, whole_job
):
    address, start_worker = impatient_cluster
    stall = "if not os.path.exists('stalled'): open('stalled', 'w'); time.sleep(500)\n"
    spec, worker = programs_spec("repeats = 4", a=stall + RIGHT), start_worker()
    sweep = start("targeted_branching", "sweep", spec, "--out", "r.jsonl", "--scheduler", address)
    wait_for((tmp_path / "stalled").exists)
    family = psutil.Process(worker.pid).children(recursive=True)
    if whole_job:
        family[0].terminate()
        wait_for(lambda: all(map(gone, family)))
    worker.terminate()
    start_worker()
    assert sweep.wait(120) == 0
    assert [record["status"] for record in read_records(tmp_path / "r.jsonl")] == ["optimal"] * 4


def test_only_the_run_that_dies_with_every_worker_is_a_crash(
    start, impatient_cluster, programs_spec, by_config, tmp_path
):
    address, start_worker = impatient_cluster
    spec = programs_spec(deadly="open('started', 'w'); time.sleep(500)", innocent=RIGHT)
    sweep = start("targeted_branching", "sweep", spec, "--out", "r.jsonl", "--scheduler", address)
    while sweep.poll() is None:
        worker = start_worker()
        wait_for(lambda: (tmp_path / "started").exists() or sweep.poll() is not None)
        worker.kill()
        (tmp_path / "started").unlink(missing_ok=True)
    statuses = {name: record["status"] for name, record in by_config().items()}
    assert statuses == {"deadly": "crash", "innocent": "optimal"}


def test_warming_up_leaves_no_run_any_code_to_load():
    program = (
        "from targeted_branching import solving; from targeted_branching.question.options import Options;"
        "from targeted_branching.native.compiler import entry_points; solving.warm_up(Options());"
        "points = entry_points('targeted_branching.engine', 'targeted_branching.solvers');"
        "print(len(points) > 50, [point.module for point in points if not point._call])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "True []\n"


def test_the_first_configuration_is_the_baseline_though_it_ends_last(
    tb_command, programs_spec, by_config, tmp_path
):
    patient = f"while open('r.jsonl').read().count('\\n') < 2: time.sleep(0.01)\n{RIGHT}"
    spec = programs_spec("time_limit = 60", first=patient, second=RIGHT, third=RIGHT)
    assert tb_command("sweep", spec, "--jobs", 2, "--out", "r.jsonl").returncode == 0
    assert list(by_config()) == ["second", "third", "first"]
    text = " ".join(tb_command("table", "r.jsonl").stdout.split())
    assert "speed-up over first" in text
    assert "| instance | first | second | third |" in text

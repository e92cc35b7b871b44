import subprocess
import sys
import uuid
from itertools import combinations

import graphs
import networkx as nx
import numpy as np
import pytest

import targeted_branching as tb
from targeted_branching.engine import entry

GRAPH = nx.random_regular_graph(5, 60, seed=1)
OPTIMUM = graphs.independence_number(GRAPH)


class MaxDegreeInPython(tb.Strategy):
    def choose(self, node):
        def edges_around(v):
            return sum(node.adjacent(*pair) for pair in combinations(node.neighbours(v), 2))

        return min(node.vertices(), key=lambda v: (-node.degree(v), edges_around(v)))


class NoOpinion(tb.Strategy):
    def choose(self, node):
        return None


@pytest.mark.usefixtures("layout")
@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_maximum_degree_in_python_explores_the_same_tree(preset, tmp_path):
    results = {}
    for name, strategy in [
        ("built-in", "max-degree"),
        ("python", MaxDegreeInPython()),
        ("default", NoOpinion),
    ]:
        options = {"preset": preset, "parameters": {"start": "none"}, "trace": tmp_path / name}
        results[name] = tb.solve(GRAPH, strategy=strategy, **options)
    assert len({(tmp_path / name).read_text() for name in results}) == 1
    assert results["python"].strategy_picks == results["built-in"].strategy_picks > 10
    assert results["default"].strategy_picks == 0


def digest(self, node):
    """Something of everything that a node can tell, whatever the order of its lists."""
    total = node.n + 3 * node.depth + 5 * node.number + 7 * node.max_degree()
    for v in node.vertices():
        total += (v + 1) * (node.kernel_id(v) + 11 * node.degree(v) + 13 * node.edges_among_neighbours(v))
        for u in node.neighbours(v):
            total += u * (v + node.common_neighbours(u, v) + node.adjacent(u, v) + node.adjacent(v, v))
        for u in node.satellites(v):
            total += 17 * u + v
    for v in node.vertices_of_degree(4):
        total += 19 * v
    for c in node.constraints():
        total += 23 * node.demand(c) + 29 * node.slack(c)
        for v in node.members(c):
            total += (c + 1) * v
        for v in node.near_blockers(c):
            total += (c + 2) * v
    self.totals[node.number % len(self.totals)] += total


class Digest(tb.Strategy):
    def prepare(self, kernel):
        self.totals = np.zeros(50, np.int64)

    def choose(self, node):
        digest(self, node)


class CompiledDigest(Digest):
    choose = tb.compiled(digest)


@pytest.mark.usefixtures("layout")
@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_both_forms_see_the_same_and_the_engine_is_not_compiled_again(preset):
    in_python, compiled = Digest(), CompiledDigest()
    tb.solve(GRAPH, strategy=in_python, preset=preset)
    engine = entry.run_narrow.address(), entry.run_general.address()
    tb.solve(GRAPH, strategy=compiled, preset=preset)
    assert in_python.totals.tolist() == compiled.totals.tolist()
    assert np.count_nonzero(compiled.totals) > 5
    assert engine == (entry.run_narrow.address(), entry.run_general.address())


@pytest.mark.parametrize("choice", [-1, 60, 10**30, -(2**62), "7", 2.0, True, [1], np.array([1, 2])])
def test_a_choice_that_is_no_live_vertex_is_an_error_that_names_the_strategy(choice):
    class Careless(tb.Strategy):
        def choose(self, node):
            return choice

    with pytest.raises(tb.StrategyError, match="strategy Careless"):
        tb.solve(GRAPH, strategy=Careless())


class Faulty(tb.Strategy):
    fault = 0

    def prepare(self, kernel):
        self.table = np.zeros((2, 2), np.int64)

    @tb.compiled
    def choose(self, node):
        if self.fault == 1:
            return node.degree(-5)
        if self.fault == 2:
            return self.table[1, node.n]
        if self.fault == 3:
            return node.n // self.table[0, 0]
        if self.fault == 4:
            raise ValueError("not today")
        if self.fault == 5:
            return node.demand(10**9)
        if self.fault == 6:
            return -1
        return 0  # which has gone by the second node


@pytest.mark.usefixtures("layout")
@pytest.mark.parametrize(
    ("fault", "cause"),
    list(
        enumerate(
            ["chose 0, which", "not live", "bounds", "ZeroDivision", "not today", "not exist", "chose -1"]
        )
    ),
)
def test_a_faulty_compiled_strategy_is_an_error_and_harms_nothing(fault, cause):
    with pytest.raises(tb.StrategyError, match=f"strategy Faulty .*{cause}"):
        tb.solve(GRAPH, strategy=Faulty(fault=fault))
    assert tb.solve(GRAPH, strategy="max-degree").size == OPTIMUM


def test_code_that_cannot_be_compiled_gets_one_line_with_the_place():
    class Typo(tb.Strategy):
        @tb.compiled
        def choose(self, node):
            return node.degre(0)

    with pytest.raises(
        tb.StrategyError, match=r"Typo does not compile at test_user_strategies.py, line \d+.*degre"
    ) as e:
        tb.solve(GRAPH, strategy=Typo())
    assert "\n" not in str(e.value)


@pytest.mark.parametrize("method", ["prepare", "choose"])
@pytest.mark.parametrize("error", [KeyError("lost"), SystemExit(0)])
def test_an_exception_names_the_strategy_and_the_line(method, error):
    def fail(self, _):
        raise error

    with pytest.raises(tb.StrategyError, match=r"Broken failed.* at test_user_strategies.py, line \d+"):
        tb.solve(GRAPH, strategy=type("Broken", (NoOpinion,), {method: fail}))


def test_a_strategy_that_needs_a_rule_says_so():
    with pytest.raises(tb.UsageError, match="strategy packing needs the rule packing, which is switched off"):
        tb.solve(GRAPH, strategy="packing", preset="df2")


SOURCE = """
import targeted_branching as tb

class Mine(tb.Strategy):
    "Every so often."
    every = 1

    def choose(self, node):
        return min(node.vertices()) if node.number % self.every == 0 else None
"""


def test_a_strategy_loads_from_a_file_a_module_or_an_entry_point(tmp_path, tb_command):
    (tmp_path / "mine.py").write_text(SOURCE)
    (tmp_path / "mine-1.dist-info").mkdir()
    (tmp_path / "mine-1.dist-info/METADATA").write_text("Name: mine\nVersion: 1\n")
    (tmp_path / "mine-1.dist-info/entry_points.txt").write_text(
        "[targeted_branching.strategies]\nown = mine:Mine\n"
    )
    nx.write_edgelist(GRAPH, tmp_path / "g.txt", data=False)
    for name in ("mine.py:Mine", "mine:Mine", "own"):
        done = tb_command("run", "g.txt", "--strategy", name, "--set", "every=1000000", "--json")
        assert f'"size": {OPTIMUM},' in done.stdout
        assert '"strategy_picks": 0' in done.stdout
    listed = tb_command("strategies").stdout
    assert all(text in listed for text in ("Every so often.", "--set every=1", "--set k=5", "needs: packing"))


def test_an_edited_file_is_read_again(tmp_path):
    picks = []
    for every in ("1", "9"):
        (tmp_path / "mine.py").write_text(SOURCE.replace("every = 1", f"every = {every}"))
        picks.append(tb.solve(GRAPH, strategy=f"{tmp_path}/mine.py:Mine").strategy_picks)
    assert picks[0] > 2 * picks[1]


@pytest.mark.parametrize(
    ("source", "name", "cause"),
    [
        (SOURCE, "mine.py:Other", "no attribute 'Other'"),
        (SOURCE, "absent.py:Mine", "No such file"),
        (SOURCE, "mine.py", "name the class too"),
        (SOURCE, "mine.py:tb", "not a subclass"),
        (SOURCE.replace("choose", "chose"), "mine.py:Mine", "does not define choose"),
        ("class Mine(", "mine.py:Mine", "SyntaxError.*line 1"),
    ],
)
def test_a_strategy_that_cannot_be_loaded_says_why(source, name, cause, tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(source)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(tb.StrategyError, match=cause):
        tb.solve(GRAPH, strategy=name)


FIRST_CALLS = """
import sys
from concurrent.futures import ThreadPoolExecutor
import targeted_branching as tb

sys.setswitchinterval(1e-5)
solve = tb.solve
with ThreadPoolExecutor(8) as pool:
    results = pool.map(lambda _: solve([(0, 1), (1, 2)], strategy=sys.argv[1]), range(8))
    print([result.size for result in results])
"""


@pytest.mark.parametrize("name", ["mine.py:Mine", "mine:Mine", "auto"])
def test_first_calls_can_come_from_many_threads_at_once(name, tmp_path):
    (tmp_path / "mine.py").write_text("import time; time.sleep(0.05)" + SOURCE)
    done = subprocess.run(
        [sys.executable, "-c", FIRST_CALLS, name], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout.strip() == str([2] * 8), done.stderr


@pytest.mark.parametrize(
    ("name", "method"),
    [("observe", lambda self, branch, verbose=False: None), ("include_first", lambda self, v: True)],
)
def test_a_callback_with_another_signature_is_not_ignored_in_silence(name, method):
    with pytest.warns(UserWarning, match=f"strategy Odd has a method {name} that is never called"):
        assert tb.solve(GRAPH, strategy=type("Odd", (NoOpinion,), {name: method})).size == OPTIMUM


def test_a_compiled_strategy_that_one_plain_method_slows_down_says_so():
    class Mixed(CompiledDigest):
        def observe(self, branch):
            pass

    with pytest.warns(UserWarning, match="runs in Python.*its observe has no @tb.compiled"):
        assert tb.solve(GRAPH, strategy=Mixed).strategy_form == "python"
    assert tb.solve(GRAPH, strategy=CompiledDigest).strategy_form == "compiled"
    assert tb.solve(GRAPH, solver="clique").strategy_form is None


def test_compiling_a_strategy_counts_in_no_members_seconds(tmp_path):
    never_cached = uuid.uuid4().int % 2**62
    (tmp_path / "new.py").write_text(
        "import targeted_branching as tb\n"
        "class New(tb.Strategy):\n"
        "    @tb.compiled\n"
        "    def choose(self, node):\n"
        f"        return 0 if node.depth == {never_cached} else None\n"
    )
    result = tb.solve(GRAPH, strategy=f"{tmp_path / 'new.py'}:New", stats=True)
    assert 0 < result.stats["members"]["kernel/branch-and-reduce"]["seconds"] <= result.seconds

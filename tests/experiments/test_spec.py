import sys
from pathlib import Path

import pytest
from targeted_branching.experiments.grids import from_grid
from targeted_branching.experiments.spec import SHIPPED, Spec
from targeted_branching.experiments.sweep import Sweep

from targeted_branching import Error
from targeted_branching.stored.records import read_records


def open_spec(path):
    spec = Spec(path)
    configs, _ = spec.configs(dict.fromkeys(spec.programs, sys.executable))
    return Sweep(spec.instances(None, []), configs, spec.settings)


@pytest.mark.parametrize("name", SHIPPED)
def test_every_shipped_spec_names_only_what_exists(name):
    sweep = open_spec(SHIPPED[name])
    assert len(sweep.configs) >= (3 if name == "large" else 5)
    assert sweep.settings.time_limit or sweep.settings.work_limit


def test_a_version_1_spec_always_runs(tb_command, tmp_path):
    spec = Path(__file__).parent / "fixtures/spec-v1.toml"
    assert len(open_spec(spec).configs) == 5
    done = tb_command("sweep", spec, "--out", "r.jsonl", "--folder", ".", "--jobs", 1)
    assert done.returncode == 0
    assert "peer needs --program peer=PATH, and is left out" in done.stderr
    records = read_records(tmp_path / "r.jsonl")
    assert len(records) == 3 * 4 * 2
    assert {record["status"] for record in records} == {"optimal"}
    assert {record["size"] for record in records if record["instance"] == "cycles"} == {11}
    assert all(record["stats"]["rules"] for record in records)


@pytest.mark.parametrize(
    ("grid", "names"),
    [
        ({}, ["default"]),
        ({"strategy": ["a", "b"], "preset": ["p"]}, ["a", "b"]),
        ({"strategy": "a", "preset": ["p", "q"]}, ["p/a", "q/a"]),
        ({"preset": "p"}, ["p"]),
        ({"strategy": "a", "parameters": {"k": [1, 2], "x": 0}}, ["a/k=1", "a/k=2"]),
        ({"reductions": [[], ["lp", "fold"]]}, ["reductions=none", "reductions=lp+fold"]),
        ({"name": "k is {k}", "parameters": {"k": [1, 2]}}, ["k is 1", "k is 2"]),
    ],
)
def test_a_configuration_is_named_for_what_sets_it_apart(grid, names):
    assert [config.name for config in from_grid(grid, Path())] == names


def test_a_parameter_goes_to_the_strategies_that_have_it():
    configs = from_grid({"strategy": ["max-degree", "packing"], "parameters": {"k": [1, 3]}}, Path())
    assert {config.name: config.options.get("parameters") for config in configs} == {
        "max-degree": None,
        "packing/k=1": {"k": 1},
        "packing/k=3": {"k": 3},
    }


@pytest.mark.parametrize(
    ("tables", "changes", "expected"),
    [
        (
            "{preset = 'paper', strategy = ['twin', 'funnel']}",
            {"strategy": ["packing"]},
            {"packing": {"preset": "paper", "strategy": "packing"}},
        ),
        (
            "{strategy = 'packing', parameters = {k = 1, start = 'none'}}, {strategy = 'random'}",
            {"parameters": {"k": [2]}},
            {
                "packing": {"strategy": "packing", "parameters": {"k": 2, "start": "none"}},
                "random": {"strategy": "random"},
            },
        ),
        (
            "{name = 'a', preset = 'paper'}, {name = 'same', preset = 'paper'}, {solver = 'clique'}",
            {"strategy": ["twin"]},
            {"a/twin": {"preset": "paper", "strategy": "twin"}},
        ),
        (
            "{preset = 'paper', strategy = 'twin'}, {preset = 'fast', strategy = 'funnel'}",
            {"strategy": ["random"]},
            {f"{preset}/random": {"preset": preset, "strategy": "random"} for preset in ("paper", "fast")},
        ),
    ],
)
def test_the_command_line_replaces_only_the_same_key(tmp_path, tables, changes, expected):
    (tmp_path / "spec.toml").write_text(f"configs = [{tables}]")
    configs, _ = Spec(tmp_path / "spec.toml").configs({}, changes)
    assert {config.name: config.options for config in configs} == expected


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"strategy": ["twin", "pakcing"]}, "did you mean 'packing'"),
        ({"parameters": {"kk": [1]}}, "unknown parameter 'kk'"),
        ({"parameters": {"k": [-1]}}, "k must be at least 0"),
        ({"preset": ["none"], "strategy": ["packing"]}, "needs the rule packing"),
    ],
)
def test_a_mistake_in_a_replacement_is_named(changes, words):
    with pytest.raises(Error, match=words):
        Spec(SHIPPED["quick"]).configs({}, changes)


def test_without_leaves_one_rule_out():
    configs = from_grid({"reductions": ["lp", "fold", "twin"], "without": ["lp", "twin"]}, Path())
    assert [config.options for config in configs] == [
        {"reductions": x} for x in (["fold", "twin"], ["lp", "fold"])
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time_limit = ", "is not TOML"),
        ("format_version = 2\nnovelty = 1", "format version 2 is newer"),
        ("time_limt = 3", "did you mean 'time_limit'"),
        ("time_limit = nan", "time_limit must be a number above 0"),
        ("seeds = 3", "seeds must be a list"),
        ("[instances]\nset = 'pace'", "list of tables"),
        ("[[instances]]\nset = 'pase'", "[[instances]] 1: unknown instance set 'pase'"),
        ("[[instances]]\npath = 'nowhere'", "no such file"),
        ("[[instances]]", "needs a `set`"),
        ("[[instances]]\nmodel = 'blg'\nn = 5", "needs a value for degree"),
        ("[[instances]]\nmodel = 'delaunay'\nn = []", "n is an empty list"),
        ("[[configs]]\n[[configs]]\nstrategy = 3", "[[configs]] 2: strategy must be a string"),
        ("[[configs]]\nstrategy = 'pakcing'", "did you mean 'packing'"),
        ("[[configs]]\nname = 'x'\npreset = ['paper', 'fast']", "two configurations are called 'x'"),
        ("[[configs]]\nname = '{k}'", "unknown field in `name`"),
        ("[[configs]]\nwithout = 'flod'", "did you mean 'fold'"),
        ("[[configs]]\nstrategy = ['twin', 'pakcing']", "did you mean 'packing'"),
        ("[[configs]]\ncommand = ['cat']", "needs a `name`"),
        ("[[configs]]\nname = 'x'\ncommand = ['./absent']", "not a program"),
        ("[[configs]]\nname = 'x'\ncommand = ['cat', '{grap}']", "did you mean 'graph'"),
        ("[[configs]]\nname = 'x'\ncommand = ['cat']\npattern = '('", "not a regular expression"),
        ("[[configs]]\nname = 'x'\ncommand = ['cat']\npattern = 'x'", "needs a group"),
    ],
)
def test_a_mistake_in_a_spec_is_named(tmp_path, text, words):
    (tmp_path / "spec.toml").write_text(text)
    with pytest.raises(Error) as raised:
        open_spec(tmp_path / "spec.toml")
    assert words in str(raised.value)


def test_without_starts_from_the_presets_rules_and_takes_pairs():
    configs = from_grid(
        {"preset": "cheap", "strategy": "random", "without": ["nothing", "fold+twin"]}, Path()
    )
    assert {config.name: config.options["reductions"] for config in configs} == {
        "random": ["degree-one", "fold", "twin", "desk"],
        "random/without=fold+twin": ["degree-one", "desk"],
    }


def test_without_names_no_rule_that_weights_would_refuse():
    (config,) = from_grid({"preset": "paper", "without": "fold"}, Path(), weighted=True)
    assert "funnel" in config.plan(weighted=True).rules


def test_a_cell_that_cannot_exist_is_left_out_with_a_note(tmp_path, caplog):
    caplog.set_level("INFO")
    grid = "preset = ['paper', 'df2'], strategy = ['random', 'funnel'], without = ['fold', 'funnel']"
    (tmp_path / "spec.toml").write_text(f"configs = [{{{grid}}}]")
    assert [config.name for config in open_spec(tmp_path / "spec.toml").configs] == [
        *("paper/random/without=fold", "paper/random/without=funnel", "paper/funnel/without=fold"),
        "df2/random/without=fold",
    ]
    assert "left out: configuration paper/funnel/without=funnel: strategy funnel needs" in caplog.text
    assert "left out: configuration df2/random/without=funnel: it does not have the rule" in caplog.text


def test_a_users_rule_on_the_command_line_joins_a_spec_elsewhere_and_can_be_left_out(tmp_path, monkeypatch):
    plug_in = "import targeted_branching as tb\nclass Mine(tb.{}):\n    def {}(self, node): pass\n"
    (tmp_path / "specs").mkdir()
    (tmp_path / "specs/spec.toml").write_text("configs = [{preset = 'df2', strategy = 'choice.py:Mine'}]")
    (tmp_path / "specs/choice.py").write_text(plug_in.format("Strategy", "choose"))
    (tmp_path / "rule.py").write_text(plug_in.format("Rule", "apply"))
    monkeypatch.chdir(tmp_path)
    changes = {"reductions": [["+rule.py:Mine"]], "without": ["fold", "rule.py:Mine"]}
    configs, _ = Spec(tmp_path / "specs/spec.toml").configs({}, changes)
    rules = [config.conditions(weighted=False)["rules"] for config in configs]
    assert rules == [["degree-one", "rule.py:Mine"], ["degree-one", "fold"]]

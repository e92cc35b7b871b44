"""What the configurations of a comparison share, what is being studied, and what else differs.

A difference is taken to be deliberate if it is the strategy or the program, if every name shows it, or if
some configurations go through all its values while nothing else changes. If none is deliberate, the first is
taken for the subject. Any other difference is a caution. A default that follows from another difference, as
the rules do from the preset, is not named again.
"""

import collections
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from targeted_branching.stored.conditions import chosen, of_record, spelled, users_part, version_of

from ..results.columns import INSTANCE, numbers, set_values
from ..wording import counted, printable, some, warn
from .rule_lists import WHOLE, shorten_rules

CAUTION = "Caution: "

_FIRST = ("program", "solver", "strategy", "preset", "rules", "bounds")
_ALWAYS_STUDIED = ("program", "strategy")
NEVER_STUDIED = ("shuffle", "stats", "weighted", "code")
_FOLLOWS = {
    "strategy": "solver",
    "preset": "solver",
    "rules": "preset",
    "bounds": "preset",
    "start": "preset",
}
_COLUMNS = ("solver", "strategy", "preset", "threads")  # that anyone's results may have
_HASH = "hash"  # all that version 1 knows of a configuration's code
_UNKNOWN = "not recorded"
_LONGEST_IN_LABEL, _MOST_IN_LABEL = 24, 4

_Values = dict[str, str]  #: by condition, or by configuration


@dataclass
class Conditions:
    #: By configuration: all that is known.
    own: dict[str, _Values]
    #: By condition: its value in each configuration that has one, if they are not all alike.
    differences: dict[str, _Values] = field(default_factory=dict)
    shared: list[str] = field(default_factory=list)
    studied: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    #: By configuration: the differences that its name hides.
    hidden: dict[str, list[str]] = field(default_factory=dict)
    #: By configuration: WRONG or DISPUTED, if it has such answers.
    untrusted: dict[str, str] = field(default_factory=dict)

    def label(self, config: str) -> str:
        tags = self.hidden.get(config, [])
        if len(tags) > _MOST_IN_LABEL:
            tags = [f"{len(tags)} other differences"]
        if config in self.untrusted:
            tags = [f"{self.untrusted[config]} answers", *tags]
        return _tagged(config, tags)

    def sentences(self) -> list[str]:
        """The cautions come first."""
        return [
            *(f"{CAUTION}{caution}." for caution in self.cautions),
            *([f"Compared: {'; '.join(self.studied)}."] if self.studied else []),
            f"Conditions: {'; '.join(self.shared) or _UNKNOWN}.",
        ]

    def warn(self) -> None:
        for caution in self.cautions:
            warn(caution)


def separated(runs: pd.DataFrame) -> pd.DataFrame:
    """One name for each set of conditions. Of those that shared a name, the last one keeps it."""
    rows, names = _defining(runs)[0], list(runs["config"])
    kinds: dict[str, list[_Values]] = {}
    places = []
    for name, row in zip(names[::-1], rows[::-1], strict=True):
        known = kinds.setdefault(name, [])
        place = next((i for i, kind in enumerate(known) if not _disputed([kind, row])), len(known))
        known[place : place + 1] = [(known[place] if place < len(known) else {}) | row]
        places.append(place)
    renamed: dict[tuple[str, int], str] = {}
    for name, known in kinds.items():
        if len(known) > 1:
            keys = _disputed(known)
            causes = [key for key in keys if key != _HASH and _FOLLOWS.get(key) not in keys] or keys
            for place, kind in enumerate(known[1:], 1):
                tags = [
                    _tag(key, kind[key]) for key in causes if kind.get(key) not in (None, known[0].get(key))
                ]
                taken = not tags or _tagged(name, tags) in renamed.values()
                renamed[name, place] = _tagged(name, [*tags, str(place + 1)] if taken else tags)
            warn(
                f"{name!r} was run under {len(known)} sets of conditions, which are kept apart: the last has "
                f"that name, beside {some(renamed[name, place] for place in range(1, len(known)))}"
            )
    return runs.assign(config=[renamed.get(key, key[0]) for key in zip(names, places[::-1], strict=True)])


def describe(runs: pd.DataFrame) -> Conditions:
    """Of runs that have been `separated`. The time limit is left to `limits`."""
    rows, given = _defining(runs)
    found = Conditions({name: {} for name in runs["config"].unique()})
    for name, row in zip(runs["config"], rows, strict=True):
        found.own[name] |= {key: value for key, value in row.items() if key != _HASH}
    found.shared += shorten_rules(found.own.values())
    differences = found.differences
    for key in _ordered(key for own in found.own.values() for key in own):
        values = {name: own[key] for name, own in found.own.items() if key in own}
        everyone, alike = len(values) == len(found.own), len(set(values.values())) == 1
        if key == "program" and not (everyone and alike):
            differences[key] = values
        elif not alike:
            if key in given or not _follows(key, found.own):
                differences[key] = values
        elif (value := next(iter(values.values()))) != "off" or key in given:
            if everyone:
                found.shared.append(f"{key} {value}")
            elif key in given or key in _FIRST:
                found.shared.append(f"{key} {value} ({_names(values)})")
    _sort_differences(found)
    for key, by_config in _surroundings(runs, found.own):
        _add_surrounding(key, by_config, found)
    _check_origins(runs, found)
    _check_starts(runs, found)
    return found


def listing(values: Mapping[str, str]) -> str:
    """Each value, with the configurations that have it."""
    return " against ".join(
        f"{value} ({_names(name for name in values if values[name] == value)})"
        for value in dict.fromkeys(values.values())
    )


def _defining(runs: pd.DataFrame) -> tuple[list[_Values], set[str]]:
    """For each run, the conditions that make its configuration; and those that anybody chose."""
    read = ["status", "options", "conditions", "stats", "config_hash", *_COLUMNS]
    rows: list[_Values] = []
    given: set[str] = set()
    by_strategy: dict[str | None, set[str]] = collections.defaultdict(set)
    for record in runs[[column for column in read if column in runs]].to_dict("records"):
        rows.append(row := _flattened(record))
        options = record.get("options")
        general, own = chosen(options) if isinstance(options, Mapping) else (set(row), set())
        given |= general & row.keys()
        by_strategy[row.get("strategy")] |= own
    for row in rows:  # an option that one run was given and another was not is a difference
        if row and "program" not in row:
            absent = (given - {*_FIRST} | by_strategy[row.get("strategy")]) - row.keys()
            row.update(dict.fromkeys(sorted(absent), "default"))
    return rows, given.union(*by_strategy.values())


def _flattened(record: dict[str, Any]) -> _Values:
    found = of_record(record) or {key: record[key] for key in _COLUMNS if _text(record.get(key))}
    for name, value in found.pop("parameters", {}).items():
        found[f"parameter {name}" if name in (*found, "code", "command", "program", _HASH) else name] = value
    if "code" in found:
        found["code"] = "+".join(digest[:6] for digest in users_part(found["code"]).values()) or None
    elif found and _text(record.get("config_hash")):
        found[_HASH] = record["config_hash"]
    if "command" in found:
        found = {key: found[key] for key in found if key not in ("input", "pattern", "exact")}
        found["program"] = " ".join(map(str, found.pop("command")))
    for key in ("rules", "bounds"):  # version 1 does not say in which order they ran
        if isinstance(found.get(key), list):
            found[key] = sorted(found[key], key=str)
    return {printable(key): printable(spelled(value)) for key, value in found.items() if value is not None}


def _disputed(kinds: list[_Values]) -> list[str]:
    keys = _ordered(key for kind in kinds for key in kind)
    return [key for key in keys if len({kind[key] for kind in kinds if key in kind}) > 1]


def _ordered(keys: Iterable[str]) -> list[str]:
    present = dict.fromkeys(keys)
    return [key for key in dict.fromkeys([*_FIRST, *present]) if key in present]


def _follows(key: str, own: dict[str, _Values]) -> bool:
    if key in ("solver", "shuffle", "stats", "weighted"):
        return False
    cause = [_FOLLOWS[key]] if key in _FOLLOWS else _ALWAYS_STUDIED
    pairs = {(tuple(map(row.get, cause)), row[key]) for row in own.values() if key in row}
    return len(pairs) == len(dict(pairs))


def _sort_differences(found: Conditions) -> None:
    differences = found.differences
    shown = [key for key, values in differences.items() if all(_shows(n, key, values[n]) for n in values)]
    eligible = [key for key in differences if key not in NEVER_STUDIED]
    subjects = [key for key in eligible if key in (*shown, *_ALWAYS_STUDIED)] or eligible[:1]
    for key, values in differences.items():
        if key in subjects:
            found.studied.append(key if key in (*shown, "program") else f"{key} {listing(values)}")
            continue
        if key in eligible and _is_varied_alone(key, differences):
            found.studied.append(key)
        else:
            found.cautions.append(f"the configurations also differ in {key}: {listing(values)}")
        texts = list(values.values())
        for name, value in values.items():
            usual = len(value) > _LONGEST_IN_LABEL and value == max(texts, key=texts.count)
            if not usual and not _shows(name, key, value):
                found.hidden.setdefault(name, []).append(_tag(key, value))


def _is_varied_alone(key: str, differences: dict[str, _Values]) -> bool:
    """Whether configurations that are alike in all else have all its values between them."""
    met = collections.defaultdict(set)
    for name, value in differences[key].items():
        met[tuple(values.get(name) for other, values in differences.items() if other != key)].add(value)
    return set(differences[key].values()) in met.values()


def _shows(name: str, key: str, value: str) -> bool:
    """Whether a configuration's name tells this of it."""
    if key == "rules" and (value == WHOLE or "reductions=" in name):
        return True
    if key == "rules" and value.startswith("without "):
        return "without" in name and all(rule in name for rule in value.removeprefix("without ").split("+"))
    edge = r"[\d.]" if value[:1].isdigit() else "[a-z0-9]"
    return f"{key}=" in name or bool(re.search(f"(?<!{edge}){re.escape(value)}(?!{edge})", name, re.I))


def _surroundings(runs: pd.DataFrame, own: dict[str, _Values]) -> Iterator[tuple[str, dict[str, list[str]]]]:
    """The conditions that do not make a configuration another one, with the values that each met."""

    def met(texts: Iterable[str | None]) -> dict[str, list[str]]:
        by_config: dict[str, list[str]] = {name: [] for name in own}
        for name, text in dict.fromkeys(zip(runs["config"], texts, strict=True)):
            by_config[name] += [printable(text)] if text else []
        return by_config

    columns = runs.reindex(columns=["seed", "memory_limit", "version", "build", "machine"])
    seeds = met(map(_text, columns["seed"]))
    yield "seeds", {name: [_ranges(each)] if each else [] for name, each in seeds.items()}
    if (counts := runs.groupby(["config", *INSTANCE]).size().groupby("config").max()).max() > 1:
        yield "repetitions", {name: [str(counts[name])] for name in own}
    if columns["memory_limit"].notna().any():
        yield (
            "memory limit",
            met(f"{text} MB" if text else "default" for text in map(_text, columns["memory_limit"])),
        )
    versions = met(_text(each["version"]) and version_of(each) for each in columns.to_dict("records"))
    yield "tb version", {name: each for name, each in versions.items() if "program" not in own[name]}
    yield "machine", met(map(_machine, columns["machine"]))


def _add_surrounding(key: str, by_config: dict[str, list[str]], found: Conditions) -> None:
    if not any(by_config.values()):
        return
    values = {name: " and ".join(sorted(each)) or _UNKNOWN for name, each in by_config.items()}
    for name, value in values.items():
        found.own[name][key] = value
    if len(set(values.values())) > 1 or max(map(len, by_config.values())) > 1:
        found.cautions.append(f"the runs differ in {key}: {listing(values)}")
    else:
        found.shared.append(f"{key} {next(iter(values.values()))}")


def _check_origins(runs: pd.DataFrame, found: Conditions) -> None:
    machines = [machine for machine in runs.get("machine", ()) if isinstance(machine, Mapping)]
    hosts = {str(machine.get("host")) for machine in machines}
    if len(hosts) > 1 and len(set(map(_machine, machines))) == 1:
        found.cautions.append(f"the runs were made on {len(hosts)} different machines of one kind")
    if "graph_hash" in runs and (mixed := int((runs.groupby(INSTANCE)["graph_hash"].nunique() > 1).sum())):
        found.cautions.append(f"runs on different graphs share a name, for {counted(mixed, 'instance')}")


def _check_starts(runs: pd.DataFrame, found: Conditions) -> None:
    best = set_values(runs).groupby([runs[column] for column in INSTANCE]).transform("max")
    if short := list(runs["instance"][numbers(runs, "start_value") < best].unique()):
        found.cautions.append(f"runs that were to start from the optimum had a worse set on {_names(short)}")


def _machine(machine: object) -> str | None:
    """Without its host name: a cluster has many, and a report gets passed on."""
    if not isinstance(machine, Mapping):
        return _text(machine)
    parts = {key: part for key, part in machine.items() if key != "host"}
    return ", ".join(f"Python {part}" if key == "python" else str(part) for key, part in parts.items())


def _text(value: object) -> str | None:
    return None if pd.isna(value) is True else spelled(value) or None


def _ranges(seeds: list[str]) -> str:
    seeds = sorted(seeds, key=lambda seed: (len(seed), seed))
    if len(seeds) > 2 and all(map(str.isdecimal, seeds)) and int(seeds[-1]) - int(seeds[0]) == len(seeds) - 1:
        return f"{seeds[0]}-{seeds[-1]}"
    return ", ".join(seeds)


def _names(configs: Iterable[str]) -> str:
    return some(configs, str)


def _tag(key: str, value: str) -> str:
    if key == "rules" and value.startswith("with"):
        return value
    return f"{key}={value}" if len(value) <= _LONGEST_IN_LABEL else f"other {key}"


def _tagged(name: str, tags: list[str]) -> str:
    return f"{name} [{', '.join(tags)}]" if tags else name

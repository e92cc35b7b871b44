"""A sweep: every configuration on every instance, but for the runs that its results file already has."""

import collections
import contextlib
import itertools
import logging
import shlex
import tempfile
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from tqdm import tqdm

from targeted_branching import UsageError
from targeted_branching.comparison.contradictions import contradiction
from targeted_branching.graph.measures import degree_measures
from targeted_branching.stored import records
from targeted_branching.stored.conditions import is_weighted, version_of
from targeted_branching.stored.records import Record

from .configs import Config
from .graphs.arcs import graph_hash
from .graphs.instances import Instance
from .resuming import Identity, stands
from .running.origin import origin
from .running.tasks import Outcomes, StoredGraph, Task
from .running.worker import RESULT_KEYS, Job, Limits
from .spec import Settings
from .starting import with_starts

_FIELDS = (
    *("instance", "set", "config", "seed", "repeat", *RESULT_KEYS, "progress", "start_value"),
    *(*Limits().recorded(), "memory_limit", "n", "m", "nad", "spread", "optimum"),
    *("options", "conditions", "version", "build", "machine", "graph_hash", "config_hash", "message"),
)

_log = logging.getLogger(__name__)


@dataclass
class Summary:
    reused: int = 0
    statuses: dict[str, collections.Counter[str]] = field(default_factory=dict)  #: by configuration
    contradictions: dict[str, str] = field(default_factory=dict)  #: by instance
    first_errors: dict[str, str] = field(default_factory=dict)  #: by configuration

    def count(self, record: Record) -> None:
        self.statuses[record["config"]][record["status"]] += 1
        if record["status"] == records.CRASH:
            self.first_errors.setdefault(record["config"], f"{record['instance']}: {record.get('message')}")


class Sweep:
    def __init__(self, instances: list[Instance], configs: list[Config], settings: Settings) -> None:
        self.instances, self.configs, self.settings = instances, configs, settings
        if settings.weighted and (programs := [config.name for config in configs if config.command]):
            raise UsageError(
                f"{programs[0]} is another program, and gets no weights: use --configs to omit it"
            )
        self.identities = {config.name: Identity(config, settings) for config in configs}
        if len(self.identities) < len(configs):
            ((name, _),) = collections.Counter(config.name for config in configs).most_common(1)
            raise UsageError(f"two configurations are called {name!r}: give each its own `name`")

    def jobs(self) -> Iterator[Job]:
        """The runs on one instance. Configurations alternate, so that a slow spell hits them all."""
        given = self.settings
        own = Limits(given.time_limit, given.node_limit, given.work_limit, given.gap)
        for seed, repeat in itertools.product(dict.fromkeys(given.seeds), range(given.repeats)):
            for config in self.configs:
                shuffle = given.shuffle and repeat > 0
                limits = Limits(given.time_limit) if config.command else own
                yield Job(config, seed, repeat, shuffle, given.stats, limits)

    def run(
        self,
        out: Path,
        execute: Callable[[list[Task]], Outcomes],
        retry: bool,
        quiet: bool,
        rerun: Collection[str] = (),
    ) -> Summary:
        """`rerun` names configurations whose runs are done again, whatever `out` holds."""
        summary = Summary(statuses={config.name: collections.Counter() for config in self.configs})
        optima = {instance.name: instance.optimum for instance in self.instances}
        by_instance: dict[str, list[Record]] = collections.defaultdict(list)

        def check(name: str) -> None:
            if name not in summary.contradictions and (
                found := contradiction(by_instance[name], optima[name])
            ):
                summary.contradictions[name] = found
                _log.info(f"WRONG ANSWER on {name}: {found}")

        with records.appending(out) as append, tempfile.TemporaryFile() as store:
            old = records.read_records(out)
            if any(is_weighted(record) != self.settings.weighted for record in old):
                kind = "without" if self.settings.weighted else "with"
                raise UsageError(
                    f"{out} holds runs {kind} weights, which is another problem: give another --out"
                )
            tasks, reused, others = self._divide(old, store, retry, quiet, rerun)
            summary.reused = len(reused)
            for record in reused:
                summary.count(record)
            for record in reused + others:
                by_instance[record["instance"]].append(record)
            for name in optima:
                check(name)
            if not tasks:
                return summary
            tasks = with_starts(tasks, execute, quiet)
            total, hidden = len(tasks) + len(reused), quiet or None
            with (
                tqdm(total=total, initial=len(reused), unit="run", smoothing=0, disable=hidden) as progress,
                contextlib.closing(execute(tasks)) as outcomes,
            ):
                for task, outcome in outcomes:
                    config, name = task.job.config, task.known["instance"]
                    if self.identities[config.name].is_edited():
                        raise UsageError(
                            f"the code of {config.name} changed during the sweep: start it again"
                        )
                    record = dict.fromkeys(_FIELDS) | task.known | outcome
                    append(record)
                    if record["status"] in (records.CRASH, records.MEMOUT):
                        _log.info(f"{config.name} on {name}: {record['status']}: {record['message']}")
                    summary.count(record)
                    by_instance[name].append(record)
                    check(name)
                    progress.set_postfix_str(name, refresh=False)
                    progress.update()
        return summary

    def _hashes(self, old: list[Record]) -> dict[str, str]:
        """Each configuration's `config_hash`: that of its records while they stand, so new ones join them."""
        hashes, changes = {name: identity.hash for name, identity in self.identities.items()}, {}
        for record in old:
            if identity := self.identities.get(name := record["config"]):
                hashes[name] = record.get("config_hash") or identity.hash
                if change := identity.change_since(record):
                    changes[name] = change
        if changes:
            causes = ", ".join(f"{name} ({change})" for name, change in changes.items())
            _log.info(f"changed since their last run, and so run again in place of the old runs: {causes}")
        return hashes | {name: self.identities[name].hash for name in changes}

    def _divide(
        self, old: list[Record], store: IO[bytes], retry: bool, quiet: bool, rerun: Collection[str]
    ) -> tuple[list[Task], list[Record], list[Record]]:
        """The runs to do, the old records that stand for the rest, and other runs on the same graphs."""
        config_hashes = self._hashes(old)
        old = [r for r in old if r.get("config_hash") == config_hashes.get(r["config"], r.get("config_hash"))]
        earlier = {records.run_of(record): record for record in old}
        tasks, reused, changed, hashes = [], [], set(), {}
        before = {second: first for first, second in itertools.pairwise(self.identities)}
        for instance in tqdm(self.instances, "reading", unit="graph", leave=False, disable=quiet or None):
            graph, stored = instance.load(), None
            hashes[instance.name] = digest = graph_hash(graph)
            measures = degree_measures(graph)
            for job in self.jobs():
                known = {
                    **{"instance": instance.name, "set": instance.set, "graph_hash": digest},
                    **{"n": graph.n, "m": graph.m, "nad": measures["nad"], "spread": measures["spread"]},
                    **{"config": job.config.name, "config_hash": config_hashes[job.config.name]},
                    **{"options": job.config.options, "seed": job.seed, "repeat": job.repeat},
                    **job.limits.recorded(),
                    "memory_limit": self.settings.memory_limit,
                    "optimum": instance.optimum,
                    "after": before.get(job.config.name),
                    "conditions": self.identities[job.config.name].conditions,
                }
                if record := earlier.pop(records.run_of(known), None):
                    if record.get("graph_hash") != digest:
                        changed.add(instance.name)
                    elif job.config.name not in rerun and stands(record, known, retry):
                        reused.append(record)
                        continue
                stored = stored or StoredGraph(graph, digest, store)
                tasks.append(Task(job, stored, self.settings.memory_limit, known))
        if changed:
            _log.info(f"graphs changed since their last run, and so run again: {', '.join(sorted(changed))}")
        self._note_doubts(reused)
        others = [r for r in earlier.values() if r.get("graph_hash") == hashes.get(r["instance"], "")]
        return tasks, reused, others

    def _note_doubts(self, reused: list[Record]) -> None:
        """Say which records are kept although their code may not be today's."""
        own = [record for record in reused if "command" not in record["options"]]
        if older := [record for record in own if record.get("build") != origin()["build"]]:
            versions = ", ".join(sorted(set(map(version_of, older))))
            _log.info(
                f"keeping {len(older)} runs made by tb {versions}; this is {version_of(origin())}. "
                f"To time them with this one: --rerun {_listed(older)}"
            )
        if unwatched := [
            record
            for record in own
            if not record.get("conditions") and self.identities[record["config"]].imports_users_modules
        ]:
            _log.info(
                "records of version 1 cannot tell whether a module that a strategy imports has changed. "
                f"If one has: --rerun {_listed(unwatched)}"
            )


def _listed(runs: list[Record]) -> str:
    return shlex.quote(",".join(dict.fromkeys(record["config"] for record in runs)))

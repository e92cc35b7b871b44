"""How far a strategy's choices are from the best possible ones.

The search is paused at a node, and copies of that node branch on the strategy's vertex and on others. Each
copy is finished with `max-degree`, so that the sizes of their subtrees differ only by that one choice.
"""

import random
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine import entry
from ..engine.machine import Machine
from ..engine.search.frames import Frame
from ..engine.search.position import Step
from ..engine.view import NO_OPINION
from ..graph import Graph, json_label
from ..hook.binding import Bindings
from ..hook.node import Node
from ..solvers.base import SLICE
from ..solvers.context import Context

#: With the strategy's vertex, the best by degree, by pressure and by sparsity are tried, and random ones.
_BY_EACH_FEATURE, _CANDIDATES = 5, 24
#: A node is passed over if the strategy's subtree is larger. Another subtree is given up at four times that.
_LARGEST_SUBTREE = 20_000


class Sample(NamedTuple):
    """One node, with the features and the subtree of each vertex that was tried. The strategy's is first."""

    rows: list[dict[str, Any]]

    @property
    def smallest(self) -> int:
        return int(min(row["subtree"] for row in self.rows))

    @property
    def regret(self) -> float:
        return float(self.rows[0]["subtree"] / self.smallest)


class Sampler:
    def __init__(self, kernel: Graph, context: Context, known: int) -> None:
        """The search starts from a set of the size `known`, or from none if that is -1."""
        self._kernel, self._context, self._known = kernel, context, known
        self._setup, self._random = context.plan.setup_for(kernel), random.Random(context.seed)
        self._max_degree = Bindings({}, context.plan.trusted, kernel, context.seed, context.clock)

    def samples(self, nodes: int, count: int) -> Iterator[Sample]:
        """About so many, evenly at random from the first `nodes`. Half of all nodes are leaves."""
        machine, bindings = Machine(self._kernel, self._setup), self._context.bind_all(self._kernel)
        entry.proven_bound(machine.search, self._known)
        for number in sorted(self._random.sample(range(1, nodes + 1), min(nodes, 2 * count))):
            step = self._run(machine, bindings, number)
            if step == Step.DONE or self._context.clock.is_up():
                return
            if step == Step.BRANCH and (sample := self._sample(machine, number)):
                yield sample

    def _run(self, machine: Machine, bindings: Bindings, node_limit: int) -> Step:
        """Until the search would enter a node beyond the limit."""
        search = machine.search
        search.node_limit = node_limit
        while True:
            machine.grant(SLICE)
            limit, step = search.meter.limit, bindings.run(machine)
            has_paused = search.nodes >= node_limit and search.meter.limit != limit
            if step == Step.DONE or has_paused or self._context.clock.is_up():
                return step

    def _sample(self, machine: Machine, number: int) -> Sample | None:
        chooser, path = machine.search.chooser, machine.path(splits=False)
        rows: list[dict[str, Any]] = []
        node = Node(chooser.node)
        features = _features(node)
        own = chooser.choice
        if own == NO_OPINION:
            own = node._default_vertex()
        for v in self._candidates(own, features):
            most = 4 * _LARGEST_SUBTREE if rows else _LARGEST_SUBTREE
            size = self._subtree(path, machine.search.top.best, node.n, v, most)
            if size is not None:
                label = json_label(self._kernel.labels[node.kernel_id(v)])
                of_node = {"node": number, "depth": node.depth, "live": node.n, "gap": node.bound - node.best}
                rows.append(
                    of_node | {"vertex": label, "chosen": int(v == own)} | features[v] | {"subtree": size}
                )
            elif not rows or self._context.clock.is_up():
                return None
        return Sample(rows)

    def _candidates(self, own: int, features: dict[int, dict[str, float]]) -> list[int]:
        shuffled, best = self._random.sample(list(features), len(features)), [own]
        for name in ("degree", "pressure", "sparsity"):
            values = {v: features[v][name] for v in shuffled}
            best += sorted(values, key=values.__getitem__, reverse=True)[:_BY_EACH_FEATURE]
        return list(dict.fromkeys(best + shuffled))[:_CANDIDATES]

    def _subtree(self, path: NDArray[np.int64], best: int, live: int, v: int, most: int) -> int | None:
        """Its nodes. None if they are over `most`, or if rules that had been skipped change the node."""
        machine = Machine(self._kernel, self._setup)
        search = machine.search
        entry.proven_bound(search, best)
        machine.follow(path)
        search.frame.below = Frame(0)  # so the search ends when it comes back to here
        step = self._run(machine, self._max_degree, search.nodes)
        if step != Step.BRANCH or search.problem.state.live_count != live:
            return None
        search.chooser.choice, before = v, search.nodes
        is_done = self._run(machine, self._max_degree, before + most) == Step.DONE
        return 1 + search.nodes - before if is_done else None


def _features(node: Node) -> dict[int, dict[str, float]]:
    pressure = dict.fromkeys(node.vertices(), 0.0)
    for constraint in node.constraints():
        for v in node.members(constraint):
            pressure[v] += max(node.slack(constraint), 1) ** -2
    return {
        v: {
            "degree": node.degree(v),
            "weight": node.weight(v),
            "edges_among_neighbours": node.edges_among_neighbours(v),
            "sparsity": sum(node.degree(u) ** -2 for u in node.neighbours(v)),
            "pressure": pressure[v],
        }
        for v in pressure
    }

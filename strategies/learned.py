"""A weighted sum of what the removal of a vertex would set off. Not from the papers.

Each feature has two weights. The *early* one counts where the bound is far above the best set, so that the
subtree is large. The *late* one counts where it is one vertex above, and both branches may end at once.
The spec `learned` has the commands that fitted the defaults.
"""

import math

import numpy as np

from targeted_branching import Graph, Node, Strategy, compiled, parameter

from .targeting import THRESHOLD

# Beyond these, a constraint cost time and saved next to no branches on the graphs of the fit.
_SLACK_WITH_BLOCKERS, _SLACK_WITH_PRESSURE = 4, 8
#: More neighbours than this are taken to have the mean weight.
_MOST_TO_WEIGH = 8

_LATE = "the same, near the leaves"


class Learned(Strategy):
    """The best by a fitted score, among vertices of high degree and the candidates of packing."""

    candidates = parameter(16, "how many vertices of the highest degrees to score, ties aside", low=1)
    k = parameter(1000, THRESHOLD, low=0)

    degree_early = parameter(1.0, "weight of log(degree)")
    degree_late = parameter(2.9, _LATE)
    density_early = parameter(10.41, "weight of log(degree) times the density of the graph")
    density_late = parameter(13.65, _LATE)
    pressure_early = parameter(2.46, "weight of the sum of 1/slack^2 over its constraints")
    pressure_late = parameter(8.567, _LATE)
    blockers_early = parameter(0.329, "weight of the root of how many vertices constraints then exclude")
    blockers_late = parameter(3.465, _LATE)
    sparsity_early = parameter(9.919, "weight of the sum of 1/degree^2 over its neighbours")
    sparsity_late = parameter(-0.8295, _LATE)
    triangles_early = parameter(-1.559, "weight of that sum, with a term for each common neighbour")
    triangles_late = parameter(-11.91, _LATE)
    heaviness_early = parameter(1.609, "weight of its own weight, as a multiple of the mean")
    heaviness_late = parameter(2.004, _LATE)
    rivals_early = parameter(2.982, "weight of how far its neighbours outweigh their own")
    rivals_late = parameter(0.983, _LATE)

    def prepare(self, kernel: Graph) -> None:
        self._inverse = 1 / np.maximum(np.arange(kernel.n + 1), 1)
        self._log = -np.log(self._inverse)
        #: How many vertices have each degree.
        self._with_degree = np.zeros(kernel.n, np.int64)
        # For each vertex of the node that was surveyed last:
        self._pressure, self._blockers, self._advantage = (np.zeros(kernel.n) for _ in range(3))
        self._lateness, self._density, self._per_weight, self._is_weighted = 0.0, 0.0, 1.0, False

    @compiled
    def choose(self, node: Node) -> int | None:
        return self.best_scored(node)

    @compiled
    def best_scored(self, node: Node) -> int:
        """`choose`, for a subclass that has one of its own."""
        top = node.max_degree()
        self._survey_vertices(node, top)
        self._survey_constraints(node)
        best, best_score, high = -1, 0.0, self._least_high_degree(top)
        for v in node.vertices():
            is_candidate = (node.degree(v) >= high) | (self._pressure[v] + self._blockers[v] >= 1)
            if is_candidate and top - node.degree(v) <= self.k:
                score = self._score(node, v)
                if best < 0 or score > best_score:
                    best, best_score = v, score
        return best

    @compiled
    def _score(self, node: Node, v: int) -> float:
        sparsity = triangles = rivals = 0.0
        for u in node.neighbours(v):
            share = self._inverse[node.degree(u)] ** 2
            sparsity += share
            triangles += share * node.common_neighbours(u, v)
            if self._is_weighted:
                rivals += self._advantage[u]
        return float(
            self._blend(self.degree_early, self.degree_late) * self._log[node.degree(v)]
            + self._blend(self.density_early, self.density_late) * self._log[node.degree(v)] * self._density
            + self._blend(self.pressure_early, self.pressure_late) * self._pressure[v]
            + self._blend(self.blockers_early, self.blockers_late) * math.sqrt(self._blockers[v])
            + self._blend(self.sparsity_early, self.sparsity_late) * sparsity
            + self._blend(self.triangles_early, self.triangles_late) * triangles
            + self._blend(self.heaviness_early, self.heaviness_late) * node.weight(v) * self._per_weight
            + self._blend(self.rivals_early, self.rivals_late) * rivals
        )

    @compiled
    def _blend(self, early: float, late: float) -> float:
        return early + (late - early) * self._lateness

    @compiled
    def _survey_vertices(self, node: Node, top: int) -> None:
        total = arcs = 0
        for degree in range(top + 1):
            self._with_degree[degree] = 0
        for v in node.vertices():
            self._pressure[v] = self._blockers[v] = 0.0
            self._with_degree[node.degree(v)] += 1
            total, arcs = total + node.weight(v), arcs + node.degree(v)
        self._density = arcs / node.n**2
        self._per_weight, self._is_weighted = node.n / max(total, 1), total != node.n
        self._lateness = 1 / max(1.0, (node.bound - node.best) * self._per_weight)
        if self._is_weighted:
            self._compare_weights(node)

    @compiled
    def _least_high_degree(self, top: int) -> int:
        least, count = top, self._with_degree[top]
        while count < self.candidates and 2 * least > top:
            least -= 1
            count += self._with_degree[least]
        return least

    @compiled
    def _compare_weights(self, node: Node) -> None:
        """A vertex's weight as a share of its neighbours', less what that would be without weights."""
        for v in node.vertices():
            around = node.degree(v) / self._per_weight
            if node.degree(v) <= _MOST_TO_WEIGH:
                around = 0.0
                for u in node.neighbours(v):
                    around += node.weight(u)
            self._advantage[v] = node.weight(v) / max(around, 1.0) - self._inverse[node.degree(v)]

    @compiled
    def _survey_constraints(self, node: Node) -> None:
        for constraint in node.constraints():
            slack = max(node.slack(constraint), 1)
            if slack <= _SLACK_WITH_PRESSURE:
                for v in node.members(constraint):
                    self._pressure[v] += self._inverse[slack] ** 2
            if 1 < slack <= _SLACK_WITH_BLOCKERS:
                for blocker in node.near_blockers(constraint):
                    for v in node.members(constraint):
                        self._blockers[v] += not node.adjacent(blocker, v)

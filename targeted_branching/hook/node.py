"""What a strategy sees of a node of the search. `engine.search.node` is the same for compiled strategies."""

import operator
from collections.abc import Iterable
from typing import NamedTuple

from ..engine import for_python
from ..engine.search import node
from ..engine.search.node import Probe
from .view import View, rows_in


class Branch(NamedTuple):
    """A branch that the search has finished."""

    #: The kernel id of the vertex that was branched on.
    vertex: int
    included: bool
    #: That of the node that branched.
    depth: int
    #: The size of the branch's subtree; 1 if it ended at once.
    nodes: int
    #: What became of its first node, as in the trace: "refuted", "cut", "solution", "split" or "branch".
    outcome: str


class Node(View):
    """A read-only view of the connected graph that is about to be branched on.

    The rules have run, but the presets `fast` and `auto` skip some tests, so one may still apply.
    Vertices are numbers that change from node to node; `kernel_id` gives one that does not.
    Compiled code can only loop over what Python gets as a list, and a loop over `satellites`, `near_blockers`
    or `tight_members` must end before any of them is called again, as must one over `mirrors`.
    """

    #: How many branching steps led here.
    depth: int
    #: 1 for the first node that the strategy is asked about, 2 for the next, and so on.
    number: int
    #: The size or weight of the set so far, that to beat, and this node's upper bound.
    size: int
    best: int
    bound: int
    #: Which component of the kernel is being searched, as in the trace.
    search: int

    def __init__(self, struct: node.Node) -> None:
        """All is copied, so a strategy may keep a node and read it later."""
        super().__init__(struct)
        self.depth, self.number, self.search = struct.depth, struct.number, struct.search
        self.size, self.best, self.bound = struct.size, struct.best, struct.bound
        self._all_rows()
        self._constraints = list(rows_in(for_python.write_constraints(struct)))
        self._kernel_id = self._kernel_id.copy()
        self._weights = None if self._weights is None else self._weights.copy()

    def random(self) -> float:
        """A number from 0 up to 1, fixed by the run's seed."""
        return for_python.draw(node.Node(int(self._engine())))

    def probe(self, v: int, include: bool) -> Probe:
        """Take a branch, run the rules and undo it all. The result has `n`, `size` and `refuted`."""
        self._around(v)
        return Probe(*for_python.probe(node.Node(int(self._engine())), operator.index(v), bool(include)))

    def constraints(self) -> Iterable[int]:
        """The packing constraints that are not met yet: `demand` of the `members` must be in the set."""
        return list(range(len(self._constraints)))

    def members(self, constraint: int) -> Iterable[int]:
        return sorted(self._constraint(constraint)[1])

    def demand(self, constraint: int) -> int:
        return self._constraint(constraint)[0]

    def slack(self, constraint: int) -> int:
        """How many members may stay out of the set."""
        demand, members = self._constraint(constraint)
        return len(members) - demand

    def near_blockers(self, constraint: int) -> Iterable[int]:
        """The other vertices with `slack` or more neighbours among the members. More would exclude them."""
        members, slack = self._constraint(constraint)[1], self.slack(constraint)
        return [v for v, near in self._rows.items() if v not in members and len(near & members) >= slack]

    def tight_members(self, k: int) -> Iterable[int]:
        """The members within k of the maximum degree whose removal lets a constraint decide others."""
        tight: set[int] = set()
        for constraint, (_, members) in enumerate(self._constraints):
            if self.slack(constraint) == 1:
                tight |= members
            for v in self.near_blockers(constraint):
                tight |= members - self._rows[v]
        least = self.max_degree() - k
        return sorted(w for w in tight if self.degree(w) >= least)

    def _default_vertex(self) -> int:
        """The choice of `max-degree`, which stands where a strategy has no opinion."""
        return min(self.vertices_of_degree(self.max_degree()), key=self.edges_among_neighbours)

    def _close(self) -> None:
        self._struct = None

    def _constraint(self, constraint: int) -> tuple[int, frozenset[int]]:
        if not 0 <= constraint < len(self._constraints):
            raise IndexError(f"it asked the node about constraint {constraint}, which does not exist")
        return self._constraints[constraint]

"""What `auto` adds on a large component, where a proof may be out of reach.

Four heuristics look for sets, and three members lower the bound. Their shares follow their recent gains.
"""

from collections.abc import Callable, Mapping

from ...graph import Graph
from ...graph.measures import density
from ..base import Solver
from ..context import Context
from .interleaved import Dues, Members, Observed
from .members import named

Constants = Mapping[str, float]
Exact = Callable[[Graph, Context], Solver]

#: Each is credited with so many vertices more than it has gained, so that none goes untried.
#: Only a restart has as good a chance after many failures as before.
_HEURISTICS = {"annealing": 1, "local-search": 1, "balls": 1, "restarts": 8}
_BOUNDERS = ("core-guided", "branch-and-cut", "pieces")
#: A member that gains nothing counts as gaining this share of what all do.
_LEAST_RATE = 0.15
#: The work for each vertex after which a member's bound is known, and after which the set should be.
_TRIAL, _START_UP = 6, 50
#: The bound is expected to fall by so many times what it has lately, and so is one member's own.
_FORESIGHT, _OWN_FORESIGHT = 4, 2
#: A dense graph is large only from so many times as many vertices.
_IF_DENSE = 3
#: On more vertices, a search from nothing takes too long to catch up.
_MOST_TO_RESTART = 10_000


def is_large(graph: Graph, context: Context) -> bool:
    c = context.plan.portfolio
    fewest = c["large_from"] * (_IF_DENSE if density(graph) >= c["dense_from"] else 1)
    return graph.n >= fewest and not context.is_nested


def heuristics(graph: Graph, exact: Exact, context: Context) -> Members:
    """Beside local search."""
    balls = named(("balls",), graph, lambda ball: exact(ball, context.nested), context.seed)
    restarts = named(("restarts",), graph, context.seed) if graph.n <= _MOST_TO_RESTART else {}
    return named(("annealing",), graph, context) | balls | restarts


def members(graph: Graph, exact: Exact, context: Context) -> Members:
    pieces = named(("pieces",), graph, lambda cut: exact(cut, context.nested), context.seed)
    return {**heuristics(graph, exact, context), **pieces}


def dues(
    for_proof: Callable[[Observed], Dues], n: int, usual_weight: float, c: Constants, seen: Observed
) -> Dues:
    """The wider the gap is and the more slowly it closes, the less work is shared out as for a proof."""
    gap = (seen.bound - seen.to_beat) / usual_weight
    closing = _FORESIGHT * sum(gains.for_bound for gains in seen.gains.values())
    reach = min(c["within_reach"] + closing / usual_weight, c["furthest_reach"])
    hopeless = gap**2 / (1 + gap**2 + reach**2)
    for_sets = max(hopeless * c["for_sets"] * seen.work, c["least_for_sets"] * (seen.work - _START_UP * n))
    parts = (
        for_proof(seen._replace(work=max(1 - hopeless, c["for_proof"]) * seen.work)),
        dues_for_sets(n, c, seen._replace(work=for_sets)),
        dues_for_bounds(n, seen._replace(work=hopeless * (1 - c["for_sets"]) * seen.work)),
    )
    return {name: sum(max(part.get(name, 0), 0) for part in parts) for name in seen.gains}


def dues_for_sets(n: int, c: Constants, seen: Observed) -> Dues:
    """Annealing gains only while it is cold, so it keeps a share unless it has never gained at all."""
    gains = {name: seen.gains[name] for name in _HEURISTICS if name in seen.gains}
    annealing = gains.get("annealing")
    is_of_use = annealing is not None and (annealing.for_set > 0 or annealing.work < _START_UP * n)
    fixed = c["for_annealing"] * seen.work if is_of_use else 0
    vertex = max(1, seen.size / n)
    rates = {
        name: (each.for_set + _HEURISTICS[name] * vertex) / (n + each.work) for name, each in gains.items()
    }
    dues = _in_proportion(rates, seen.work - fixed)
    return dues | {"annealing": dues.get("annealing", 0) + fixed}


def dues_for_bounds(n: int, seen: Observed) -> Dues:
    """By the part of the gap that each would soon close at its pace. One that is untried might close all."""
    rates, gap = {}, seen.bound - seen.to_beat
    for name in _BOUNDERS:
        gains = seen.gains[name]
        closed = (
            gap
            if gains.work < _TRIAL * n
            else seen.bound - gains.bound + _OWN_FORESIGHT * gains.for_own_bound
        )
        if not seen.reports[name].gave_up:
            rates[name] = min(max(closed, 0), gap) / max(gains.work, _TRIAL * n)
    return _in_proportion(rates, seen.work)


def _in_proportion(rates: Mapping[str, float], work: float) -> Dues:
    least = _LEAST_RATE * sum(rates.values()) or 1
    total = sum(rates.values()) + least * len(rates)
    return {name: work * (rate + least) / total for name, rate in rates.items()}

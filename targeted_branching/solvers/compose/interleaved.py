"""Several solvers on one graph, in turns or on threads, sharing the best set and the best bound."""

import functools
import math
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ...graph import Graph
from ...system.threads import Crew
from ..base import SLICE, Report, Solver, Vertices
from ..context import Context
from .composite import Composite

#: Turns start at this much work and grow to a fixed part of all so far, so that an easy graph ends early.
_FIRST_TURN, _GROWTH = 100, 8
#: A search with a smaller share gets no spare threads: it would only contend for Python's global lock.
_SHARE_FOR_SPARE_THREADS = 0.1
#: A member's gains fade with this power of its work. One turn counts for at most this share of the set.
_FADING, _MOST_GAIN = 3, 0.002


class Gains(NamedTuple):
    """What a member has lately added to the best set, and taken off the best bound and off its own."""

    for_set: float = 0
    for_bound: float = 0
    for_own_bound: float = 0
    #: All the work that it has had, and where that has left its bound.
    work: int = 0
    bound: int = 0


class Observed(NamedTuple):
    """All that a policy knows of how the run goes."""

    #: The work of all members, up to the end of the turn that is being given.
    work: float
    size: int
    #: The size that a set must beat to be of interest: `size`, or more.
    to_beat: int
    bound: int
    reports: Mapping[str, Report]
    gains: Mapping[str, Gains]


Dues = dict[str, float]
#: By name, what makes each member when it first gets a turn.
Members = Mapping[str, Callable[[], Solver]]
#: Says how much work each member is due by now. The one that is furthest behind gets the next turn.
Policy = Callable[[Observed], Dues]


@dataclass
class _Member:
    name: str
    make: Callable[[], Solver]
    solver: Solver | None = None
    is_running: bool = False
    gains: Gains = Gains()  # noqa: RUF009

    @property
    def spent(self) -> int:
        return self.solver.spent if self.solver else 0

    @property
    def gave_up(self) -> bool:
        return self.solver is not None and self.solver.gave_up

    @property
    def divides(self) -> bool:
        return self.solver is not None and self.solver.divides


class Interleaved(Composite):
    """At least one member must never give up."""

    def __init__(
        self, graph: Graph, members: Members, policy: Policy, context: Context, within: str = ""
    ) -> None:
        """In the statistics, `within` goes before the name of each member."""
        super().__init__(graph)
        self._members = [_Member(name, make) for name, make in members.items()]
        self._policy, self._context, self._within = policy, context, within
        self._leader: _Member | None = None
        self._prover = self.name
        self._lock = threading.Lock()
        #: For how much longer this turn goes on.
        self._left = 0.0

    def advance(self, work: int) -> int:
        """One thread gives the turn to one member. Several keep taking members until the turn is over."""
        turn, threads = min(work, max(_FIRST_TURN, self.spent // _GROWTH)), self._context.threads
        self._left, before = turn, [member.spent for member in self._members]
        with Crew(self._context.spare_threads) as crew:
            self._work(crew, self.spent + turn * (threads if self.divides else 1))
        for member, spent in zip(self._members, before, strict=True):
            # On a cluster a search needs no thread here, and has part in every turn.
            if self._context.division and member.divides and member.spent == spent and not self.finished:
                self._run(member, *self._started(member), turn)
        started = [member for member in self._members if member.solver and not member.gave_up]
        self.divides = any(member.divides for member in started) or min(threads, len(started)) > 1
        return sum(member.spent for member in self._members) - sum(before)

    def _work(self, crew: Crew, total: int) -> None:
        while True:
            with self._lock:
                if self._left <= 0 or not (waiting := self._waiting(total)):
                    return
                member = waiting[0]
                solver, counts = self._started(member)
                work = math.ceil(self._left if member.divides else min(self._left, SLICE))
                if self.divides and len(waiting) > 1:
                    crew.recruit(functools.partial(self._work, crew, total))
            self._run(member, solver, counts, work)
            if crew.failed or self._context.clock.is_up():
                return

    def _waiting(self, total: int) -> list[_Member]:
        """Those that a free thread should run, the one that is furthest behind first.

        Beside that one, a member may run somewhat ahead of its due, unless a search that divides has a
        better use for the thread.
        """
        reports = {each.name: each.solver.report() if each.solver else Report() for each in self._members}
        gains = {each.name: each.gains for each in self._members}
        due_to = self._policy(Observed(total, self.size, self.to_beat, self.bound, reports, gains))
        dues = [(member, due_to[member.name]) for member in self._members if not member.gave_up]
        dues.sort(key=lambda pair: pair[0].spent / pair[1] if pair[1] > 0 else math.inf)
        fills = [member.divides and due > _SHARE_FOR_SPARE_THREADS * total for member, due in dues]
        ahead = 1 if any(fills) else self._context.threads
        return [
            member
            for place, (member, due) in enumerate(dues)
            if not member.is_running and (place == 0 or fills[place] or member.spent < ahead * due)
        ]

    def _started(self, member: _Member) -> tuple[Solver, tuple[int, int, int, int]]:
        solver = member.solver = member.solver or member.make()
        wants_set = solver.size < self.size and solver.wants_sets
        if wants_set and not (self._leader and self._leader.is_running):
            solver.offer(self.solution())
        solver.floor, member.is_running = self.to_beat, True
        return solver, self.before_turn(solver)

    def _run(self, member: _Member, solver: Solver, counts: tuple[int, int, int, int], work: int) -> None:
        clock = self._context.clock
        spent, start = solver.spent, clock.seconds()
        try:
            solver.give(work)
        finally:
            with self._lock:
                self.after_turn(solver, counts)
                better = solver.size > self.size, solver.bound < self.bound
                if stats := self._context.stats:
                    stats.add_turn(
                        self._within + member.name, solver.spent - spent, clock.seconds() - start, *better
                    )
                self._learn_from(member, solver)
                running = sum(other.is_running for other in self._members)
                self._left = (
                    0 if self.finished or self.nodes >= self.node_limit else self._left - work / running
                )
                member.is_running = False

    def _learn_from(self, member: _Member, solver: Solver) -> None:
        if self.finished:
            return
        kept, most = (member.gains.work / max(solver.spent, 1)) ** _FADING, 1 + _MOST_GAIN * self.size
        member.gains = Gains(
            kept * member.gains.for_set + min(max(solver.size - self.size, 0), most),
            kept * member.gains.for_bound + min(max(self.bound - solver.bound, 0), most),
            kept * member.gains.for_own_bound + max(member.gains.bound - solver.bound, 0),
            solver.spent,
            solver.bound,
        )
        if solver.size > self.size:
            self._leader, self.found = member, solver.size
        if solver.bound < self.bound:
            self.bound, self._prover = solver.bound, solver.finisher()

    def assemble(self) -> Vertices:
        assert self._leader
        assert self._leader.solver
        return self._leader.solver.solution()

    def finisher(self) -> str:
        return self._prover

    def close(self) -> None:
        for member in self._members:
            if member.solver:
                member.solver.close()

"""A plug-in in Python, behind the same pointers as a compiled one: ctypes calls it back."""

import ctypes
import operator
import reprlib
from collections.abc import Callable
from typing import Any

from ..engine import events, view
from ..engine.plug import Plug
from ..engine.search import node
from ..engine.view import NO_OPINION
from ..system.clock import Clock
from .node import Branch, Node
from .plug_in import PlugIn
from .strategy import Strategy
from .trusted import Bound, Rule
from .view import RuleNode, View

#: numba's convention, as `native.object_code.calling` describes it.
_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.POINTER(ctypes.c_int64), *[ctypes.c_int64] * 3)
_RETURNED, _RAISED = 0, 1


class NoVertexError(Exception):
    """A strategy has returned what cannot be a vertex. The argument says what."""


class PythonForm:
    def __init__(self, plug_in: PlugIn, plug: Plug, clock: Clock) -> None:
        self.attributes = plug_in
        #: What it has raised. The engine is left through compiled code, which cannot carry that.
        self.errors: list[BaseException] = []
        main = _callback(_main_of(plug_in, clock), plug, self.errors)
        self._callbacks = [main, main]
        if isinstance(plug_in, Strategy) and "observe" in plug_in._callbacks():
            self._callbacks.append(_callback(lambda address: _observe(plug_in, address), plug, self.errors))
        self.addresses = [ctypes.cast(callback, ctypes.c_void_p).value or 0 for callback in self._callbacks]


def _callback(function: Callable[[int], int], plug: Plug, errors: list[BaseException]) -> Any:
    def call(result: Any, _exception: int, _attributes: int, argument: int) -> int:
        try:
            result[0] = function(argument)
        except BaseException as error:
            errors.append(error)
            return _RAISED
        plug.is_running = False
        return _RETURNED

    return _CALLBACK(call)


def _main_of(plug_in: Any, clock: Clock) -> Callable[[int], int]:
    orders = "include_first" in plug_in._callbacks()

    def main(address: int) -> int:
        seen: Any
        if isinstance(plug_in, Strategy):
            seen = Node(node.Node(address))
        else:
            seen = (RuleNode if isinstance(plug_in, Rule) else View)(view.View(address))
        try:
            if isinstance(plug_in, Strategy):
                return _choose(plug_in, seen, orders)
            if isinstance(plug_in, Bound):
                return _bound(plug_in, seen)
            plug_in.apply(seen)
            return 0
        finally:
            seen._close()
            if clock.is_up():  # the engine counts no work for Python, so it would not pause in time
                view.View(address)._state.meter.limit = 0

    return main


def _choose(strategy: Strategy, seen: Node, orders: bool) -> int:
    choice = v = _vertex(strategy.choose(seen))
    if orders and (v == NO_OPINION or seen._knows(v)):
        if v == NO_OPINION:
            v = seen._default_vertex()
        node.Node(int(seen._engine()))._includes_first = bool(strategy.include_first(seen, v))
    return choice


def _vertex(choice: int | None) -> int:
    if choice is None:
        return NO_OPINION
    if (
        isinstance(choice, bool)
        or not hasattr(choice, "__index__")
        or not 0 <= operator.index(choice) < 2**31
    ):
        raise NoVertexError(reprlib.repr(choice))
    return operator.index(choice)


def _bound(bound: Bound, seen: View) -> int:
    value = bound.bound(seen)
    if isinstance(value, bool) or not (value is None or hasattr(value, "__index__")):
        raise TypeError(f"it must return a whole number or None, not {reprlib.repr(value)}")
    return NO_OPINION if value is None else max(0, min(operator.index(value), 2**62))


def _observe(strategy: Strategy, address: int) -> int:
    ended = events.Branch(address)
    outcome = events.OUTCOMES[ended.outcome]
    strategy.observe(Branch(ended.vertex, ended.included, ended.depth, ended.nodes, outcome))
    return 0

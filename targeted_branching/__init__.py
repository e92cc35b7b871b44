"""An exact solver for maximum independent set, vertex cover and clique, with pluggable branching.

The names here are the public interface. The modules are private, except for `plots` and `strategies`.
"""

import importlib
import os
from typing import TYPE_CHECKING, Any

from .errors import Error, InputError, InputWarning, NotProvenError, StrategyError, UsageError
from .version import __version__

if TYPE_CHECKING:
    from .answer.result import Result
    from .formats import read_graph, read_graphs, write_graph
    from .graph import Graph
    from .hook.node import Branch, Node
    from .hook.plug_in import compiled, counter, parameter
    from .hook.strategy import Strategy
    from .hook.trusted import Bound, Rule
    from .question.progress import Progress
    from .solving.calls import (
        maximum_clique,
        maximum_independent_set,
        minimum_vertex_cover,
        optimal_solutions,
        solve,
    )

__all__ = [
    "Bound",
    "Branch",
    "Error",
    "Graph",
    "InputError",
    "InputWarning",
    "Node",
    "NotProvenError",
    "Progress",
    "Result",
    "Rule",
    "Strategy",
    "StrategyError",
    "UsageError",
    "__version__",
    "compiled",
    "counter",
    "maximum_clique",
    "maximum_independent_set",
    "minimum_vertex_cover",
    "optimal_solutions",
    "parameter",
    "read_graph",
    "read_graphs",
    "solve",
    "write_graph",
]

# In a clone, `strategies`, `experiments` and `plots` lie beside this folder. Python takes the clone
# in place of an installed copy whenever it is started there.
if not os.path.isdir(os.path.join(__path__[0], "strategies")):
    __path__.append(os.path.dirname(__path__[0]))

#: Where the other names are, cheapest first. They are imported when asked for, so that `tb --help` is quick.
_HOMES = (
    "graph",
    "answer.result",
    "question.progress",
    "hook.plug_in",
    "hook.strategy",
    "hook.trusted",
    "formats",
    "solving.calls",
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home in _HOMES if name in __all__ else ():
            if found := getattr(importlib.import_module(f"{__name__}.{home}"), name, None):
                return globals().setdefault(name, found)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

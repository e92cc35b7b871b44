"""The keys of a spec, and what each may hold."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from targeted_branching import UsageError
from targeted_branching.errors import unknown
from targeted_branching.question.options import Options
from targeted_branching.system.options import Row, rows

from .graphs.generators import MAX_SEED

_LARGEST_LIMIT = 10**9


class Kind(NamedTuple):
    description: str
    holds: Callable[[Any], bool]


def _list_of(kind: Kind, description: str, least: int = 1) -> Kind:
    return Kind(description, lambda x: isinstance(x, list) and len(x) >= least and all(map(kind.holds, x)))


def _grid_of(kind: Kind) -> Kind:
    several = _list_of(kind, "")
    return Kind(f"{kind.description}, or a list of those", lambda x: kind.holds(x) or several.holds(x))


_TEXT = Kind("a string", lambda x: isinstance(x, str) and x != "" and "\0" not in x)
_SWITCH = Kind("true or false", lambda x: isinstance(x, bool))
_COUNT = Kind("a whole number above 0", lambda x: type(x) is int and x > 0)
LIMIT = Kind("a number above 0, up to 1e9", lambda x: type(x) in (int, float) and 0 < x <= _LARGEST_LIMIT)
_NUMBER = Kind("a number", lambda x: type(x) in (int, float))
_SEEDS = _list_of(
    Kind("", lambda x: type(x) is int and 0 <= x <= MAX_SEED), f"a list of whole numbers from 0 to {MAX_SEED}"
)
_NAMES = _list_of(_TEXT, "a list of strings", least=0)
_TABLES = _list_of(Kind("", lambda x: isinstance(x, dict)), "a list of tables, written [[like this]]")
_VALUE = _grid_of(Kind("", lambda x: isinstance(x, str | int | float)))
_PARAMETERS = Kind(
    "a table of numbers, strings or lists of those",
    lambda x: isinstance(x, dict) and all(map(_VALUE.holds, x.values())),
)


def _kind_of(row: Row) -> Kind:
    """It follows from how the option is written on the command line."""
    if row.metavar == "KEY=VALUE":
        return _PARAMETERS
    by_parser: dict[object, Kind] = {str: _TEXT, int: _COUNT}
    by_metavar = {None: _SWITCH, "A,B": _NAMES}
    return _grid_of(by_metavar.get(row.metavar) or by_parser.get(row.parse, _NUMBER))


SETTINGS = {
    "time_limit": LIMIT,
    "memory_limit": LIMIT,
    "node_limit": Kind("a whole number above 0, up to 1e18", lambda x: _COUNT.holds(x) and x <= 10**18),
    "work_limit": LIMIT,
    "gap": Kind('a share, such as 0.01 or "1%"', lambda x: _NUMBER.holds(x) or _TEXT.holds(x)),
    "seeds": _SEEDS,
    "repeats": _COUNT,
    "shuffle": _SWITCH,
    "stats": _SWITCH,
    "weighted": _SWITCH,
}
SPEC = {"format_version": _COUNT, **SETTINGS, "programs": _NAMES, "instances": _TABLES, "configs": _TABLES}
ANY_INSTANCES = {"only": _list_of(_TEXT, "a list of strings")}
NAMED_SET = {"set": _TEXT, "folder": _TEXT}
READING = {
    **dict.fromkeys(("format", "columns", "points", "vertices", "weight_column"), _TEXT),
    **dict.fromkeys(("threshold", "within"), _NUMBER),
    **dict.fromkeys(("absolute", "sphere", "groups", "loops"), _SWITCH),
    "index": _COUNT,
}
FILES = {"path": _TEXT, "complement": _SWITCH, "weights": _TEXT, **READING}
GENERATED = {"model": _TEXT, "seeds": _SEEDS, "set": _TEXT}
#: The options of `tb run` that a configuration may have. The checks of their rows follow when it is planned.
OPTIONS = {name: _kind_of(row) for name, row in rows(Options).items() if row.in_spec and name not in SETTINGS}
OWN = {"name": _TEXT, **OPTIONS, "without": _grid_of(_TEXT)}
EXTERNAL = {
    "name": _TEXT,
    "command": _list_of(_TEXT, "a list of strings"),
    "input": _TEXT,
    "pattern": _TEXT,
    "exact": _SWITCH,
}


def check(table: Mapping[str, Any], kinds: Mapping[str, Kind]) -> None:
    for key, value in table.items():
        if key not in kinds:
            raise unknown("key", key, kinds)
        if not kinds[key].holds(value):
            raise UsageError(f"{key} must be {kinds[key].description}, not {value!r}")

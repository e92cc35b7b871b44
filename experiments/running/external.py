"""Running another program on a graph, and reading its answer."""

import math
import re
import subprocess
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from targeted_branching import Graph, UsageError
from targeted_branching.errors import unknown
from targeted_branching.formats import write_graph
from targeted_branching.graph import csr, from_rows
from targeted_branching.stored import records
from targeted_branching.stored.records import Record

from ..graphs.arcs import arcs
from .processes import ending, last_words

INPUTS = {
    "pace": "graph.gr",
    "dimacs": "graph.dimacs",
    "clique": "graph.clq",
    "metis": "graph.metis",
    "arcs": "graph",
}
RUN_FIELDS = ("graph", "graph_folder", "results_folder", "time_limit", "seed")
_GROUPS = ("size", "cover", "bound", "seconds", "nodes", "branches")


def fill(template: str, value_of: Callable[[str], str]) -> str:
    """Replace each {field}. Other braces, and a shell's ${variable}, stay."""
    return re.sub(r"(?<!\$)\{([A-Za-z_][\w-]*)\}", lambda match: value_of(match[1]), template)


@dataclass(frozen=True)
class Command:
    arguments: tuple[str, ...]  #: only RUN_FIELDS are still to be filled in
    input: str = "pace"
    pattern: str | None = None  #: None for the PACE 2019 protocol
    exact: bool = True  #: False for a heuristic, which proves nothing, and keeps the time limit itself

    def __post_init__(self) -> None:
        if self.input not in INPUTS:
            raise unknown("input", self.input, INPUTS)
        if self.pattern is not None:
            try:
                groups = re.compile(self.pattern).groupindex
            except re.error as error:
                raise UsageError(f"pattern is not a regular expression: {error}") from None
            for group in groups:
                if group not in _GROUPS:
                    raise unknown("group in pattern", group, _GROUPS)
            if "size" not in groups and "cover" not in groups:
                raise UsageError("pattern needs a group (?P<size>...) or (?P<cover>...)")

    def run(self, graph: Graph, time_limit: float | None, seed: int, folder: Path, scratch: Path) -> Record:
        """At the time limit this returns, and leaves the program to be killed with the rest of the run."""
        file, results = scratch / "input" / INPUTS[self.input], scratch / "results"
        file.parent.mkdir()
        results.mkdir()
        _write(graph, file, self.input)
        limit = "inf" if time_limit is None else f"{time_limit:.10g}"
        fields = dict(zip(RUN_FIELDS, map(str, (file, file.parent, results, limit, seed)), strict=True))
        arguments = [fill(text, lambda key: fields.get(key, f"{{{key}}}")) for text in self.arguments]
        output, errors = scratch / "stdout", scratch / "stderr"
        with file.open("rb") as stdin, output.open("wb") as stdout, errors.open("wb") as stderr:
            start = time.perf_counter()
            process = subprocess.Popen(arguments, stdin=stdin, stdout=stdout, stderr=stderr, cwd=folder)
        waiter = threading.Thread(target=process.wait, daemon=True)  # wait(timeout) polls, and is late
        waiter.start()
        waiter.join(time_limit if self.exact else None)
        seconds = time.perf_counter() - start
        if waiter.is_alive():
            return {"status": records.TIMEOUT}

        written = [output, *sorted(path for path in results.rglob("*") if path.is_file())]
        text = "\n".join(path.read_text(errors="replace") for path in written)
        answer = _read_cover(text, graph) if self.pattern is None else _read_match(self.pattern, text, graph)
        if answer is None:
            said = last_words(errors) or last_words(output)
            message = f"{ending(process.returncode)} and no result" + (f": {said}" if said else "")
            answer = {"status": records.CRASH, "message": message}
        elif process.returncode and answer["status"] == records.OPTIMAL:
            # A program that failed has proven nothing, whatever it printed first.
            answer |= {"status": records.FEASIBLE, "bound": None, "message": ending(process.returncode)}
        elif not self.exact and answer["status"] == records.OPTIMAL:
            answer |= {"status": records.FEASIBLE, "bound": None}
        return {"seconds": seconds} | answer


def _write(graph: Graph, file: Path, kind: str) -> None:
    if kind == "arcs":
        with file.open("w") as text:
            text.write(f"p {graph.n} {graph.m}\n")
            text.writelines(map("{} {}\n".format, *(ends.tolist() for ends in arcs(graph))))
    else:
        numbered = from_rows(*csr(graph).rows)
        write_graph(numbered.complement() if kind == "clique" else numbered, file)


def _read_cover(text: str, graph: Graph) -> Record | None:
    header = re.search(r"^s vc \d+ (\d+)\s*$", text, re.MULTILINE)
    if header is None:
        return None
    cover = {int(v) for v in re.findall(r"^[ \t]*(-?\d{1,30})[ \t]*$", text[header.end() :], re.MULTILINE)}
    if len(cover) != int(header[1]):
        return _invalid(f"it announced a cover of {header[1]} vertices and listed {len(cover)}")
    if outside := [v for v in cover if not 1 <= v <= graph.n]:
        return _invalid(f"its cover holds {min(outside)}, which is not a vertex")
    free = np.ones(graph.n, dtype=bool)
    free[[v - 1 for v in cover]] = False
    tails, heads = arcs(graph)
    if len(missed := np.flatnonzero(free[tails] & free[heads])):
        return _invalid(f"its cover misses the edge {tails[missed[0]] + 1} {heads[missed[0]] + 1}")
    size = graph.n - len(cover)
    return {"status": records.OPTIMAL, "size": size, "bound": size}


def _read_match(pattern: str, text: str, graph: Graph) -> Record | None:
    matches = list(re.finditer(pattern, text, re.MULTILINE))
    if not matches:
        return None
    found: Record = {}
    for group, word in matches[-1].groupdict().items():
        if word is not None:
            try:
                number = float(word)
            except ValueError:
                number = math.nan
            if not 0 <= number < math.inf or (group != "seconds" and not number.is_integer()):
                return {"status": records.CRASH, "message": f"it gave {word[:40]!r} for {group}"}
            found[group] = number if group == "seconds" else int(number)
    if "cover" in found:
        found["size"] = graph.n - found.pop("cover")
    if "size" not in found:
        return None
    if not 0 <= found["size"] <= graph.n:
        return _invalid(f"it claims an independent set of {found['size']} among {graph.n} vertices")
    status = records.OPTIMAL if found.get("bound", found["size"]) == found["size"] else records.FEASIBLE
    return {"status": status, "bound": found["size"]} | found


def _invalid(message: str) -> Record:
    return {"status": records.INVALID, "message": message}

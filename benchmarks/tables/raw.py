"""The results of the sweeps that the manual reports."""

from pathlib import Path

import pandas as pd

from targeted_branching import plots  # type: ignore[attr-defined]

ROOT = Path(__file__).parents[2]
RESULTS = ROOT / "benchmarks" / "results"
SETS = {
    "pace": "PACE",
    "dimacs": "DIMACS",
    "sparse": "real networks",
    "clusters": "`clusters`",
    "planar": "planar",
}


def read(name: str) -> pd.DataFrame:
    runs: pd.DataFrame = plots.read_results(RESULTS / f"{name}.jsonl.xz")
    return runs

"""The tables and figures that repeat the experiment of the targeted-branching paper."""

import statistics
import tomllib
from fnmatch import fnmatch

import pandas as pd

from targeted_branching import plots  # type: ignore[attr-defined]

from .raw import RESULTS, ROOT, SETS, read

BASELINE, AGAIN = "max-degree", "max-degree-again"
SIGNS = {"exact": "", "at most": "<", "at least": ">", "neither": "~"}
#: A strategy is close to the best on a graph if it takes at most so many times as long.
CLOSE = 1.25


def held_out(runs: pd.DataFrame) -> pd.DataFrame:
    """Without the graphs that `learned`, and so `auto`, was fitted on."""
    spec = tomllib.loads((ROOT / "experiments" / "specs" / "learned.toml").read_text(encoding="utf-8"))
    fitted = [pattern for entry in spec["instances"] for pattern in entry.get("only", [])]
    return runs[[not any(fnmatch(name, pattern) for pattern in fitted) for name in runs["instance"]]]


def gains(runs: pd.DataFrame, metric: str) -> pd.DataFrame:
    columns = {}
    for name, title in SETS.items():
        own = runs[runs["set"] == name]
        found = plots.speedups(own, BASELINE, metric=metric).drop(BASELINE)
        columns[f"{title}, {own['instance'].nunique()}"] = {
            f"`{row.Index}`": f"{SIGNS[row.bound]}{row.geometric_mean:.2f}"
            + (f" ({row.low:.2f}–{row.high:.2f})" if metric == "seconds" and row.compared > 3 else "")
            for row in found.itertuples()
        }
    return pd.DataFrame(columns)


def beside_published(runs: pd.DataFrame) -> pd.DataFrame:
    """Total speed-ups on the graphs that both have run."""
    published = pd.read_csv(RESULTS / "published.csv", index_col="instance")
    group = published.pop("set").map(SETS).mask(lambda title: title == SETS["sparse"], published.index)
    columns = {}
    for title, theirs in published.groupby(group, sort=False):
        own = runs[runs["instance"].isin(theirs.index)]
        totals, found = theirs.loc[own["instance"].unique()].sum(), plots.speedups(own, BASELINE)
        column = {
            f"`{name}`": f"{SIGNS[found['bound'][name]]}{found['speedup'][name]:.2f}"
            f" ({totals[BASELINE] / totals[name]:.2f})"
            for name in totals.index.drop(BASELINE)
        }
        if len(theirs) > 1:
            column["graphs"] = f"{own['instance'].nunique()} of {len(theirs)}"
            column["share of the paper's time"] = f"{totals[BASELINE] / theirs[BASELINE].sum():.1%}"
        columns[title] = column
    return pd.DataFrame(columns).fillna("")


def close_to_best(runs: pd.DataFrame) -> pd.DataFrame:
    solved = runs[(runs["status"] == "optimal") & (runs["config"] != AGAIN)]
    seconds = solved.pivot(index="instance", columns="config", values="seconds")
    counts = seconds.le(CLOSE * seconds.min(axis=1), axis=0).sum().sort_values(ascending=False, kind="stable")
    return pd.DataFrame(
        {f"`{name}`": {f"graphs, of {len(seconds)}": n} for name, n in counts.head(5).items()}
    )


def against_cpp(runs: pd.DataFrame) -> pd.DataFrame:
    columns = {}
    for name, own in runs.groupby("set", sort=False):
        branches = own.pivot(index="instance", columns="config", values="branches")
        trees = branches["tb-paper-packing"] / branches["cpp-packing"]
        speed = plots.speedups(own, "cpp-packing")["geometric_mean"]
        columns[f"{SETS[str(name)]}, {len(trees)}"] = {
            "our branches ÷ theirs, as a geometric mean": f"{statistics.geometric_mean(trees):.2f}",
            "the same, as a median": f"{trees.median():.2f}",
            "their time ÷ ours with `--preset paper`": f"{speed['tb-paper-packing']:.1f}",
            "their time ÷ ours with `--preset fast`": f"{speed['tb-fast-packing']:.1f}",
        }
    return pd.DataFrame(columns)


def paper_runs() -> pd.DataFrame:
    return plots.paper_filter(read("paper"))


def tables() -> dict[str, pd.DataFrame]:
    runs = paper_runs()
    return {
        "seconds": gains(held_out(runs), "seconds"),
        "branches": gains(held_out(runs), "branches").drop(f"`{AGAIN}`"),
        "published": beside_published(runs),
        "close": close_to_best(held_out(runs)),
        "cpp": against_cpp(read("cpp")),
    }


def draw_profiles() -> None:
    runs = held_out(paper_runs())
    for metric in ("seconds", "branches"):
        figure = plots.plot_profile(runs[runs["config"] != AGAIN], metric=metric)
        figure.savefig(ROOT / "docs" / "figures" / f"profile-{metric}.png", dpi=130)

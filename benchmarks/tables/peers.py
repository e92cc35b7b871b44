"""The tables that compare tb with other solvers, and with itself on two threads."""

import math
import statistics

import pandas as pd

from .raw import SETS, read

#: A short limit, beside that of the sweep.
SOON = 3
#: The table of clique solvers shows a graph if tb or CliSAT needs at least so many seconds.
HARD = 2


def proof_seconds(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each set and instance, and a column for each configuration. Without a proof, infinity."""
    seconds = runs["seconds"].where(runs["status"] == "optimal", math.inf)
    return runs.assign(seconds=seconds).pivot(index=["set", "instance"], columns="config", values="seconds")


def proven(runs: pd.DataFrame) -> pd.DataFrame:
    seconds, limit = proof_seconds(runs), runs["time_limit"].max()
    ours, theirs = seconds["tb-process"], seconds["wegotyoucovered"]
    holds = pd.DataFrame(
        {
            f"tb proves it in {SOON} s": ours <= SOON,
            f"WeGotYouCovered proves it in {SOON} s": theirs <= SOON,
            f"tb proves it in {limit:.0f} s": ours <= limit,
            f"WeGotYouCovered proves it in {limit:.0f} s": theirs <= limit,
            "tb is done sooner": ours < theirs,
            "WeGotYouCovered is done sooner": theirs < ours,
        }
    )
    parts = {SETS[name]: holds.loc[name] for name in runs["set"].unique()} | {"all": holds}
    return pd.DataFrame({f"{title}, of {len(part)}": part.sum() for title, part in parts.items()})


def unsolved(runs: pd.DataFrame) -> pd.DataFrame:
    left = runs[(runs["config"] == "tb") & (runs["status"] != "optimal")].set_index("instance")
    values = left[["size", "bound"]].map("{:,.0f}".format)
    return values.rename(columns={"size": "set found"}).T


def cliques(runs: pd.DataFrame) -> pd.DataFrame:
    found = proof_seconds(runs).loc["dimacs"]
    clisat = found[["clisat-1", "clisat-2"]].min(axis=1)
    seconds = pd.DataFrame({"tb": found["tb-process"], "CliSAT": clisat, "MoMC": found["momc"]})
    hard = seconds[seconds[["tb", "CliSAT"]].max(axis=1) >= HARD]
    table = hard.map("{:.1f} s".format).replace("inf s", "unsolved").astype(object)
    table.loc[f"graphs proven, of {len(seconds)}"] = (seconds < math.inf).sum()
    table.loc["graphs on which it is the fastest"] = seconds.eq(seconds.min(axis=1), axis=0).sum()
    return table.rename_axis(None)


def large(runs: pd.DataFrame) -> pd.DataFrame:
    sizes = runs.pivot(index="set", columns="config", values="size")
    table = sizes[["tb", "fastvc", "chils"]].set_axis(["tb", "FastVC", "CHILS"], axis=1).map("{:,.0f}".format)
    table["tb's lead"] = (sizes["tb"] - sizes[["fastvc", "chils"]].max(axis=1)).map("{:+.0f}".format)
    gaps = runs[runs["config"] == "tb"].set_index("set")["gap"]
    table["tb's gap to its bound"] = gaps.map("{:.1%}".format)
    return table.rename(index="`{}`".format).rename_axis("model")


def threads(runs: pd.DataFrame) -> pd.DataFrame:
    titles = {"paper": "`--strategy packing --preset paper`", "auto": "the default solver, on dense graphs"}
    rows = {}
    for name, title in titles.items():
        one, two = (runs[runs["config"] == f"{name}-{count}"].set_index("instance") for count in (1, 2))
        speed, branches = one["seconds"] / two["seconds"], two["branches"] / one["branches"]
        rows[title] = {
            "speed-up": f"{statistics.geometric_mean(speed):.1f}",
            "branches with two ÷ with one": f"{statistics.geometric_mean(branches):.2f}",
        }
    return pd.DataFrame(rows).T.rename_axis("search")


def tables() -> dict[str, pd.DataFrame]:
    exact = read("exact")
    return {
        "proven": proven(exact),
        "unsolved": unsolved(exact),
        "cliques": cliques(read("clique")),
        "large": large(read("large")),
        "threads": threads(read("threads")),
    }

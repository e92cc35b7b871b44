"""The accounts of several strategies as text, with a column for each."""

from typing import Any

Facts = dict[str, Any]


def as_table(facts: dict[str, Facts]) -> str:
    def names(key: str) -> list[str]:
        return list(dict.fromkeys(name for own in facts.values() for name in own[key]))

    rules, endings = names("removed"), sorted(names("leaves"))
    columns = [{"": name} | _column(own, rules, endings) for name, own in facts.items()]
    left = max(map(len, columns[0]))
    width = 2 + max(len(cell) for column in columns for cell in column.values())
    lines = [
        label.ljust(left) + "".join(column[label].rjust(width) for column in columns) for label in columns[0]
    ]
    return "\n".join(line.rstrip() for line in lines)


def _column(own: Facts, rules: list[str], endings: list[str]) -> dict[str, str]:
    """The cell for each row's label."""
    removed, leaves, regrets = own["removed"], own["leaves"], own["regret_by_subtree"]
    return {
        "branches": f"{own['branches']:,}",
        "  before the best set": _share(own["branches_to_best"], own["branches"]),
        "nodes that branch": f"{own['choices']:,}",
        "  with an opinion": _share(own["opinions"], own["choices"]),
        "nodes that split": f"{own['splits']:,}",
        "vertices removed after a branch": "",
        **{f"  by {rule}": f"{removed.get(rule, 0):.2f}" for rule in rules},
        "leaves": "",
        **{f"  {ending}": _share(leaves.get(ending, 0), sum(leaves.values())) for ending in endings},
        "  mean live vertices": _if_known(own["live_at_leaves"], ".1f"),
        "regret": _if_known(own["regret"], ".2f"),
        **{f"  subtrees of {size} nodes": _if_known(regret, ".2f") for size, regret in regrets.items()},
        "  sampled nodes": f"{own['sampled']:,}",
    }


def _share(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else "-"


def _if_known(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)

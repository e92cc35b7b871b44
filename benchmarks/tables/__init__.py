"""The tables of docs/results, made from the raw results."""

import re
from pathlib import Path

import pandas as pd

from . import paper, peers
from .raw import ROOT


def markdown(table: pd.DataFrame) -> str:
    head = [table.index.name or "", *table.columns]
    rows = [head, ["---", *["--:"] * len(table.columns)], *table.itertuples()]
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in rows)


def pages() -> dict[Path, str]:
    """Each page, with the table after each mark such as `<!-- table: seconds -->` written anew."""
    tables = paper.tables() | peers.tables()
    return {
        page: re.sub(
            r"(<!-- table: (\w+) -->\n\n)(\|.*\n)+",
            lambda found: found[1] + markdown(tables[found[2]]),
            page.read_text(encoding="utf-8"),
        )
        for page in (ROOT / "docs" / "results").glob("*.md")
    }

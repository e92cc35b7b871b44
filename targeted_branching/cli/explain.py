"""`tb explain`"""

import contextlib
import csv
import importlib
import io
import json
from typing import Any

import click

from ..errors import UsageError
from ..explaining.account import Account
from ..explaining.table import as_table
from ..formats import Reading, read_file
from ..formats.spreadsheets import as_text
from ..question.checks import split_names
from ..question.options import Options
from ..question.plan import plan
from .console import note
from .shared import flags, given, output, reading_options, refuse_to_overwrite, settings


@click.command("explain")
@click.argument("graphs", nargs=-1, required=True, metavar="GRAPH...")
@click.option(
    "--strategies", default="max-degree", metavar="A,B", help="The strategies. Default: max-degree."
)
@flags(
    Options, "preset", "reductions", "bounds", "parameters", "complement", "seed", "time_limit", "node_limit"
)
@click.option(
    "--nodes",
    type=click.IntRange(0),
    default=200,
    metavar="N",
    help="About how many nodes of each search are sampled for the regret. Default: 200.",
)
@reading_options
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("-o", "--output", "figure", metavar="FIGURE", help="Draw it too, as a .png, .pdf or .svg file.")
@click.option(
    "--samples", metavar="FILE.csv", help="Write the features and the subtree of each vertex tried."
)
def command(
    graphs: tuple[str, ...],
    strategies: str,
    nodes: int,
    reading: Reading,
    as_json: bool,
    figure: str | None,
    samples: str | None,
    **options: Any,
) -> None:
    """Say why one strategy needs fewer branches than another, and how far each is from the best choices.

    \b
    Examples:
      tb explain graph.gr --strategies max-degree,packing,learned --preset paper
      tb explain a.gr b.gr --strategies mine.py:Fragile --samples samples.csv -o why.pdf
    """
    refuse_to_overwrite(list(graphs), [figure, samples])
    options = given(options | {"parameters": settings(options["parameters"])})
    accounts = {
        name: Account(plan(Options(strategy=name, **options)), nodes) for name in split_names(strategies)
    }
    if not accounts:
        raise UsageError("--strategies names no strategy")
    read = {path: read_file(path, reading) for path in graphs}

    def explained() -> dict[str, Any]:
        for name, account in accounts.items():
            for path, graph in read.items():
                account.add(path, graph)
            for path, facts in account.to_dict()["graphs"].items():
                if facts["status"] != "optimal":
                    note(
                        f"{name} did not finish {path}, so its counts there are those of a part of the search"
                    )
        return {name: account.to_dict() for name, account in accounts.items()}

    with contextlib.ExitStack() as files:
        file = output(files, samples)
        if figure is None:
            facts = explained()
        else:
            facts = importlib.import_module("...plots.commands.plot", __name__).draw_explanation(
                explained, figure
            )
        if file:
            file.write(_as_csv(accounts).encode())
    click.echo(json.dumps(facts) if as_json else as_table(facts))


def _as_csv(accounts: dict[str, Account]) -> str:
    rows = [
        {"strategy": name, "graph": path} | row
        for name, account in accounts.items()
        for path, samples in account.samples.items()
        for sample in samples
        for row in sample.rows
    ]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows(rows[:1])
    writer.writerows(
        [as_text(cell) if isinstance(cell, str) else cell for cell in row.values()] for row in rows
    )
    return text.getvalue()

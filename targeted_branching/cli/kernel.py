"""`tb kernel`"""

import functools
import json

import click

from ..answer.problem import Problem
from ..answer.problems import PROBLEMS
from ..engine.kernel import reduce_graph
from ..errors import UsageError
from ..formats import Reading, graph_writer, read_file
from ..graph import Graph, as_number, csr, weighted
from ..question.names import PresetName
from ..question.options import Options
from ..question.plan import plan
from ..solvers.context import Context
from ..stored import lifting_file
from ..system.clock import Clock
from ..system.files import replacing
from .console import be_quiet
from .shared import complement_option, quiet_option, reading_options, refuse_to_overwrite

SUFFIX = ".lift"

problem_option = functools.partial(
    click.option, "--problem", type=click.Choice(["independent-set", "vertex-cover"])
)


@click.command("kernel")
@click.argument("graph")
@click.option(
    "-o", "--output", required=True, metavar="KERNEL", help="Its ending gives the format, such as .gr."
)
@click.option("--preset", metavar="NAME", help="Whose rules to apply. Default: fast.")
@click.option("--reductions", metavar="A,B", help="The rules to apply, in place of the preset's.")
@problem_option(help="Only loops make a difference: a cover must hold their vertices. Default: the first.")
@complement_option
@reading_options
@click.option("--json", "as_json", is_flag=True, help="Print n, m and offset as one JSON object.")
@quiet_option
def command(
    graph: str,
    output: str,
    preset: PresetName | None,
    reductions: str | None,
    problem: str | None,
    complement: bool,
    reading: Reading,
    as_json: bool,
    quiet: bool,
) -> None:
    """Reduce GRAPH for another solver. Writes KERNEL, and KERNEL.lift for `tb lift`.

    \b
    Examples:
      tb kernel graph.gr -o kernel.gr
      other-solver < kernel.gr > kernel.vc
      tb lift kernel.gr kernel.vc -o cover.txt
    """
    if quiet:
        be_quiet()
    planned = plan(Options(solver="branch-and-reduce", preset=preset, reductions=reductions))
    if reading.weight is not None:
        planned.check_for_weights()
    refuse_to_overwrite([graph, *reading.files], [output, output + SUFFIX])
    with replacing(output + SUFFIX) as lifting, graph_writer(output) as write:
        read = read_file(graph, reading)
        stated = PROBLEMS[problem or "independent-set"](read.complement() if complement else read)
        if not stated.scale.is_exact or len(stated.scale.units) > 1:
            raise UsageError(f"{graph}: the weights have too many digits for an exact kernel: round them")
        bindings = Context(planned, Clock(None)).bind(stated.part, planned.rules)
        kernel = reduce_graph(stated.part, planned.rules, bindings.run)
        lifting_file.write(lifting, kernel, stated.graph, stated.free, stated.is_minimum)
        write(_in_users_weights(lifting_file.numbered_from_one(kernel.graph), stated))
    n, m = kernel.graph.n, kernel.graph.m
    offset = as_number(stated.scale.value(kernel.offset), csr(read).denominator)
    if as_json:
        click.echo(json.dumps({"n": n, "m": m, "offset": offset}))
    else:
        click.echo(f"kernel of {n:,} vertices and {m:,} edges; lifting adds {offset:,} to an independent set")


def _in_users_weights(kernel: Graph, problem: Problem) -> Graph:
    if csr(problem.graph).weights is None:
        return kernel
    weights = csr(kernel).weights_or_ones().astype(object) * problem.scale.value(1)
    return weighted(kernel, weights, csr(problem.graph).denominator)

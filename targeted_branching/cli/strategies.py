"""`tb strategies`"""

import inspect

import click

from ..errors import StrategyError
from ..hook.loading import links_of, load, registered
from ..hook.plug_in import PlugIn, counters_of, parameters_of
from ..question.parameters import OF_SOLVERS
from .console import note


@click.command("strategies")
@click.argument("names", nargs=-1)
def command(names: tuple[str, ...]) -> None:
    """List the branching strategies, or the plug-ins that are named, with their parameters.

    \b
    Examples:
      tb strategies
      tb strategies mine.py:Lowest
    """
    for name in [link for chain in names for link in links_of(chain)] or sorted(registered()):
        try:
            strategy = load(PlugIn, name)
        except StrategyError as error:
            if names:
                raise
            note(str(error))
            continue
        about = inspect.cleandoc(type(strategy).__doc__ or "").partition("\n")[0]
        click.echo(f"{name:18} {about}".rstrip())
        if needs := getattr(strategy, "needs", ()):
            click.echo(f"{'':19}needs: {', '.join(needs)}")
        for key, parameter in parameters_of(strategy).items():
            click.echo(f"{'':19}--set {f'{key}={getattr(strategy, key)}':16} {parameter.help}".rstrip())
        for key, about in counters_of(strategy).items():
            click.echo(f"{'':19}counts {key}: {about}")
    if not names:
        click.echo(
            f"{'with any strategy':18} Presets have other defaults. See question/parameters.py for more."
        )
        for key, parameter in OF_SOLVERS.items():
            click.echo(f"{'':19}--set {f'{key}={parameter.default}':16} {parameter.help}")

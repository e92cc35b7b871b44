"""Writes reference/options.md from the declarations of the commands. `make docs` runs it."""

import inspect
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import click

from targeted_branching import solve
from targeted_branching.cli import tb
from targeted_branching.formats import Reading
from targeted_branching.question.options import Options
from targeted_branching.question.parameters import OF_SOLVERS
from targeted_branching.system import options

HEAD = """\
# Option reference

This page lists every option of every command, as `tb COMMAND --help` does.
[Commands](../guide/commands.md) shows how to use them. `make docs` generates the page from the program's
declarations, so do not edit it.
"""

#: Options that go together are described once. Each group is what its two commands have in common.
GROUPS = {"reading a graph": ("tb verify", "tb convert"), "selecting runs": ("tb plot rules", "tb report")}

Row = tuple[str, str]


def commands(parent: click.Context) -> Iterator[click.Context]:
    group = parent.command
    if not isinstance(group, click.Group):
        yield parent
        return
    for name in group.list_commands(parent):
        if command := group.get_command(parent, name):
            yield from commands(click.Context(command, parent, name))


def rows(context: click.Context) -> list[Row]:
    options = [option for option in context.command.params if isinstance(option, click.Option)]
    return [row for option in options if (row := option.get_help_record(context))]


def sentence(text: str) -> str:
    """Help as Markdown. Click puts defaults and ranges in brackets behind it."""
    words, _, extra = re.sub(r"(^|  )\[(.*)\]$", r"\t\2", text).partition("\t")
    parts = [part.rstrip(".") for part in (words, extra) if part]
    plain = " ".join(
        f"`{part}`" if re.match(r"\S*x[<>]", part) else f"{part[0].upper()}{part[1:]}." for part in parts
    )
    return re.sub(r"(?<!\S)(--[a-z-]+|[*?])", r"`\1`", plain)


def table(listed: list[Row]) -> str:
    cells = [(f"`{names}`", sentence(text)) for names, text in listed]
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in cells]
    return "\n".join(["| option | meaning |", "|---|---|", *lines, ""])


def link(heading: str) -> str:
    return f"[{heading}](#{heading.replace(' ', '-')})"


def section(context: click.Context, groups: dict[str, list[Row]], first: dict[Row, str]) -> list[str]:
    """`first` has the command under which each option was described, and gains this command's."""
    path, left = context.command_path, rows(context)
    others = []
    for name, group in groups.items():
        if set(group) <= set(left):
            others.append(f"It takes the options for {link(name)}.")
            left = [row for row in left if row not in group]
    by_command = defaultdict(list)
    for row in left:
        by_command[first.setdefault(row, path)].append(row)
    own = by_command.pop(path, [])
    for command, repeated in by_command.items():
        flags = ", ".join(f"`{re.findall(r'--[a-z-]+', names)[0]}`" for names, _ in repeated)
        others.append(f"As in {link(command)}, it takes {flags}.")
    usage = " ".join([path, *context.command.collect_usage_pieces(context)])
    summary = " ".join((context.command.help or "").split("\n\n")[0].split())
    parts = [f"## {path}\n", f"    {usage}\n", f"{summary}\n"]
    if own:
        parts.append(table(own))
    if others:
        parts.append("\n".join(others) + "\n")
    return parts


def keywords() -> list[str]:
    declared = options.rows(Options) | options.rows(Reading)
    alike, lines = [], []
    for name in list(inspect.signature(solve).parameters)[1:]:
        row = declared[name]
        if row.flag == f"--{name.replace('_', '-')}":
            alike.append(f"`{name}`")
        else:
            lines.append(f"| `{name}` | {f'See `{row.flag}`.' if row.flag else row.help} |\n")
    return [
        "## Keywords in Python\n",
        "`solve` and `optimal_solutions` take these, and the three short functions take all but `problem`.\n"
        f"Most are named after their options: {', '.join(alike)}. The others follow.\n",
        "| keyword | meaning |\n|---|---|\n" + "".join(lines),
    ]


def parameters() -> list[str]:
    lines = [f"| `{name}` | `{each.default!r}` | {each.help} |\n" for name, each in OF_SOLVERS.items()]
    return [
        "## Parameters\n",
        "`--set`, a sweep's `parameters` and `parameters=` change these. The presets `fast` and `auto`\n"
        "have a start solution, and switch on the next five.\n",
        "| name | default | meaning |\n|---|---|---|\n" + "".join(lines),
        "The constants of `--solver auto` are parameters too, such as `portfolio.dense_from`.\n"
        "[parameters.py](../../targeted_branching/question/parameters.py) lists and explains them.\n",
    ]


def page() -> str:
    contexts = {context.command_path: context for context in commands(click.Context(tb, info_name="tb"))}
    groups = {
        name: [row for row in rows(contexts[one]) if row in rows(contexts[other])]
        for name, (one, other) in GROUPS.items()
    }
    parts, first = [HEAD], dict[Row, str]()
    for context in contexts.values():
        parts += section(context, groups, first)
    for name, group in groups.items():
        parts += [f"## {name.capitalize()}\n", table(group)]
    return "\n".join([*parts, *keywords(), *parameters()])


if __name__ == "__main__":
    (Path(__file__).parent / "reference" / "options.md").write_text(page(), encoding="utf-8")

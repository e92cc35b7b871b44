"""Tables as text, Markdown, LaTeX, HTML and CSV. Every cell is escaped, so that a name stays text."""

import html
import re
import textwrap
from collections.abc import Callable

import click
import pandas as pd

from targeted_branching.formats.spreadsheets import as_text

from ..comparing.conditions import CAUTION
from .tables import NOTHING, Best, Table

# Left alone, to keep the source readable: an underscore inside a word, < or > that can open no tag, and a
# colon that can begin neither an address nor an emoji.
_MARKDOWN = re.compile(r"[\\`*\[\]|~$&#@]|<(?![\d ])|(?<![^\W_])_|_(?![^\W_])|:(?=//|[\w+-]+:)|(?<=www)\.")
_TEXT_WIDTH = 100
_LATEX = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {character: "{" + character + "}" for character in "[]*"}  # these would be read as arguments of \\
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        "'": r"\textquotesingle{}",
        '"': r"\texttt{\char34}",
        NOTHING: "--",
    }
)


def document(markup: str, tables: list[Table], notes: list[str]) -> str:
    """The tables with their notes, which LaTeX repeats since each of its tables goes its own way."""
    if markup == "latex":
        small = "".join(f"{_latex(note)}\\par\n" for note in notes)
        below_each = f"\\par\\smallskip{{\\footnotesize\n{small}}}\\bigskip\n"
        return "\n".join(_as_latex(table) + below_each for table in tables)
    if markup == "html":
        return '<meta charset="utf-8">\n' + as_paragraphs(notes) + "".join(map(as_html, tables))
    paragraph, block = (_markdown, _as_markdown) if markup == "markdown" else (_filled, _as_text)
    above = [f"{paragraph(note)}\n" for note in notes if note.startswith(CAUTION)]
    below = [f"{paragraph(note)}\n" for note in notes if not note.startswith(CAUTION)]
    return "\n".join([*above, *map(block, tables), *below])


def as_paragraphs(notes: list[str]) -> str:
    kinds = ("caution" if note.startswith(CAUTION) else "note" for note in notes)
    return "".join(
        f'<p class="{kind}">{html.escape(note)}</p>\n' for kind, note in zip(kinds, notes, strict=True)
    )


def _filled(note: str) -> str:
    return textwrap.fill(note, _TEXT_WIDTH, break_on_hyphens=False)


def _as_text(table: Table) -> str:
    """For a terminal: nothing is escaped, and the best is bold by an escape sequence."""
    rows = _escaped(table, str, click.style("{}", bold=True))
    widths = [max(len(click.unstyle(cell)) for cell in column) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    lines = [table.title]
    for name, *cells in rows:
        padded = (
            " " * (w - len(click.unstyle(cell))) + cell for cell, w in zip(cells, widths[1:], strict=True)
        )
        lines.append("  ".join([name.ljust(widths[0]), *padded]))
    return "\n".join(lines) + "\n"


def _as_markdown(table: Table) -> str:
    rows = _escaped(table, _markdown, "**{}**")
    widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    lines = [[row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in rows]
    return f"### {_markdown(table.title)}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _as_latex(table: Table) -> str:
    """A `tabular` for the booktabs package, to be put in the paper's own float."""
    header, *body = [" & ".join(row) + r" \\" for row in _escaped(table, _latex, r"\textbf{{{}}}")]
    if table.footer:
        body.insert(-1, r"\midrule")
    begin = rf"\begin{{tabular}}{{l{'r' * (len(table.header) - 1)}}}"
    lines = [
        begin,
        r"\toprule",
        header,
        r"\midrule",
        *body,
        r"\bottomrule",
        r"\end{tabular}",
    ]
    return f"% {table.title}\n" + _shrunk_to_fit("\n".join(lines)) + "\n"


def _shrunk_to_fit(tabular: str) -> str:
    """Scales a table down if it is wider than the text.

    That takes `resizebox` from the package graphicx. A paper that does not load it gets a stand-in that
    leaves the table as it is, and the outer braces keep the stand-in from the rest of the paper.
    """
    stand_in = r"\providecommand{\resizebox}[3]{#3}% With graphicx, a wide table shrinks to the line."
    resize = r"\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"
    return "{" + stand_in + "\n" + resize + "{%\n" + tabular + "}}"


def as_html(table: Table) -> str:
    header, *body = _escaped(table, html.escape, "<b>{}</b>")
    head = "".join(f'<th scope="col">{cell}</th>' for cell in header)
    rows = [
        f'<tr><th scope="row">{name}</th><td>{"</td><td>".join(cells)}</td></tr>\n' for name, *cells in body
    ]
    foot = f"<tfoot>{rows.pop()}</tfoot>" if table.footer else ""
    return (
        f'<h3>{html.escape(table.title)}</h3>\n<div class="scrolls" tabindex="0">'
        f'<table class="{"numbers" if table.numeric else "words"}">\n'
        f"<thead><tr>{head}</tr></thead>\n<tbody>\n{''.join(rows)}</tbody>{foot}</table></div>\n"
    )


def as_csv(frame: pd.DataFrame) -> str:
    """A name that a spreadsheet would run as a formula gets the apostrophe that marks text."""
    frame = frame.map(lambda cell: as_text(cell) if isinstance(cell, str) else cell)
    return str(frame.to_csv(index=False, float_format="%.12g", lineterminator="\n"))


def _escaped(table: Table, escape: Callable[[str], str], bold: str) -> list[list[str]]:
    rows = [table.header, *table.rows, *([table.footer] if table.footer else [])]
    return [
        [bold.format(escape(cell)) if isinstance(cell, Best) else escape(cell) for cell in row]
        for row in rows
    ]


def _markdown(text: str) -> str:
    return _MARKDOWN.sub(r"\\\g<0>", text)


def _latex(text: str) -> str:
    return "{}".join(part.translate(_LATEX) for part in re.split(r"(?<=-)(?=-)|(?<=,)(?=,)", text))

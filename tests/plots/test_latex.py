import shutil
import subprocess

import pytest
from targeted_branching.plots.commands.table import command


@pytest.fixture
def typeset(tmp_path, invoke, saved, unavailable):
    """The log of pdflatex on an article that holds the table of these results."""
    if not shutil.which("pdflatex"):
        unavailable("needs pdflatex")

    def log(results, packages):
        invoke(command, saved(results), "-o", "table.tex")
        preamble = rf"\documentclass{{article}}\usepackage{{{packages}}}"
        (tmp_path / "paper.tex").write_text(preamble + r"\begin{document}\input{table}\end{document}")
        arguments = ["pdflatex", "-interaction=nonstopmode", "paper.tex"]
        done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout
        return done.stdout

    return log


def test_a_wide_table_shrinks_to_the_line_and_still_opens_without_graphicx(typeset, sweep_of):
    results = sweep_of("abcdefghi")
    assert "Overfull" not in typeset(results, "booktabs,graphicx")
    assert "Overfull" in typeset(results, "booktabs")


def test_awkward_names_are_typeset(typeset, sweep_of, awkward_names):
    results = sweep_of(awkward_names, instances=awkward_names)
    assert "Output written on paper.pdf" in typeset(results, "booktabs,graphicx")

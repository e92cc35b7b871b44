import html
import json
import re
import shutil
import subprocess

import pytest
from targeted_branching.plots.commands.report import command

from targeted_branching import UsageError

# The report allows no script, so a second page looks at it through a frame.
INSPECTOR = """<!doctype html><meta charset="utf-8"><pre id="seen"></pre><script>
function inspect(page) {
  const all = (selector) => [...page.querySelectorAll(selector)];
  document.getElementById("seen").textContent = JSON.stringify({
    title: page.title,
    sections: all("h2").map((heading) => heading.textContent),
    header: page.querySelector("header").textContent,
    cells: all("th, td").map((cell) => cell.textContent),
    widths: all("img").map((image) => image.naturalWidth),
    scripts: all("script").length,
    addresses: all("[src], [href]").map((tag) => tag.getAttribute("src") || tag.getAttribute("href"))
      .filter((address) => !address.startsWith("data:") && !page.getElementById(address.slice(1))),
    overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
  });
}
</script><iframe src="report.html" width="420" onload="inspect(this.contentDocument)"></iframe>"""


@pytest.fixture
def in_chromium(tmp_path, unavailable):
    """What a browser with no network makes of report.html."""
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if not browser:
        unavailable("needs Chromium")

    def inspect():
        page = tmp_path / "inspector.html"
        page.write_text(INSPECTOR)
        flags = [
            *("--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--dump-dom"),
            *(
                "--disable-background-networking",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--no-proxy-server",
            ),
            *("--allow-file-access-from-files", f"--user-data-dir={tmp_path / 'browser'}"),
        ]
        done = subprocess.run([browser, *flags, page.as_uri()], capture_output=True, check=True, timeout=300)
        return json.loads(html.unescape(re.search('<pre id="seen">(.*?)</pre>', done.stdout.decode())[1]))

    return inspect


def test_a_browser_shows_every_figure_and_name(sweep_of, awkward_names, saved, invoke, in_chromium):
    names = awkward_names[1:4]
    results = sweep_of(names, awkward_names, sets=[names[1]])
    results["machine"] = [{"host": "private-host", "cpu": names[2]}] * len(results)
    results.loc[1, ["status", "message"]] = "crash", "<b>killed</b>"
    invoke(command, saved(results), "-o", "report.html", "--title", "</title>$title")
    seen = in_chromium()
    assert f"machine {names[2]}." in seen["header"]
    assert "private-host" not in seen["header"]
    assert seen["title"] == "</title>$title"
    assert (
        " ".join(seen["sections"])
        == "Speed-ups Profiles Cactus Scatter Landscape Progress Rules Instances Failures"
    )
    assert {*awkward_names, "<b>killed</b>"} <= set(seen["cells"])
    assert len(seen["widths"]) == 2 + 2 + 2 + 1 + 1 + 1
    assert min(seen["widths"]) > 300
    assert (seen["scripts"], seen["addresses"], seen["overflows"]) == (0, [], False)


def test_a_bare_csv_gets_the_sections_it_allows_and_a_note_on_gaps(frame, invoke, tmp_path):
    rows = ("g", "a", "optimal", 1), ("g", "max-degree", "optimal", 3), ("h", "a", "timeout", 9)
    frame(*rows).to_csv(tmp_path / "r.csv")
    invoke(command, "r.csv", "-o", "report.html")
    page = (tmp_path / "report.html").read_text()
    assert " ".join(re.findall("<h2>(.*)</h2>", page)) == "Speed-ups Profiles Cactus Scatter Instances Notes"
    assert "Baseline: max-degree" in page
    assert "<td>3.00</td>" in page
    assert "1 result missing" in page


def test_the_results_are_never_overwritten(by_hand, saved, invoke):
    path = saved(by_hand)
    before = path.read_bytes()
    with pytest.raises(UsageError, match="would replace the results"):
        invoke(command, path, "-o", path.name)
    assert path.read_bytes() == before

"""The manual stays true: its links lead somewhere, its code runs, and its output is today's."""

import re
import runpy
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import optitaper

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), flags=re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), flags=re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_readme_shows_what_the_main_job_prints():
    command = [sys.executable, "-X", "utf8", "-m", "optitaper", "size", "studies/roof-beam.toml"]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=True).stdout
    shown = blocks("README.md", "text")[0]

    def numbers(text):
        return [float(word) for word in text.split() if re.fullmatch(r"\d+(\.\d+)?", word)]

    assert numbers(shown)
    # Stock plates leave no flat optimum to move in, so only a last digit can round the other way.
    assert numbers(printed)[: len(numbers(shown))] == pytest.approx(numbers(shown), rel=1e-4, abs=1.1e-3)


def test_the_python_example_runs():
    names = {}
    exec(blocks("docs/python.md", "python")[0], names)
    assert names["sizing"].saving == pytest.approx(1 - 0.5**0.5, abs=1e-4)


def test_the_api_reference_is_that_of_the_docstrings():
    script = runpy.run_path(str(ROOT / "docs/make_api.py"))
    shown = script["PAGE"].read_text(encoding="utf-8")
    assert shown == script["page"](), "run python docs/make_api.py"
    assert [name for name in optitaper.__all__ if f"### `{name}`" not in shown] == []


def test_the_version_is_the_same_everywhere():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    cited = re.search(r"^version: (.*)", (ROOT / "CITATION.cff").read_text(encoding="utf-8"), re.MULTILINE)[1]
    assert project["version"] == cited == optitaper.__version__

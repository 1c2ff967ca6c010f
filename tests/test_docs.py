"""The manual's example runs, and the files that it names are there."""

import re
import subprocess
import sys

import pytest

from .helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_readmes_program_runs_without_django():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    [program] = re.findall(r"```python\n(.*?)```", readme, re.S)
    without_django = "import sys; sys.modules['django'] = None\n"
    command = [sys.executable, "-X", "utf8", "-c", without_django + program]
    printed = subprocess.check_output(command, cwd=ROOT, encoding="utf-8")
    # 150 W × 10 h ÷ 0.9 is 1,667 Wh a day, for five days at a depth of 70%.
    assert printed.splitlines()[0] == "11,905 Wh = 1,667 × 5 ÷ 0.7"
    assert printed.splitlines()[0] in program


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_source_file_that_a_page_names_exists(page):
    text = page.read_text(encoding="utf-8")
    named = re.findall(r"[` ](\w+/[\w/]+\.(?:py|html)|(?:engine|tests)/[\w/]*/)[` ]", text)
    folders = [ROOT, ROOT / "peaksun", ROOT / "tests"]
    assert [path for path in named if not any((each / path).exists() for each in folders)] == []

"""A document that Quarto runs and turns into Word, Typst and LaTeX keeps all of each report."""

import os
import shutil
import subprocess
import sys

import pytest
from bs4 import BeautifulSoup

pytestmark = pytest.mark.quarto

LABEL = "$5 *a* _b_ #c @d <e> & f|g ^h^ $6 -- {{< x >}}"
# The first total is wrong. R gives 1.52 for the ratio, and p = 0.0218 by Fisher's test.
DOCUMENT = f"""\
---
title: A paper
echo: false
jupyter: python3
---

```{{python}}
%load_ext epimagic
import epimagic
epimagic.twobytwo(",Ill,Well,Total\\nExposed,200,138,383\\nUnexposed,14,22,36")
```

```{{python}}
%%twobytwo
,Ill,Well
"{LABEL}",90,10
Other,10,90
```

```{{python}}
people = epimagic.dataset({{
    "arm": ["Drug", "Placebo"] * 30,
    "months": [1 + n * 7 % 23 for n in range(60)],
    "died": [int(n % 3 > 0) for n in range(60)],
    "age": [40 + n * 11 % 31 for n in range(60)],
}})
people
```

```{{python}}
%describe people --by arm
```

```{{python}}
%regress people --outcome died --exposure arm --adjust-for age
```

```{{python}}
%survival people --exposure arm --outcome died --time months
```
"""
KEPT = [
    "Check the input.",
    "1.52 times",
    "0.022",
    "× 10",
    "60 rows",
    "odds ratio",
    "Log-rank",
]


def run(*command, folder):
    environment = os.environ | {"QUARTO_PYTHON": sys.executable}
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    if not (os.environ.get("CI") or all(map(shutil.which, ("quarto", "pdftotext")))):
        pytest.skip("quarto or pdftotext is not installed")
    made = tmp_path_factory.mktemp("quarto")
    (made / "paper.qmd").write_text(DOCUMENT, "utf-8")
    return made


def render(folder, to):
    run("quarto", "render", "paper.qmd", "--to", to, "--no-execute-daemon", folder=folder)


def assert_all_is_kept(text):
    text = " ".join(text.split())
    assert [part for part in (*KEPT, LABEL) if part not in text] == []
    assert text.count("1.52 times") == 1
    assert not [part for part in ("The working", ":::", "tabular") if part in text]


def test_word(folder):
    render(folder, "docx")
    markup = run("quarto", "pandoc", "paper.docx", "--to=html", "--wrap=none", folder=folder)
    page = BeautifulSoup(markup, "html.parser")
    assert_all_is_kept(page.text)
    rows = [[cell.text for cell in row.select("td")] for row in page.select("tr")]
    assert [LABEL, "90", "10", "100", "90.0%"] in rows
    assert len(page.select("img")) == 1


def test_typst(folder):
    render(folder, "typst")
    assert_all_is_kept(run("pdftotext", "paper.pdf", "-", folder=folder))


def test_latex_gets_our_own_fragment_once(folder):
    render(folder, "latex")
    source = (folder / "paper.tex").read_text("utf-8")
    assert source.count("1.52 times") == 1
    assert r"10\ensuremath{{}^{-" in source
    assert not [part for part in ("⁻", "█", "[}U+") if part in source]

"""The docs' examples run, and their links lead somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import regraft
from tests.support.corpus import PROJECT

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]
RUNNERS = {"python": [sys.executable, "-c"], "sh": ["bash", "-euo", "pipefail", "-c"]}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(blocks(page, language) for language in RUNNERS)],
    ids=lambda page: page.name,
)
def test_the_examples_run(page, tmp_path):
    for language, runner in RUNNERS.items():
        folder = tmp_path / language
        shutil.copytree(PROJECT / "examples", folder / "examples")
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        run = subprocess.run(
            [*runner, "\n".join(blocks(page, language))],
            cwd=folder,
            env=os.environ | {"PATH": path},
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert run.returncode == 0, run.stderr


def test_the_tutorial_shows_what_its_commands_print(tmp_path):
    """Lines may be wrapped, and `...` stands for the rest."""
    folder = shutil.copytree(PROJECT / "examples", tmp_path / "examples")
    shown = "".join(blocks(PROJECT / "docs" / "tutorial.md", "console")).replace("\\\n", "")
    runs = re.findall(r"^\$ regraft (.*)\n((?:[^$\n].*\n|\n)*)", shown, re.M)
    assert len(runs) == shown.count("$ regraft") > 0
    for arguments, output in runs:
        command = [sys.executable, "-m", "regraft.cli", *shlex.split(arguments)]
        printed = subprocess.check_output(command, cwd=folder, stderr=subprocess.STDOUT, text=True)
        words = output.split()
        if words[-1] == "...":
            assert printed.split()[: len(words) - 1] == words[:-1]
        else:
            assert printed.split() == words


def test_the_readme_quotes_todays_answer():
    quoted = " ".join(re.findall(r"^> (.*)$", PAGES[0].read_text("utf-8"), re.M))
    trees = (PROJECT / "examples" / f"method_{side}.tsv" for side in "ab")
    assert quoted and regraft.compare(*trees).summary.startswith(quoted)


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []

"""The manual's commands and snippets run.

A page's `sh` and `python` blocks run in order in one folder. A Python block that starts with
`# name.py` is saved under that name instead. `console` blocks hold what takes too long or needs a
cluster; their Hydra commands must still compose.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.wards import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, *languages):
    found = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    return [(language, code) for language, code in found if language in languages]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "sh", "python")], ids=lambda page: page.name
)
def test_snippets(page, tmp_path):
    environment = {
        **os.environ,
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    for language, code in blocks(page, "sh", "python"):
        if named := re.match(r"# (\w+\.py)\n", code):
            (tmp_path / named[1]).write_text(code)
        else:
            command = ["sh", "-ec"] if language == "sh" else [sys.executable, "-c"]
            done = subprocess.run(
                [*command, code], cwd=tmp_path, env=environment, capture_output=True, text=True
            )
            assert done.returncode == 0, f"{code}\n{done.stdout}\n{done.stderr}"


def test_long_commands_compose(cli):
    script = "\n".join(code for page in PAGES for _, code in blocks(page, "console"))
    lines = script.replace("\\\n", "").splitlines()  # A shell joins a continued line.
    commands = [
        shlex.split(line, comments=True)[1:]
        for line in lines
        if re.match("inrc2-hh (evaluate|ablate|train|tune|fit)", line)
    ]
    assert commands
    for words in commands:
        if "--multirun" in words:
            words = [word.split(",")[0] for word in words if word != "--multirun"]
        assert cli(words, "--cfg job").status == 0, words


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []

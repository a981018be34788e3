"""The manual's own commands, so that the tests run what the reader is told to."""

import re
import subprocess

from tests.support.paths import ROOT
from tests.support.runs import run

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def manual(heading, page="install.md", language="bash"):
    """The code blocks under one second-level heading of a page."""
    text = (ROOT / "docs" / page).read_text()
    part = text.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return [code for kind, code in BLOCK.findall(part) if kind == language]


def runnable(page):
    """The blocks that need neither a checkout nor another LAMMPS."""
    return [found for found in BLOCK.findall(page.read_text()) if found[0] in ("sh", "lammps")]


def run_page(folder, page, shell="bash -euo pipefail"):
    """Runs those blocks in order, and returns what each printed."""
    outputs = []
    for language, text in runnable(page):
        if language == "lammps":
            outputs.append(run(folder, text).output)
        else:
            command = [*shell.split(), "-c", text]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
            outputs.append(done.stdout + done.stderr)
            assert done.returncode == 0, text + outputs[-1]
    return outputs

"""The manual's examples run."""

import re
from importlib.metadata import metadata
from pathlib import Path

import matplotlib
import pytest
from known import ROOT


def test_the_examples_run_in_order(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    matplotlib.use("svg")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "python.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec("\n".join(examples), {})
    assert "Frame error rate" in (tmp_path / "fer.svg").read_text()


def test_the_example_of_the_packages_description_runs() -> None:
    (example,) = re.findall(r"```python\n(.*?)```", metadata("wifi-ldpc")["Description"], re.DOTALL)
    exec(example, {})

"""The examples in the README and the manual run, and their links lead somewhere."""

import os
import re
from pathlib import Path

import pytest

import rash_explorer as rx
from rash_explorer.networks.datasets import DATASETS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def with_examples():
    for page in filter(examples, PAGES):
        real = any(f'"{name}"' in block for name in DATASETS for block in examples(page))
        yield pytest.param(page, id=page.name, marks=[pytest.mark.data] * real)


@pytest.mark.parametrize("page", list(with_examples()))
def test_examples_run(page, tmp_path, monkeypatch):
    if data := os.environ.get("RASH_EXPLORER_DATA"):
        monkeypatch.setenv("RASH_EXPLORER_DATA", str(Path(data).resolve()))
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for number, block in enumerate(examples(page), start=1):
        exec(compile(block, f"{page.name}, example {number}", "exec"), names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text("utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_every_public_name_exists_and_is_documented():
    reference = (ROOT / "docs" / "api.md").read_text("utf-8")
    for name in rx.__all__:
        assert getattr(rx, name).__doc__
        assert re.search(rf"`{name}\b", reference), name

"""What users saved with any release opens whole."""

import json
import shutil
from pathlib import Path

import pytest

from . import saved

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/contents.json"))
FILES = [
    pytest.param(release / name, content, id=f"{release.name}/{name}")
    for release in RELEASES
    for name, content in json.loads((release / "contents.json").read_text("utf-8")).items()
]


@pytest.mark.filterwarnings("ignore:Strengths go up to")
@pytest.mark.parametrize(("path", "content"), FILES)
def test_a_saved_file_holds_what_it_did(path, content):
    assert saved.content(path) == content


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_cached_cells_are_found_and_not_computed_again(release, tmp_path):
    folder = shutil.copytree(release / "cells", tmp_path / "cells")
    before = {path.name: path.read_bytes() for path in folder.iterdir()}
    table = saved.cached_table(folder)
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == before
    columns = (release / "cells.csv").read_text("utf-8").partition("\n")[0].split(",")
    assert table[columns].to_csv(index=False, lineterminator="\n") == (
        release / "cells.csv"
    ).read_text("utf-8")

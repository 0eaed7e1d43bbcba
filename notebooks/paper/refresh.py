"""For maintainers: execute the notebooks beside this file in full, and rewrite the ledger.

Run it in a checkout. With ``--retime``, on an idle machine, it first measures the runtime table's
times again. Everything else comes from the cache, or is computed if it is not there.
"""

import argparse
import base64
import io
import os
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

from rash_explorer import experiments as ex
from rash_explorer.experiments.report import ledger_text

HERE = Path(__file__).resolve().parent
LEDGER = HERE.parents[1] / "docs" / "reproduction.md"
MARK = "<!-- notebooks/paper/refresh.py writes everything below. -->"


def execute(path: Path) -> None:
    """Run a notebook in place, keeping only what reads well on a static page."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, record_timing=False, store_widget_state=False).execute()
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if output.get("name") == "stderr" or any("widget" in kind for kind in data):
                raise SystemExit(f"{path.name} shows a warning or a widget:\n{cell.source}")
            if "image/png" in data:
                data["image/png"] = with_fewer_colours(data["image/png"])
    notebook.metadata["language_info"] = {"name": "python"}
    nbformat.write(notebook, path)


def with_fewer_colours(png: str) -> str:
    """Return a base-64 PNG at about a third of its size."""
    image, smaller = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB"), io.BytesIO()
    image.quantize(256, dither=Image.Dither.NONE).save(smaller, "PNG", optimize=True)
    return base64.b64encode(smaller.getvalue()).decode()


def main() -> None:
    """Compute, then write the ledger and the notebooks."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--retime", action="store_true", help="measure the times again")
    setting = ex.Setting("full", retime=parser.parse_args().retime)
    # This also fills the cache, so that the notebooks draw no progress bar.
    claims = ex.ledger(setting)
    table = ex.runtimes(setting).query("k == 20 and method in ('random', 'reactive', 'greedy')")
    sections = [LEDGER.read_text(encoding="utf-8").partition(MARK)[0] + MARK]
    for hostile, rows in table.groupby("hostile", sort=False):
        sections += [f"## Harm removed at k = 20, foes {hostile}", ex.show(ex.beside_paper(rows))]
    sections += ["## The verdicts", ledger_text(claims, setting, "../notebooks/paper")]
    LEDGER.write_text("\n\n".join(sections), encoding="utf-8")
    os.environ["RASH_EXPLORER_SETTING"] = "full"
    for path in sorted(HERE.glob("*.ipynb")):
        execute(path)
        print(f"Wrote {path.name}")


if __name__ == "__main__":
    main()

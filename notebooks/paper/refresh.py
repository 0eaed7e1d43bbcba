"""For maintainers: execute the notebooks beside this file in full, and rewrite the ledger.

Run it in a checkout. ``refresh.py --retime 4``, on an idle machine, measures the runtime table's
times again, on one core, and rewrites only what shows them: the ledger and notebook 4. Everything
else comes from the cache, or is computed if it is not there.
"""

import argparse
import base64
import io
import os
import re
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

from rash_explorer import experiments as ex
from rash_explorer.experiments.ledger_text import evidence_text, verdicts_text

HERE = Path(__file__).resolve().parent
LEDGER = HERE.parents[1] / "docs" / "reproduction.md"
BLOCK = re.compile(r"(<!-- notebooks/paper/refresh.py writes the (\w+) -->).*?(<!-- end -->)", re.S)


def execute(path: Path) -> None:
    """Run a notebook in place, keeping only what reads well on a static page."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, record_timing=False, store_widget_state=False).execute()
    for cell in notebook.cells:
        for output in list(cell.get("outputs", [])):
            data = output.get("data", {})
            if output.get("name") == "stderr":
                raise SystemExit(f"{path.name} shows a warning:\n{cell.source}\n{output.text}")
            if any("widget" in kind for kind in data):  # a progress bar
                cell.outputs.remove(output)
            if "image/png" in data:
                data["image/png"] = with_fewer_colours(data["image/png"])
    notebook.metadata["language_info"] = {"name": "python"}
    nbformat.write(notebook, path)


def with_fewer_colours(png: str) -> str:
    """Return a base-64 PNG at about a third of its size."""
    image, smaller = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB"), io.BytesIO()
    image.quantize(256, dither=Image.Dither.NONE).save(smaller, "PNG", optimize=True)
    return base64.b64encode(smaller.getvalue()).decode()


def write_ledger(setting: ex.Setting) -> None:
    """Rewrite the marked blocks of the manual's page, and leave the rest as it is."""
    claims = ex.ledger(setting)
    table = ex.runtimes(setting).query("k == 20 and method in ('random', 'reactive', 'greedy')")
    blocks = {
        "verdicts": verdicts_text(claims),
        "percentages": "\n\n".join(
            f"If foes {hostile}:\n\n{ex.show(ex.beside_paper(rows).drop(columns='k'))}"
            for hostile, rows in table.groupby("hostile", sort=False)
        ),
        "evidence": evidence_text(claims, setting, "../notebooks/paper"),
    }
    page = LEDGER.read_text(encoding="utf-8")
    page = BLOCK.sub(lambda found: f"{found[1]}\n\n{blocks[found[2]]}\n\n{found[3]}", page)
    LEDGER.write_text(page, encoding="utf-8")


def main() -> None:
    """Compute, then write the ledger and the notebooks."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numbers", nargs="*", help="only these notebooks, such as 4 (default: all)")
    parser.add_argument("--retime", action="store_true", help="measure the times again")
    args = parser.parse_args()
    if args.retime:  # Notebook 4 gives its times as those of one core. Rayon is rustworkx's pool.
        os.environ.update(RASH_EXPLORER_THREADS="1", RAYON_NUM_THREADS="1")
    write_ledger(ex.Setting("full", retime=args.retime))
    os.environ["RASH_EXPLORER_SETTING"] = "full"
    for number in args.numbers or "123456":
        (path,) = HERE.glob(f"{number}-*.ipynb")
        execute(path)
        print(f"Wrote {path.name}")


if __name__ == "__main__":
    main()

"""Our template for Voilà's page, which opens sooner than the usual one. The template says how."""

from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

_NAME = "rash-explorer"
# The template leans on the inside of Voilà's own, so other releases keep their usual page.
_TESTED_RELEASES = "0.5."


def install_template(jupyter_data: Path) -> str:
    """Put the template in a folder where Jupyter looks for data, and return the name to ask for."""
    if not version("voila").startswith(_TESTED_RELEASES):
        return "lab"
    # Voilà looks among nbconvert's templates too. A folder named voila would hide its themes.
    folder = jupyter_data / "nbconvert" / "templates" / _NAME
    folder.mkdir(parents=True, exist_ok=True)
    for name in ("conf.json", "index.html.j2"):
        (folder / name).write_bytes((files(__name__) / name).read_bytes())
    return _NAME

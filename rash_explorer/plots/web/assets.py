"""The map's JavaScript and styles, joined into one text each.

The files in ``static`` are ordinary ES modules. A widget or a page needs a single module, so they
are put end to end without their ``import`` lines. No two may therefore share a top-level name.
"""

import re
from functools import cache
from importlib.resources import files

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)
_NAMED_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)
_COMMENT = re.compile(r"^ */\*\*.*?\*/\n", re.MULTILINE | re.DOTALL)


def read(name: str) -> str:
    """Return the text of a file in ``static``."""
    return (files(__package__) / "static" / name).read_text(encoding="utf-8")


@cache
def script(entry: str) -> str:
    """Return the module ``entry``, after all the modules that it needs."""
    modules: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in modules:
            text = read(name)
            for needed in _IMPORT.findall(text):
                add(needed)
            modules[name] = _COMMENT.sub("", _NAMED_EXPORT.sub("", _IMPORT.sub("", text)))

    add(entry)
    return "".join(modules.values())

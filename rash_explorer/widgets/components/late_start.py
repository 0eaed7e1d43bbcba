"""Keeps an anywidget working in a browser that was slow to load it. The script says how."""

from importlib.resources import files

_EXPORT = "export default {"


def with_late_start(module: str) -> str:
    """Return the source of a widget's module, which has no ``initialize``, with the recovery."""
    before, after = module.split(_EXPORT)
    path = files("rash_explorer.widgets") / "static" / "scripts" / "late_start.js"
    recovery = path.read_text(encoding="utf-8")
    return f"{recovery}{before}{_EXPORT} initialize: recoverFromLateStart,{after}"

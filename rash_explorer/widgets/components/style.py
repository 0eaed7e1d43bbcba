"""The style sheets, with the colours that figures use too."""

import re
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

import ipywidgets as widgets

from ...plots import palette
from .parts import html

_COLOURS = ("positive", "negative", "supportive", "hostile", "outline", "reversed", "selected")
_FIRST_SHEETS = ("base.css", "page.css")  # the others build on these, so they come later


def stylesheet(*, whole_window: bool) -> widgets.HTML:
    """Return an invisible widget that styles everything inside a box of class ``rx``."""
    return html(f"<style>{_css(whole_window)}</style>", "rx-hidden")


@cache
def _css(whole_window: bool) -> str:
    colours = "".join(f"--rx-{name}:{getattr(palette, name.upper())};" for name in _COLOURS)
    scales = _scales(".rx", palette.DIVERGING, palette.SEQUENTIAL) + _scales(
        '[data-jp-theme-light="false"] .rx', palette.DARK_DIVERGING, palette.DARK_HARM
    )
    folder = files("rash_explorer.widgets") / "static" / "styles"
    others = {file.name for file in folder.iterdir() if file.name.endswith(".css")}
    if not whole_window:
        others.remove("window.css")
    names = [*_FIRST_SHEETS, *sorted(others.difference(_FIRST_SHEETS))]
    sheets = "".join((folder / name).read_text(encoding="utf-8") for name in names)
    return re.sub(r"/\*.*?\*/|\s+", " ", f".rx{{{colours}}}{scales}{sheets}", flags=re.DOTALL)


def _scales(selector: str, states: Sequence[str], heat: Sequence[str]) -> str:
    return f"{selector}{{--rx-states:{','.join(states)};--rx-heat:{','.join(heat)}}}"

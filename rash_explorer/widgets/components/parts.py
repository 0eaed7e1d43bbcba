"""Shorthands for plain widgets, on ipywidgets 7 and 8. The style sheets give them their looks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import ipywidgets as widgets


def styled(widget: widgets.DOMWidget, classes: str) -> Any:
    """Give a widget some CSS classes, and return it."""
    widget._dom_classes = (*widget._dom_classes, *classes.split())
    return widget


def box(*children: widgets.Widget, classes: str) -> widgets.Box:
    """Return a container: ``rx-row`` and ``rx-column`` set its direction."""
    return widgets.Box(children, _dom_classes=classes.split())


def html(value: str = "", classes: str = "") -> widgets.HTML:
    """Return a block of markup. The caller escapes any text that came from a user."""
    return widgets.HTML(value, _dom_classes=classes.split())


def button(text: str, classes: str = "", tooltip: str = "") -> widgets.Button:
    """Return a button as wide as its text. Without text, screen readers speak the tooltip."""
    return widgets.Button(description=text, tooltip=tooltip, _dom_classes=classes.split())


def toggle(text: str, tooltip: str = "", classes: str = "") -> widgets.ToggleButton:
    """Return a button that stays on or off."""
    return widgets.ToggleButton(description=text, tooltip=tooltip, _dom_classes=classes.split())


def segments(options: dict[str, Any], classes: str = "") -> widgets.ToggleButtons:
    """Return a row of buttons, one of which is on."""
    return styled(widgets.ToggleButtons(options=list(options.items())), f"rx-segments {classes}")


def menu(
    name: str, options: Mapping[str, Any] | Sequence[tuple[str, Any]] = (), classes: str = ""
) -> widgets.Dropdown:
    """Return a drop-down menu. Its name is for screen readers only."""
    pairs = list(options.items() if isinstance(options, Mapping) else options)
    return styled(widgets.Dropdown(options=pairs, description=name), f"rx-named {classes}")


def text_box(
    name: str, placeholder: str = "", classes: str = "", live: bool = False
) -> widgets.Text:
    """Return a box to type in, which reports on Enter, or if ``live`` on every key."""
    text = widgets.Text(description=name, placeholder=placeholder, continuous_update=live)
    return styled(text, f"rx-named {classes}")


def number_box(
    name: str, value: float, low: float, high: float, step: float
) -> widgets.BoundedFloatText:
    """Return a box for a number. Its name is for screen readers only."""
    number = widgets.BoundedFloatText(value=value, min=low, max=high, step=step, description=name)
    return styled(number, "rx-named")


def uploaded(upload: widgets.FileUpload) -> tuple[str, bytes] | None:
    """Take the name and content of the chosen file, so that the same file can be chosen again."""
    if not (files := upload.value):
        return None
    if isinstance(files, dict):  # ipywidgets 7, whose value cannot be set
        name, file = files.popitem()
        return name, bytes(file["content"])
    upload.value = ()
    return files[0]["name"], bytes(files[0]["content"])


def field(name: str, control: widgets.Widget, classes: str = "") -> widgets.Box:
    """Return a control with its name before it."""
    return box(html(name, "rx-name"), control, classes=f"rx-row {classes}")


class Fold(widgets.Box):
    """A title that shows and hides what is beneath it. It starts closed.

    ``build`` makes further children when the fold is first opened. Until then they cost nothing.
    """

    def __init__(
        self,
        title: str,
        *children: widgets.Widget,
        classes: str = "",
        build: Callable[[], Sequence[widgets.Widget]] | None = None,
    ) -> None:
        self._build = build
        self.switch = toggle(title, classes="rx-fold-title")
        self.body = box(*children, classes="rx-column rx-fold-body rx-hidden")
        self.switch.observe(self._follow_switch, "value")
        super().__init__([self.switch, self.body])
        styled(self, f"rx-column rx-fold {classes}")

    def _follow_switch(self, _: object) -> None:
        build, self._build = self._build, None
        if build is not None:
            self.body.children = [*self.body.children, *build()]
        reveal(self.body, self.switch.value)


def mark(widget: widgets.DOMWidget, css_class: str, on: object) -> None:
    """Add or remove a CSS class."""
    (widget.add_class if on else widget.remove_class)(css_class)


def reveal(widget: widgets.DOMWidget, shown: object) -> None:
    """Show or hide a widget."""
    mark(widget, "rx-hidden", not shown)


def offer(control: widgets.Dropdown, options: Sequence[tuple[str, Any]], value: Any) -> None:
    """Set a menu's options and its choice together."""
    with control.hold_sync():
        if tuple(options) != tuple(control.options):
            control.options = tuple(options)
        control.value = value


def descendants(root: widgets.Widget) -> Iterator[widgets.Widget]:
    """Yield a widget and all that it holds: children, layouts, styles, marks and scales."""
    seen, waiting = set(), [root]
    while waiting:
        item = waiting.pop()
        if isinstance(item, widgets.Widget):
            if id(item) not in seen:
                seen.add(id(item))
                waiting += [getattr(item, key) for key in item.keys]
                yield item
        elif isinstance(item, dict | list | tuple):
            waiting += item.values() if isinstance(item, dict) else item


def close_all(root: widgets.Widget) -> None:
    """Close a widget and all that it holds. Closing a container alone leaves them alive."""
    for widget in list(descendants(root)):
        widgets.Widget.close(widget)

"""Shorthands for plain widgets. How they look is in the style sheets, by class."""

from collections.abc import Iterator, Sequence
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


def button(text: str, classes: str = "", tooltip: str | None = None) -> widgets.Button:
    """Return a button as wide as its text."""
    return widgets.Button(description=text, tooltip=tooltip, _dom_classes=classes.split())


def segments(options: dict[str, Any], classes: str = "") -> widgets.ToggleButtons:
    """Return a row of buttons, one of which is on."""
    return styled(widgets.ToggleButtons(options=list(options.items())), f"rx-segments {classes}")


def field(name: str, control: widgets.Widget, classes: str = "") -> widgets.Box:
    """Return a control with its name before it."""
    return box(html(name, "rx-name"), control, classes=f"rx-row {classes}")


def mark(widget: widgets.DOMWidget, css_class: str, on: object) -> None:
    """Add or remove a CSS class."""
    (widget.add_class if on else widget.remove_class)(css_class)


def reveal(widget: widgets.DOMWidget, shown: object) -> None:
    """Show or hide a widget."""
    mark(widget, "rx-hidden", not shown)


def offer(menu: widgets.Dropdown, options: Sequence[tuple[str, Any]], value: Any) -> None:
    """Set a menu's options and its choice together."""
    with menu.hold_sync():
        if tuple(options) != tuple(menu.options):
            menu.options = tuple(options)
        menu.value = value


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

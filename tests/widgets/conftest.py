"""An explorer without a browser, worked through its widgets as a user would."""

import html
import re

import ipywidgets as widgets
import pytest

import rash_explorer as rx
from rash_explorer.widgets.components.parts import Fold
from rash_explorer.widgets.components.range_input import RangeInput
from tests.widgets.map_user import MapUser


def on_show(widget):
    """Yield the widgets that a user can see."""
    if not {"rx-hidden", "rx-behind"} & set(widget._dom_classes):
        yield widget
        for child in getattr(widget, "children", ()):
            yield from on_show(child)


class User(MapUser):
    def __init__(self, explorer):
        self.explorer, self.state = explorer, explorer._state

    def find(self, kind=widgets.Widget, within=None):
        root = self.explorer
        if within:
            root = next(w for w in on_show(root) if f"rx-{within}" in w._dom_classes)
        return [widget for widget in on_show(root) if isinstance(widget, kind)]

    def text(self, within=None):
        markup = " ".join(block.value for block in self.find(widgets.HTML, within))
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())

    def button(self, text, within=None):
        kinds = (widgets.Button, widgets.ToggleButton)
        return next(b for b in self.find(kinds, within) if text in (b.description, b.tooltip))

    def click(self, text, within=None):
        if self.choose_tool(text):
            return
        for row in self.find(widgets.ToggleButtons, within):
            if text in dict(row.options):
                assert not row.disabled
                row.label = text
                return
        button = self.button(text, within)
        assert not button.disabled
        if isinstance(button, widgets.ToggleButton):
            button.value = not button.value
        else:
            button.click()

    def choose(self, text, within):
        self.find(widgets.Dropdown, within)[0].label = text

    def type(self, text, within):
        self.find(widgets.Text, within)[0].value = text

    def slider(self, name):
        """Return a slider, after unfolding the controls if it is not yet on show."""
        if not any(f"rx-slider-{name}" in widget._dom_classes for widget in self.find()):
            for fold in self.find(Fold, "controls"):
                fold.switch.value = True
        return self.find(RangeInput, f"slider-{name}")[0]

    def slide(self, **values):
        for name, value in values.items():
            assert not self.slider(name).disabled
            self.slider(name).value = value

    def settle(self):
        """Wait until the background work is done."""
        for worker in (self.state.load, self.state.search, self.state.sweep, self.state.export):
            worker.wait(120)
        assert not self.state.search.busy


@pytest.fixture
def visit():
    """``visit(subject, tab)`` opens an explorer. An error that no test dismissed fails it."""
    users = []

    def opened(subject=None, tab=None):
        users.append(user := User(rx.explore(subject)))
        if tab:
            user.click(tab)
            user.settle()
        return user

    yield opened
    messages = [user.state.message for user in users]
    for user in users:
        user.explorer.close()
    assert not any(messages), messages

"""A square of buttons that one message repaints, and that the arrow keys move through."""

from collections.abc import Callable

import anywidget
import traitlets

from .scripted import script


class CellGrid(anywidget.AnyWidget):
    """Calls ``on_pick`` with the position in `cells` of a cell that the user chooses.

    Attributes
    ----------
    cells
        Row by row from the top, each with its ``text``, a ``name`` for screen readers, an inline
        ``style``, and whether it is the ``current`` one.
    """

    _esm = script("cell_grid")
    cells = traitlets.List(traitlets.Dict()).tag(sync=True)

    def __init__(self, on_pick: Callable[[int], object]) -> None:
        super().__init__()
        self.on_msg(lambda _, position, __: on_pick(position))

"""Watch it spread: the map, above the chart of states over time."""

import ipywidgets as widgets

from ...components.parts import box, styled
from ...state.observable import State
from .network_view import NetworkView
from .trajectories import Trajectories


def spread(state: State, *, chart: bool = True) -> widgets.Box:
    """Return the map with its player, and unless ``chart`` is false the chart beneath it."""
    # The map is built first, so that its colours are the first message after a slider moves.
    parts: list[widgets.Widget] = [NetworkView(state)]
    if chart:
        parts.append(styled(Trajectories(state, beside_map=True), "rx-card"))
    return box(*parts, classes="rx-column rx-spread-view")

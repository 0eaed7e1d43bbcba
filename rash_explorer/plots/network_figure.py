"""Drawings of a whole network, or of one node's neighbourhood."""

from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._checks import choice
from ..diffusion.rash import Rash
from ..errors import InputError
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from ..scenarios import Scenario, neighbourhood
from ..scenarios.layout import Point
from ..selection.objectives import Harm
from .drawing import Drawing
from .figure import FixedShapeLayout, figure_and_axes, heading, literal
from .picture import COLOURINGS, POSITIONINGS, Picture, Subject, as_run
from .runs import harm_of


def plot_network(
    subject: SignedNetwork | Subject,
    *,
    step: int | None = None,
    layout: Mapping[Any, Point] | None = None,
    ax: Axes | None = None,
    color: str = "awareness",
    position: str = "ties",
    against: Subject | None = None,
    harm: Harm | None = None,
) -> Figure:
    """Draw every node of a network of any size, as the explorer's map does.

    Parameters
    ----------
    subject
        A run, a scenario, or a selection, whose picks are run and numbered. A bare network has no
        awareness to show, and its harm is that of no seeds under the default `Rash`.
    step
        The step to show. By default, the last.
    layout
        Positions (x, y) by label, in place of the scenario's or the automatic ones.
    ax
        Axes to draw on, in place of a new figure.
    color
        ``"awareness"``, each node's ``"harm"``, or the ``"change"`` in its harm.
    position
        ``"ties"`` puts tied nodes near each other. ``"risk"`` sorts nodes by in-degree and λ.
    against
        The result that ``"change"`` compares with. By default, no seeds.
    harm
        What counts as harm. By default the subject's own, or else ``Harm()``.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> pick = rx.Scenario.from_dataset("backfire").select()
    >>> plot_network(pick, color="harm", position="risk").axes[0].get_ylabel()
    'Susceptibility λ: how much it heeds foes'
    """
    bare = isinstance(subject, SignedNetwork)
    result = Rash(subject, horizon=0).simulate() if isinstance(subject, SignedNetwork) else subject
    picture = checked_picture(result, color, position, against=against, harm=harm, layout=layout)
    figure, ax = _figure_for_drawing(ax)
    if bare and color == "awareness":
        Drawing(ax, picture, color=None, position=position)
        network = picture.network
        size = f"{network.n_nodes:,} nodes, {network.n_edges:,} edges"
        heading(ax, f"{literal(network.name, 40)}: {size}" if network.name else size)
    else:
        Drawing(ax, picture, color=color, position=position).show(step)
    return figure


def checked_picture(
    subject: Subject,
    color: str,
    position: str,
    *,
    against: Subject | None,
    harm: Harm | None,
    layout: Mapping[Any, Point] | None = None,
) -> Picture:
    """Return the picture of a result, once sure that no option would be ignored."""
    choice("color", color, COLOURINGS)
    choice("position", position, POSITIONINGS)
    if against is not None and color != "change":
        raise InputError('against= says what color="change" compares with. Pass both, or neither.')
    if layout is not None and position != "ties":
        raise InputError('layout= replaces the positions by ties. Leave out position="risk".')
    if layout is not None:
        # A scenario checks the labels and the numbers of a layout.
        layout = Scenario(as_run(subject).model.network, layout=layout).layout
    return Picture.of(subject, against=against, layout=layout, harm=harm_of(subject, harm))


def plot_neighbourhood(
    subject: Subject,
    node: Label,
    *,
    step: int | None = None,
    most: int = 24,
    ax: Axes | None = None,
) -> Figure:
    """Draw one node of a network of any size, in a ring of its neighbours.

    Parameters
    ----------
    subject
        A run, a scenario, or a selection, whose picks are run.
    node
        The label of the node in the middle.
    step
        The step to show. By default, the last.
    most
        How many neighbours to draw at most. Friends and foes are kept in proportion.
    ax
        Axes to draw on, in place of a new figure.
    """
    picture = Picture.of(subject)
    near = neighbourhood(picture.network, node, most)
    figure, ax = _figure_for_drawing(ax)
    shown = near.network.n_nodes - 1
    count = f"{shown} of its {shown + near.hidden:,}" if near.hidden else f"its {shown}"
    title = f"Node {literal(node, 20)} and {count} neighbour{'s' * (shown + near.hidden != 1)}\n"
    Drawing(ax, picture, part=near).show(step, title)
    return figure


def _figure_for_drawing(ax: Axes | None) -> tuple[Figure, Axes]:
    figure, own = figure_and_axes(ax, 7.2, 5.9)
    if ax is None:
        figure.set_layout_engine(FixedShapeLayout())
    return figure, own

"""The paper's two illustrations: one update, and the three objectives."""

from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...scenarios import Scenario
from ...selection.objectives import Harm
from ...selection.result import Selection
from .. import palette
from ..figure import RULE, SOFT_INK, STATES, heading, headline, literal, new_figure, signed
from ..network_figure import plot_network
from .panels import WIDTH


def plot_step(toy: Scenario, step: int) -> Figure:
    """Draw a toy's signed strengths as a matrix, and its network before and after one step."""
    title = f"One step of {toy.model().description}"
    figure, (matrix, before, after) = _strip(title, [0.55, 1, 1], left=0.04, top=0.83)
    net = toy.network
    matrix.set_anchor("N")
    matrix.imshow(net.to_scipy().toarray(), cmap=STATES, vmin=-1.6, vmax=1.6)
    for source, target, weight in zip(net.sources, net.targets, net.weights, strict=True):
        matrix.text(target, source, signed(weight), ha="center", va="center", color=palette.INK)
    labels = [literal(node) for node in net.nodes]
    matrix.set_xticks(range(net.n_nodes), labels)
    matrix.set_yticks(range(net.n_nodes), labels)
    matrix.tick_params(length=0, labelcolor=SOFT_INK)
    matrix.spines[:].set_visible(False)
    heading(matrix, "Strength, from row to column")
    for ax, shown in ((before, step), (after, step + 1)):
        plot_network(toy, step=shown, ax=ax)
        heading(ax, f"t = {shown}")
    _drop_key(before)
    return figure


def plot_three_objectives(toy: Scenario, selections: Mapping[str, Selection]) -> Figure:
    """Draw where each objective's picks leave a toy."""
    title = f"One seed by each objective, {toy.model().description}"
    figure, axes = _strip(title, [1] * len(selections), left=0.01, top=0.78)
    for ax, (name, selection) in zip(axes, selections.items(), strict=True):
        run = selection.simulate()
        plot_network(toy.replace(seeds=run.seeds, negative_seeds=run.negative_seeds), ax=ax)
        start = "+1" if selection.objective.sign > 0 else "−1"
        outcome = f"{run.activated} activated, harm {Harm()(run):.2f}"
        heading(ax, f"{name} starts {literal(selection.seeds[0])} at {start}\n{outcome}")
    # The last drawing has a seed as well as a rumour source, so its legend is the whole one.
    for ax in axes[:-1]:
        _drop_key(ax)
        ax.plot([1.04, 1.04], [0, 1.15], color=RULE, lw=0.8, transform=ax.transAxes, clip_on=False)
    return figure


def _strip(title: str, widths: list[float], **margins: float) -> tuple[Figure, list[Axes]]:
    """Return a row of axes, placed by hand: automatic layout cuts off a drawing's colour scale."""
    figure = new_figure(WIDTH + 2, 4.3)
    figure.set_layout_engine("none")
    headline(figure, title)
    spacing = {"right": 0.99, "bottom": 0.13, "wspace": 0.08, **margins}
    return figure, list(figure.subplots(1, len(widths), width_ratios=widths, gridspec_kw=spacing))


def _drop_key(ax: Axes) -> None:
    """Hide a drawing's legend and colour scale, where its neighbour's will do."""
    for part in (ax.get_legend(), *ax.child_axes):
        if part is not None:
            part.set_visible(False)

"""Figures, animations and tables, with no browser needed.

Every ``plot_`` function returns a Matplotlib figure, which shows once as the last line of a
notebook cell. None of them touches pyplot, so they can run on any thread.

Examples
--------
>>> import rash_explorer as rx
>>> from rash_explorer import plots
>>> figure = plots.plot_run(rx.Scenario.from_dataset("relapse").run())
>>> figure.axes[0].get_xlabel()
'Step'
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .export import export_file as export_file
    from .heat import plot_sweep as plot_sweep
    from .network_figure import plot_neighbourhood as plot_neighbourhood
    from .network_figure import plot_network as plot_network
    from .runs import plot_distribution as plot_distribution
    from .runs import plot_run as plot_run
    from .scenario_figure import plot_scenario as plot_scenario
    from .selections import plot_selection as plot_selection
    from .stages import plot_explanation as plot_explanation

# Imported on first use, so that the widgets can share the palette without loading Matplotlib.
_HOMES = {
    "export_file": "export",
    "plot_distribution": "runs",
    "plot_explanation": "stages",
    "plot_neighbourhood": "network_figure",
    "plot_network": "network_figure",
    "plot_run": "runs",
    "plot_scenario": "scenario_figure",
    "plot_selection": "selections",
    "plot_sweep": "heat",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__

"""Diffusion and Harm Minimization on signed social networks.

The names exported here are the public API. Each is imported on first use, so
``import rash_explorer`` loads no widgets, Matplotlib, Numba or CuPy.

Examples
--------
>>> import rash_explorer as rx
>>> net = rx.SignedNetwork.from_edges([("ana", "bo", 1.0), ("bo", "cy", -0.5)])
>>> rx.select_seeds(rx.Rash(net, adaptation=0.01), 1).seeds
['cy']
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import __version__ as __version__

if TYPE_CHECKING:
    from .diffusion.baselines import PID as PID
    from .diffusion.baselines import PLID as PLID
    from .diffusion.baselines import SLT as SLT
    from .diffusion.baselines import SNIC as SNIC
    from .diffusion.explanation import Explanation as Explanation
    from .diffusion.model import Model as Model
    from .diffusion.rash import Rash as Rash
    from .diffusion.run import Run as Run
    from .errors import InputError as InputError
    from .errors import InputWarning as InputWarning
    from .networks.datasets import load_dataset as load_dataset
    from .networks.io.reading import read_network as read_network
    from .networks.io.writing import write_network as write_network
    from .networks.network import SignedNetwork as SignedNetwork
    from .scenarios import Scenario as Scenario
    from .selection.compare import compare as compare
    from .selection.evaluate import evaluate as evaluate
    from .selection.objectives import Blocking as Blocking
    from .selection.objectives import Harm as Harm
    from .selection.objectives import Influence as Influence
    from .selection.progress import Progress as Progress
    from .selection.result import Selection as Selection
    from .selection.select import select_seeds as select_seeds
    from .widgets import explore as explore
    from .widgets.puzzle.game import puzzle as puzzle

_HOMES = {
    "Blocking": "selection.objectives",
    "Explanation": "diffusion.explanation",
    "Harm": "selection.objectives",
    "Influence": "selection.objectives",
    "InputError": "errors",
    "InputWarning": "errors",
    "Model": "diffusion.model",
    "PID": "diffusion.baselines",
    "PLID": "diffusion.baselines",
    "Progress": "selection.progress",
    "Rash": "diffusion.rash",
    "Run": "diffusion.run",
    "SLT": "diffusion.baselines",
    "SNIC": "diffusion.baselines",
    "Scenario": "scenarios",
    "Selection": "selection.result",
    "SignedNetwork": "networks.network",
    "compare": "selection.compare",
    "evaluate": "selection.evaluate",
    "explore": "widgets",
    "load_dataset": "networks.datasets",
    "puzzle": "widgets.puzzle.game",
    "read_network": "networks.io.reading",
    "select_seeds": "selection.select",
    "write_network": "networks.io.writing",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(f".{_HOMES[name]}", __name__), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

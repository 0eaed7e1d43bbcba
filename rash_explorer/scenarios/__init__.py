"""A network with every setting needed to run it: to explore, save, hand out and sweep."""

from .gallery import DEFAULT_TOY
from .layout import DRAWABLE
from .neighbours import Neighbourhood, neighbourhood
from .scenario import Scenario
from .settings import DIFFUSIONS, PARAMETERS
from .subjects import TOY_SCENARIOS, as_scenario
from .sweeps import Sweep, sweep

__all__ = [
    "DEFAULT_TOY",
    "DIFFUSIONS",
    "DRAWABLE",
    "PARAMETERS",
    "TOY_SCENARIOS",
    "Neighbourhood",
    "Scenario",
    "Sweep",
    "as_scenario",
    "neighbourhood",
    "sweep",
]

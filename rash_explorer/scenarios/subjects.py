"""Turn whatever a user hands to the explorer into a scenario."""

from collections.abc import Callable, Mapping
from functools import partial
from os import PathLike
from pathlib import Path
from types import MappingProxyType

from ..diffusion.model import Model
from ..errors import InputError
from ..networks.datasets import dataset_names
from ..networks.datasets.toys import TOYS
from ..networks.network import SignedNetwork
from . import gallery
from .core import named
from .scenario import Scenario

Subject = Scenario | Model | SignedNetwork | str | PathLike[str] | None

TOY_SCENARIOS: Mapping[str, Callable[[], Scenario]] = MappingProxyType(
    {name: partial(Scenario.from_dataset, name) for name in TOYS}
)


def as_scenario(subject: Subject = None) -> Scenario:
    """Return the scenario for a model, a network, a name or a file, or else the default toy."""
    if subject is None:
        subject = gallery.DEFAULT_TOY
    if isinstance(subject, Scenario):
        return subject
    if isinstance(subject, Model):
        return Scenario.from_model(subject)
    if isinstance(subject, SignedNetwork):
        dataset = gallery.recognised(subject)
        return named(Scenario(**gallery.settings_around(subject, dataset)), dataset)
    if isinstance(subject, str | PathLike):
        return _opened(subject)
    if isinstance(subject, type) and issubclass(subject, Model):
        raise InputError(f"{subject.__name__} is a class. Pass {subject.__name__}(network).")
    raise InputError(
        "Expected a SignedNetwork, a model, a Scenario, the name of a dataset or the path of a "
        f"file, not a {type(subject).__name__}. SignedNetwork.from_networkx and from_edges make "
        "networks."
    )


def ready_name(scenario: Scenario) -> str | None:
    """Return the name for which `Scenario.from_dataset` gives this very scenario, if any."""
    for name in gallery.titles():
        if gallery.dataset_of(name) == scenario.dataset:
            ready = Scenario(**gallery.ready_settings(name, scenario.network))
            if ready == scenario:
                return name
    return None


def _opened(name: str | PathLike[str]) -> Scenario:
    path = Path(name).expanduser()
    known = name in (*dataset_names(), gallery.RUMOUR)
    if isinstance(name, str) and (known or not (path.suffix or path.exists())):
        return Scenario.from_dataset(name)
    if path.suffix.lower() == ".json":
        return Scenario.load(path)
    # Imported here because the readers load pandas, which the first page does without.
    from ..networks.io.reading import read_network

    return as_scenario(read_network(path))

"""How much of the paper to reproduce, on which networks, and where results are kept."""

import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from .._checks import choice, whole_number
from .._html import card
from ..errors import InputError
from ..networks.datasets import DATASETS, load_dataset
from ..networks.datasets.download import cache_folder
from ..networks.network import SignedNetwork
from .cells import Rows, fingerprint_of

SYNTHETIC = {"ba-0.2": 0.2, "ba-0.5": 0.5, "ba-0.8": 0.8}
NETWORKS = (*SYNTHETIC, *DATASETS)


class Setting:
    """The size of a reproduction. Every experiment takes one, or just its name.

    Parameters
    ----------
    name
        ``"quick"`` takes the synthetic networks and, if it is at hand, Bitcoin Alpha, with
        fewer trials and smaller grids, and downloads nothing. ``"full"`` takes all networks, and
        downloads those that are missing. The default is ``RASH_EXPLORER_SETTING``, or else quick.
    networks
        Other networks to use: ``"ba-0.2"``, ``"ba-0.5"``, ``"ba-0.8"``, the names of real
        datasets, or your own `SignedNetwork`, with a name and at least 50 nodes.
    trials
        How many draws to average where a model or a method is random: 20 in full, 5 in quick.
    cache
        The folder for finished cells, or False for none. The default is
        ``RASH_EXPLORER_RESULTS``, or else a folder in the user's cache.
    retime
        Compute the cells that report a wall time again, even if they are in the folder.
    progress
        True or False shows or hides the bar. None shows it in a terminal or a notebook.

    Examples
    --------
    >>> Setting("quick", networks=["ba-0.5"], cache=False).networks
    ('ba-0.5',)
    """

    def __init__(
        self,
        name: str | None = None,
        *,
        networks: Iterable[str | SignedNetwork] | None = None,
        trials: int | None = None,
        cache: str | os.PathLike[str] | bool = True,
        retime: bool = False,
        progress: bool | None = None,
    ) -> None:
        if name is None:
            name = os.environ.get("RASH_EXPLORER_SETTING") or "quick"
        self.name = choice("setting", name, ("quick", "full"))
        self._full = self.name == "full"
        usual = 20 if self._full else 5
        self.trials = usual if trials is None else whole_number("trials", trials, 1)
        self.cache = _folder(cache)
        self._retime, self._progress = retime, progress
        self._own: dict[str, SignedNetwork] = {}
        if networks is None:
            at_hand = ["bitcoin-alpha"] if DATASETS["bitcoin-alpha"].is_available() else []
            networks = NETWORKS if self._full else [*SYNTHETIC, *at_hand]
        elif isinstance(networks, str) or not isinstance(networks, Iterable):
            networks = [networks]
        self.networks = tuple(dict.fromkeys(self._admit(network) for network in networks))
        if not self.networks:
            raise InputError("networks is empty. Name at least one, or leave it out.")
        self._fingerprints: dict[str, str] = {}
        self._finished: dict[str, Rows] = {}

    def _admit(self, network: str | SignedNetwork) -> str:
        if not isinstance(network, SignedNetwork):
            return choice("network", network, NETWORKS)
        if network.n_nodes < 50:
            raise InputError(
                f"The experiments place up to 35 seeds, so a network needs at least 50 nodes; "
                f"this one has {network.n_nodes}. For a small one, use select_seeds directly."
            )
        if not network.name or network.name in (*NETWORKS, *self._own):
            raise InputError(
                f"Each of your networks needs a name of its own; got {network.name!r}. "
                "Give it one with dataclasses.replace(network, name=...)."
            )
        self._own[network.name] = network
        return network.name

    def _network(self, key: str) -> SignedNetwork:
        return self._own[key] if key in self._own else _load(key)

    def _fingerprint(self, key: str | None) -> str | None:
        if key is not None and key not in self._fingerprints:
            self._fingerprints[key] = fingerprint_of(self._network(key))
        return None if key is None else self._fingerprints[key]

    @property
    def _tabled(self) -> tuple[str, ...]:
        """The networks of the runtime table, which has one row for BA."""
        extra = ("ba-0.2", "ba-0.8") if "ba-0.5" in self.networks else ()
        return tuple(key for key in self.networks if key not in extra)

    @property
    def left_out(self) -> tuple[str, ...]:
        """The paper's networks that this setting does not use."""
        return tuple(key for key in NETWORKS if key not in self.networks)

    def __repr__(self) -> str:
        names = ", ".join(self.networks)
        return (
            f"<The {self.name} setting: {names}; {self.trials} trials. {omission(self)}".strip()
            + ">"
        )

    def _repr_html_(self) -> str:
        facts = [("Networks", ", ".join(map(title_of, self.networks))), ("Trials", self.trials)]
        return card(f"The {self.name} setting", facts, filter(None, [omission(self)]))


def as_setting(setting: Setting | str | None) -> Setting:
    """Return a setting, or the one of that name."""
    return setting if isinstance(setting, Setting) else Setting(setting)


def omission(setting: Setting) -> str:
    """Say which of the paper's networks a setting leaves out, or return "" if there are none."""
    if not setting.left_out:
        return ""
    return (
        f"Left out: {', '.join(map(title_of, setting.left_out))}. Verdicts cover only the "
        "networks that ran. The full setting runs all, and downloads those that are missing."
    )


def title_of(key: str) -> str:
    """Return a network's name as figures and sentences give it."""
    if key in SYNTHETIC:
        return f"BA (p⁺ = {SYNTHETIC[key]})"
    return DATASETS[key].title if key in DATASETS else key


@cache
def _load(key: str) -> SignedNetwork:
    if key in SYNTHETIC:
        return load_dataset("ba", p_supportive=SYNTHETIC[key])
    return load_dataset(key)


def _folder(cache: object) -> Path | None:
    if cache is False or cache is None:
        return None
    if cache is True:
        cache = os.environ.get("RASH_EXPLORER_RESULTS") or cache_folder() / "results"
    if not isinstance(cache, str | os.PathLike):
        raise InputError(f"cache must be a folder, True or False; got {cache!r}.")
    return Path(cache).expanduser()

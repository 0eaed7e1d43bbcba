"""``rash-explorer info --check``: compare every back end at hand with NumPy's readable one."""

import warnings
from dataclasses import asdict, dataclass

from ..backends import open_engine
from ..backends.cupy_engine.gpu import gpu_problem
from ..backends.trial import Trial, run_trial, shortened
from ..diffusion.rash import Rash, dynamics_of
from ..errors import InputError
from ..networks.datasets import load_dataset
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from ..selection.select import select_seeds
from .output import print_json, print_table, print_text

_NODES = 20_000  # of the default network: enough to keep a GPU busy
_CANDIDATES = 512  # enough for a search to use wide float32 batches on that network
_SEEDS = 2


@dataclass(frozen=True)
class _Report:
    """A back end's trial and picks, or what stopped it."""

    trial: Trial | None = None
    seeds: list[Label] | None = None
    failure: str | None = None


def check_backends(network: SignedNetwork | None, as_json: bool) -> int:
    """Print each back end's agreement and speed. Return the exit status: 0 if all agree."""
    network = load_dataset("ba", n=_NODES) if network is None else network
    if not network.n_edges:
        raise InputError("--check needs a network with edges. Leave NETWORK out to use ours.")
    model = Rash(network, hostile="oppose")
    model = model.replace(horizon=shortened(dynamics_of(model)).horizon)
    no_gpu = gpu_problem()
    names = ["numpy", "numba"] if no_gpu else ["numpy", "numba", "cupy"]
    reports = {name: _try_backend(name, model) for name in names}
    trials = {name: report.trial for name, report in reports.items() if report.trial}
    failures = {name: report.failure for name, report in reports.items() if report.failure}
    same_picks = {name: reports[name].seeds == reports["numpy"].seeds for name in trials}
    agrees = {name: name in trials and trials[name].agrees and same_picks[name] for name in names}
    gpu_wins = {"cupy", "numba"} <= trials.keys() and trials["cupy"].beats(trials["numba"])
    if as_json:
        backends = {
            name: {"agrees": agrees[name], "failure": failures.get(name)}
            | (asdict(trials[name]) | {"same_picks": same_picks[name]} if name in trials else {})
            for name in names
        }
        print_json({"backends": backends, "gpu_problem": no_gpu, "auto_takes_gpu": gpu_wins})
    else:
        size = f"{network.n_nodes:,} nodes and {network.n_edges:,} edges"
        print_text(f"Compared with numpy on {size}, for {model.horizon} steps under oppose.")
        print_text()
        _print_trials(trials, same_picks, agrees)
        print_text()
        for name, failure in failures.items():
            print_text(f"{name} failed: {failure}")
        if no_gpu:
            print_text(f"cupy was not tried: {no_gpu}.")
        print_text(f"For a long search under oppose, auto takes {'cupy' if gpu_wins else 'numba'}.")
    return 0 if all(agrees.values()) else 1


def _try_backend(name: str, model: Rash) -> _Report:
    """Run the trial by which ``auto`` decides, and then a short search."""
    dynamics, size = dynamics_of(model), model.network.n_nodes
    try:
        trial = run_trial(open_engine(name, dynamics), open_engine("numpy", dynamics))
        with warnings.catch_warnings():
            # A search would go on with the CPU, and its picks would then pass for the GPU's.
            warnings.filterwarnings("error", "The GPU failed")
            k, pool = min(_SEEDS, size), min(_CANDIDATES, size)
            pick = select_seeds(model, k, candidates=pool, backend=name, progress=False)
    except Exception as error:  # compilers and drivers fail with many unrelated types
        cause = error.__context__ if isinstance(error, Warning) and error.__context__ else error
        return _Report(failure=" ".join(f"{type(cause).__name__}: {cause}".split()))
    if pick.interrupted:
        raise KeyboardInterrupt
    return _Report(trial, pick.seeds)


def _print_trials(
    trials: dict[str, Trial], same_picks: dict[str, bool], agrees: dict[str, bool]
) -> None:
    print_table(
        {
            "back end": trials,
            "agrees": ["yes" if agrees[name] else "NO" for name in trials],
            "float64 error": [f"{trial.float64_error:.0e}" for trial in trials.values()],
            "float32 error": [f"{trial.float32_error:.0e}" for trial in trials.values()],
            "picks": ["same" if same_picks[name] else "DIFFER" for name in trials],
            "million edges and nodes a second": [
                f"{trial.visits_per_second / 1e6:,.0f}" for trial in trials.values()
            ],
        }
    )

"""Flags that several commands share, and the objects that they describe."""

import argparse
from collections.abc import Sequence
from typing import Any

from ..backends import BACKENDS
from ..diffusion.baselines import BASELINES
from ..diffusion.model import Model
from ..diffusion.rash import HOSTILE_SIGNS, Rash
from ..errors import InputError
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from ..selection.objectives import Harm

_MODEL_FLAGS = ("susceptibility", "threshold", "adaptation", "hostile", "steepness")
_HARM_FLAGS = ("p", "beta", "b_min", "b_max")


def add_json_argument(parser: argparse.ArgumentParser) -> None:
    """Add ``--json``."""
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_model_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags of the seeds, the model and the harm."""
    add = parser.add_argument_group(
        "starting states", "Separate labels with spaces or commas."
    ).add_argument
    for flag, state in (("--seeds", "+1"), ("--negative-seeds", "-1 (rumour sources)")):
        add(flag, nargs="+", action="extend", metavar="NODE", help=f"nodes that start at {state}")

    add = parser.add_argument_group("model").add_argument
    add("--model", choices=["rash", *BASELINES], default="rash", help="default: rash")
    add(
        "--hostile",
        choices=list(HOSTILE_SIGNS),
        help="a foe passes its state on (relay: the published equation, and the default) "
        "or pushes the other way (oppose)",
    )
    for name, meaning, default in (
        ("susceptibility", "lambda, the weight given to foes", "hostile-share"),
        ("threshold", "theta, the pressure needed to move a node", "uniform, from 0.1 to 0.4"),
        ("adaptation", "alpha, how fast a node changes", "max-degree; or network-size"),
    ):
        add(
            f"--{name}",
            metavar="X",
            type=_number_or_name,
            help=f"{meaning}: 0 to 1, or an estimator (default: {default})",
        )
    add("--horizon", metavar="T", type=int, default=60, help="number of steps (default: 60)")
    add("--steepness", metavar="X", type=float, help="use the smooth gate, with this kappa")
    add("--rng", metavar="INT", type=int, default=0, help="fixes all random draws (default: 0)")
    add("--backend", choices=BACKENDS, default="auto", help="default: auto")

    add = parser.add_argument_group("harm").add_argument
    for name, meaning in zip(
        _HARM_FLAGS,
        (
            "at least 1, or inf; larger cares more about the worst off",
            "weight of hostile exposure, against isolation, in the safety level",
            "lowest safety level",
            "highest safety level",
        ),
        strict=True,
    ):
        flags = ["-p", "--p"] if name == "p" else [f"--{name.replace('_', '-')}"]
        default = getattr(Harm, name)
        add(*flags, metavar="X", type=float, help=f"{meaning} (default: {default:g})")


def build_model(args: argparse.Namespace, network: SignedNetwork) -> Model:
    """Return the model that the flags describe."""
    given = _given(args, _MODEL_FLAGS)
    if args.model == "rash":
        return Rash(network, horizon=args.horizon, rng=args.rng, **given)
    allowed = {"susceptibility", "threshold"} if args.model == "slt" else {"susceptibility"}
    if unused := [name for name in given if name not in allowed]:
        raise InputError(f"--{unused[0]} has no meaning for --model {args.model}. Leave it out.")
    return BASELINES[args.model](network, horizon=args.horizon, rng=args.rng, **given)


def build_harm(args: argparse.Namespace) -> Harm:
    """Return the harm that the flags describe."""
    return Harm(**_given(args, _HARM_FLAGS))


def refuse_harm_flags(args: argparse.Namespace) -> None:
    """Refuse flags that would silently do nothing under another objective."""
    if given := list(_given(args, _HARM_FLAGS)):
        flag = given[0].replace("_", "-")
        raise InputError(f"--{flag} applies to --objective harm only. Leave it out.")


def settings(args: argparse.Namespace, model: Model, harm: Harm | None) -> dict[str, Any]:
    """Return the settings used, for ``--json``. A null parameter took its per-node default."""
    used = {"network": args.network, "model": args.model}
    used |= {name: getattr(args, name) for name in (*_MODEL_FLAGS, "horizon", "rng")}
    used["hostile"] = getattr(model, "hostile", None)
    return used | {name: getattr(harm, name) for name in _HARM_FLAGS if harm}


def labels(network: SignedNetwork, words: Sequence[str] | None) -> list[Label]:
    """Match typed words to labels. A word that is no label is split at its commas."""
    if not words:
        return []
    typed = {str(label): label for label in network.nodes}
    found: list[Label] = []
    for word in words:
        parts = [word] if word in typed else [part.strip() for part in word.split(",")]
        found += [part if part in network else typed.get(part, part) for part in parts if part]
    return found


def _given(args: argparse.Namespace, names: Sequence[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(args, name)) is not None}


def _number_or_name(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text

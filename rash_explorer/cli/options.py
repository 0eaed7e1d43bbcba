"""Flags that several commands share, and the objects that they describe."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ..backends import BACKENDS
from ..diffusion.model import Model, settings_of
from ..diffusion.rash import HOSTILE_SIGNS
from ..diffusion.run import Run
from ..errors import InputError
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from ..scenarios import DIFFUSIONS, PARAMETERS, Scenario
from ..selection.objectives import Harm
from ..selection.result import Selection
from .subject import open_subject

_MODEL_FLAGS = ("susceptibility", "threshold", "adaptation", "hostile", "steepness")
_HARM_FLAGS = ("p", "beta", "b_min", "b_max")


class Setup(NamedTuple):
    """What the flags describe. A saved scenario supplies whatever they leave out."""

    model: Model
    harm: Harm
    seeds: list[Label]
    negative_seeds: list[Label]
    scenario: Scenario | None


class StoreTyped(argparse.Action):
    """Stores a flag's value, and notes that it was typed, so that it wins over a scenario's."""

    def __call__(self, _: Any, args: argparse.Namespace, value: Any, flag: Any = None) -> None:
        setattr(args, self.dest, value)
        args.typed = {*getattr(args, "typed", ()), self.dest}


def add_html_argument(parser: argparse.ArgumentParser) -> None:
    """Add ``--html``."""
    parser.add_argument(
        "--html", metavar="FILE", help="write the run as one web page that plays without Python"
    )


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
    add(
        "--model", action=StoreTyped, choices=list(DIFFUSIONS), default="rash", help="default: rash"
    )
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
    add(
        "--horizon",
        action=StoreTyped,
        metavar="T",
        type=int,
        default=60,
        help="number of steps (default: 60)",
    )
    add("--steepness", metavar="X", type=float, help="use the smooth gate, with this kappa")
    add(
        "--rng",
        action=StoreTyped,
        metavar="INT",
        type=int,
        default=0,
        help="fixes all random draws (default: 0)",
    )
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


def build_setup(args: argparse.Namespace) -> Setup:
    """Open NETWORK, and return the model, the harm and the seeds.

    Flags that were not typed, and that a saved scenario has a value for, are set in ``args``.
    """
    network, scenario = open_subject(args)
    seeds, rumours = labels(network, args.seeds), labels(network, args.negative_seeds)
    given = _given(args, _MODEL_FLAGS)
    if scenario is not None:
        saved = {name: getattr(scenario, name) for name in ("horizon", "rng", "k")}
        for name, value in (saved | {"model": scenario.diffusion}).items():
            if name not in getattr(args, "typed", ()):
                setattr(args, name, value)
    kind = DIFFUSIONS[args.model]
    if unused := [name for name in given if name not in settings_of(kind)]:
        raise InputError(f"--{unused[0]} has no meaning for --model {args.model}. Leave it out.")
    if scenario is None:
        model = kind(network, horizon=args.horizon, **given | {"rng": args.rng})
        return Setup(model, Harm(**_given(args, _HARM_FLAGS)), seeds, rumours, None)
    model = scenario.replace(diffusion=args.model, horizon=args.horizon, rng=args.rng).model()
    return Setup(
        model.replace(**given) if given else model,
        replace(scenario.objective(), **_given(args, _HARM_FLAGS)),
        seeds if args.seeds else list(scenario.seeds),
        rumours if args.negative_seeds else list(scenario.negative_seeds),
        scenario,
    )


def check_destinations(args: argparse.Namespace, *flags: str) -> None:
    """Refuse a file that cannot be written, before the work whose result it is to hold."""
    taken = {Path(args.network).expanduser().resolve(): "the network"}
    for flag in flags:
        if (name := getattr(args, flag)) is None:
            continue
        path = Path(name).expanduser().resolve()
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"Cannot write {name}: give --{flag} a file in a folder that exists.")
        if path in taken:
            raise InputError(f"--{flag} {name} would overwrite {taken[path]}. Name another file.")
        taken[path] = f"the file of --{flag}"


def write_page(path: str, subject: Run | Selection, setup: Setup) -> None:
    """Write the page for ``--html``."""
    from ..plots.web.standalone import html_page

    layout = setup.scenario.layout if setup.scenario else None
    page = html_page(subject, harm=setup.harm, layout=layout)
    Path(path).expanduser().write_text(page, encoding="utf-8")


def refuse_harm_flags(args: argparse.Namespace) -> None:
    """Refuse flags that would silently do nothing under another objective."""
    if given := list(_given(args, _HARM_FLAGS)):
        flag = given[0].replace("_", "-")
        raise InputError(f"--{flag} applies to --objective harm only. Leave it out.")


def settings(args: argparse.Namespace, setup: Setup, *, harm: bool = True) -> dict[str, Any]:
    """Return the settings used, for ``--json``. A null parameter has a value for each node."""
    used = {"network": args.network, "model": args.model}
    used |= {name: getattr(args, name) for name in (*_MODEL_FLAGS, "horizon", "rng")}
    used |= {name: getattr(setup.model, name, None) for name in ("hostile", "steepness")}
    for name in PARAMETERS if setup.scenario else ():
        if used[name] is None and name in settings_of(setup.model):
            values = set(getattr(setup.model, name).tolist())
            used[name] = values.pop() if len(values) == 1 else None
    return used | {name: getattr(setup.harm, name) for name in _HARM_FLAGS if harm}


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

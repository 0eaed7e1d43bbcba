"""One HTML file that plays a run, with no Python and no network."""

import base64
import gzip
import json
from collections.abc import Mapping
from html import escape
from string import Template
from typing import Any

from ..._checks import choice
from ...errors import InputError
from ...scenarios.layout import Point
from ...selection.objectives import Harm
from ...selection.result import Selection
from ..picture import COLOURINGS, POSITIONINGS, Picture, Subject
from . import assets, payload


def html_page(
    subject: Subject | Picture,
    *,
    color: str | None = None,
    position: str | None = None,
    against: Subject | None = None,
    harm: Harm | None = None,
    layout: Mapping[Any, Point] | None = None,
) -> str:
    """Return a self-contained page with the map of a result.

    Parameters
    ----------
    subject
        A run, a scenario, a selection, whose picks are run, or a `Picture` of one.
    color
        The colouring that the page opens with: ``"awareness"`` (the default), ``"harm"`` or
        ``"change"``.
    position
        The positions that it opens with: ``"ties"`` (the default) or ``"risk"``.
    against, harm, layout
        As for `Picture.of`. A `Picture` already has them.
    """
    color = choice("color", "awareness" if color is None else color, COLOURINGS)
    position = choice("position", "ties" if position is None else position, POSITIONINGS)
    if not isinstance(subject, Picture):
        picture = Picture.of(subject, against=against, harm=harm, layout=layout)
    elif (against, harm, layout) == (None, None, None):
        picture = subject
    else:
        raise InputError("A Picture has its own against, harm and layout: pass them to Picture.of.")
    network, model, steps = picture.network, picture.run.model, payload.kept_steps(picture)
    data = {
        "graph": payload.graph(network),
        "ties": payload.ties(picture),
        "risk": payload.risk(picture),
        "course": payload.course(picture, steps),
        "harm": payload.harm(picture, steps),
        "change": payload.change(picture, steps),
        "color": color,
        "position": position,
        "step": model.horizon,
    }
    facts = (
        f"{model.description} on {network.n_nodes:,} nodes and {network.n_edges:,} edges, with "
        f"β = {picture.harm.beta:g} and p = {picture.harm.p:g}."
    )
    if isinstance(subject, Selection):
        facts += f" The numbered seeds were picked by the method “{subject.method}”."
    page = Template(assets.read("standalone.html")).substitute(
        title=escape(picture.title or "A run of rash-explorer"),
        facts=escape(facts),
        style=assets.read("map.css"),
        # With no "<" in it, no label can end the script element that holds the data.
        data=json.dumps(data, default=_compressed, separators=(",", ":")).replace("<", r"\u003c"),
        script=assets.script("standalone.js"),
    )
    return page.encode(errors="replace").decode()  # a lone surrogate could not be saved


def _compressed(data: bytes) -> str:
    return base64.b64encode(gzip.compress(data, 6, mtime=0)).decode()

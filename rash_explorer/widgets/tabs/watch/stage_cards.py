"""The five stages of one update, drawn from an `Explanation`."""

from collections.abc import Sequence

import numpy as np

from ....backends.dynamics import gate
from ....diffusion.explanation import Explanation, Neighbour, told_apart
from ....plots.palette import state_colours
from ...components.chart import Chart
from ...components.text import clipped, counted, fixed, safe

_MOST_NEIGHBOURS = 6


def stages(why: Explanation) -> str:
    """Return the stages as markup, each with its result beside its name."""
    listen = f"P = {_result(why.supportive_input)} &ensp; N = {_result(why.hostile_input)}"
    rows = [
        ("Listen", listen, _listen(why)),
        ("Weigh friends and foes", f"I = {_result(why.mixed_input)}", _mix(why)),
        ("Squash", f"z = tanh I = {_result(why.pressure)}", _curve(why)),
        ("Pass the gate", *_gate(why)),
        ("Update", f"x = {_result(why.after)}", _update(why)),
    ]
    # Left to itself, a screen reader would speak all five results at every step.
    items = "".join(
        f'<li><h5><span>{name}</span><output aria-live="off">{result}</output></h5>{body}</li>'
        for name, result, body in rows
    )
    return f'<ol class="rx-stages">{items}</ol>'


def _result(value: float) -> str:
    return f"<b>{fixed(value)}</b>"


def _factor(value: float) -> str:
    text = fixed(value)
    return f"({text})" if text.startswith("−") else text


def _term(value: str, meaning: str) -> str:
    return f"<span>{value}<small>{meaning}</small></span>"


def _formula(*parts: str) -> str:
    return f'<div class="rx-formula">{"".join(parts)}</div>'


def _listen(why: Explanation) -> str:
    if not why.neighbours:
        return '<p class="rx-note">No edge points to this node, so it hears nothing.</p>'
    crowded = len(why.neighbours) > _MOST_NEIGHBOURS
    listed = why.neighbours[: _MOST_NEIGHBOURS - 2] if crowded else why.neighbours
    rows: list[tuple[bool, str, str, float]] = []
    for hostile in (False, True):
        rows += [
            (hostile, safe(clipped(n.node, 30)), _product(n), n.share)
            for n in listed
            if n.hostile == hostile
        ]
        if rest := [n.share for n in why.neighbours[len(listed) :] if n.hostile == hostile]:
            some = counted(len(rest), "foe" if hostile else "friend")
            follows = any(n.hostile == hostile for n in listed)
            rows.append((hostile, f"{len(rest):,} more" if follows else some, "", sum(rest)))
    return _shares(rows)


def _product(neighbour: Neighbour) -> str:
    return f"{fixed(neighbour.strength)} × {_factor(neighbour.state)}"


def _shares(rows: Sequence[tuple[bool, str, str, float]]) -> str:
    """Return a row for each neighbour: its kind, its name, strength × state, and a bar."""
    longest = max(1.0, *(abs(row[-1]) for row in rows))
    cells = []
    for hostile, name, product, share in rows:
        width = 50 * abs(share) / longest
        left, side = (50 - width, "negative") if share < 0 else (50, "positive")
        kind, total = ("foe", "N") if hostile else ("friend", "P")
        cells.append(
            f'<div title="A {kind}: strength × state is its share of {total}">'
            f'<i class="rx-key-{kind}"></i><span>{name}</span><small>{product}</small>'
            f'<span class="rx-bar"><i class="rx-{side}" style="left:{left:.1f}%;'
            f'width:{width:.1f}%"></i></span><span>{fixed(share)}</span></div>'
        )
    return f'<div class="rx-shares">{"".join(cells)}</div>'


def _mix(why: Explanation) -> str:
    weight = why.susceptibility
    split = (
        f'<div class="rx-split"><i style="width:{1 - weight:.1%}"></i>'
        f'<i style="width:{weight:.1%}"></i></div>'
    )
    return split + _formula(
        _term(f"{fixed(1 - weight)} × {_factor(why.supportive_input)}", "(1 − λ) × friends P"),
        _term("+" if why.hostile == "relay" else "−", why.hostile),
        _term(f"{fixed(weight)} × {_factor(why.hostile_input)}", "λ × foes N"),
    )


def _curve(why: Explanation) -> str:
    reach = float(np.clip(1.25 * abs(why.mixed_input), 2, 4))
    chart = Chart((-reach, reach), (-1.1, 1.1))
    theta, z = why.threshold, why.pressure
    chart.area(chart.x, (-theta, theta), "rx-band")
    chart.y_axis((-1, 0, 1))
    chart.line((0, 0), chart.y, "rx-rule rx-zero")
    inputs = np.linspace(-reach, reach, 49)
    chart.line(inputs, np.tanh(inputs), "rx-curve")
    if why.steepness is not None:
        passed = np.tanh(inputs) * gate(np.tanh(inputs), theta, why.steepness)
        chart.line(inputs, passed, "rx-curve rx-level", tip="What passes the smooth gate")
    apart = max(theta, 0.16)
    chart.text(reach, apart, "+θ", "rx-tick rx-right")
    chart.text(reach, -apart, "−θ", "rx-tick rx-right")
    if theta >= 0.14:
        # The label goes on the side that the point is not on.
        corner = (reach, "rx-end") if z <= 0 else (-reach, "rx-start")
        chart.text(corner[0], 0, " too weak to count ", f"rx-band-name {corner[1]}")
    x = float(np.clip(why.mixed_input, -reach, reach))  # far out, the curve is flat anyway
    chart.line((x, x, -reach), (0, z, z), "rx-guide")
    chart.dot(x, z, "rx-point", colour=state_colours([z])[0], tip=f"z = {z:.4f}")
    return chart.html("rx-tanh")


def _gate(why: Explanation) -> tuple[str, str]:
    size, threshold = told_apart(abs(why.pressure), why.threshold)
    reached = abs(why.pressure) >= why.threshold
    if why.steepness is not None:
        verdict, effect = f"{why.gate:.0%} open", f"g = {fixed(why.gate)}"
    else:
        verdict, effect = ("open", "g = 1") if reached else ("shut", "g = 0")
    badge = f'<b class="rx-badge {"rx-good" if reached else ""}">{verdict}</b>'
    relation = "reaches" if reached else "is below"
    return badge, f"<p>|z| = {size} {relation} θ = {threshold}, so {effect}</p>"


def _update(why: Explanation) -> str:
    rate, pull = why.adaptation, why.gate * why.pressure
    chart = Chart((-1, 1), (-1, 1))
    chart.x_axis(tick for tick in (-1, 0, 1) if abs(tick - pull) > 0.16)
    chart.text(pull, -1, "g z", "rx-below")
    chart.line((why.after, pull), (0, 0), "rx-guide")
    chart.line((pull, pull), (-0.9, 0.9), "rx-pull", tip="Where the state is heading: g × z")
    chart.line((why.before, why.after), (0, 0), "rx-move")
    before, after = state_colours([why.before, why.after])
    chart.dot(why.before, 0, "rx-point rx-past", colour=before)
    chart.dot(why.after, 0, "rx-point", colour=after)
    if abs(why.after - why.before) < 0.005:
        text = "no change" if why.after == why.before else "hardly any change"
        chart.text(min(max(why.after, -0.6), 0.6), 1, text, "rx-above")
    else:
        sides = ("rx-end", "rx-start") if why.after > why.before else ("rx-start", "rx-end")
        chart.text(min(max(why.before, -0.8), 0.8), 1, " before ", f"rx-tick rx-above {sides[0]}")
        chart.text(min(max(why.after, -0.8), 0.8), 1, " after ", f"rx-above {sides[1]}")
    return chart.html("rx-number-line") + _formula(
        _term(f"{fixed(1 - rate)} × {_factor(why.before)}", "(1 − α) × before"),
        _term("+", ""),
        _term(f"{fixed(rate)} × {_factor(pull)}", "α × g z"),
    )

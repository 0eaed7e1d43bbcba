"""The map's widget sends what is on show first, and the rest straight after."""

import pytest

import rash_explorer as rx
from rash_explorer.plots.picture import Picture
from rash_explorer.plots.web import payload
from rash_explorer.widgets.components.network_map import NetworkMap


@pytest.mark.parametrize(
    ("view", "changes", "later"),
    [
        ({}, {}, [{"risk", "change"}]),
        ({"color": "harm"}, {}, [{"risk", "change"}]),
        ({"color": "change"}, {}, []),
        ({"position": "risk"}, {}, []),
        ({}, {"horizon": 7}, []),  # the old parts would not fit the new steps
    ],
)
def test_only_parts_out_of_sight_wait(view, changes, later, monkeypatch):
    scenario, drawn, sent = rx.Scenario.from_dataset("friend-and-foe"), NetworkMap(), [set()]
    drawn.show(Picture.of(scenario))
    # Without a kernel, ipywidgets 7 puts nothing in its messages, so note what each would hold.
    drawn.observe(lambda change: sent[-1].add(change.name))
    monkeypatch.setattr(drawn, "send_state", lambda names: sent.append(set()))
    picture = Picture.of(scenario.replace(susceptibility=0.9, **changes))
    drawn.show(picture, **view)
    assert {"revision", "course", "harm", *view} <= sent[0]
    assert sent[1:-1] == later
    assert drawn.risk == payload.risk(picture)
    assert drawn.change == payload.change(picture, payload.kept_steps(picture))
    drawn.close()

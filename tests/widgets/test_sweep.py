import numpy as np
import pytest

from rash_explorer.widgets.components.cell_grid import CellGrid
from tests.scenarios.examples import Echo


def cells(user, key):
    return [cell[key] for cell in user.find(CellGrid)[0].cells]


def test_a_cell_sets_the_sliders_and_holds_what_they_then_give(visit):
    user = visit(None, "Sweep")
    grid = user.explorer.sweep
    row, column = np.unravel_index(grid.reversals.argmax(), grid.reversals.shape)
    name = f"mean λ {column / 10:g}, mean θ {row / 10:g}: reversals {grid.reversals.max():.0f}"
    position = cells(user, "name").index(name)
    user.find(CellGrid)[0]._handle_custom_msg(position, [])
    assert np.flatnonzero(cells(user, "current")).tolist() == [position]
    assert user.explorer.model.threshold.mean() == pytest.approx(row / 10)
    assert user.explorer.scenario.threshold is None
    assert user.slider("susceptibility").value == column / 10
    assert user.slider("threshold").value == row / 10
    assert user.explorer.run.reversals[-1] == grid.reversals.max() > 0
    assert user.explorer.sweep is grid
    assert cells(user, "text") == [f"{count:.0f}" for count in grid.reversals[::-1].ravel()]


def test_one_value_for_all_is_swept_as_one_value_for_all(visit):
    user = visit("friend-and-foe", "Sweep")
    user.choose("one for all", "slider-susceptibility")
    user.settle()
    assert cells(user, "name")[0].startswith("λ 0, mean θ 1")
    assert set(user.explorer.sweep.at(0, 3).model().susceptibility) == {0.3}


def test_it_follows_the_other_settings_and_never_has_one_parameter_twice(visit):
    user = visit("friend-and-foe", "Sweep")
    user.slide(adaptation=0.2)
    user.choose("θ threshold", "heat")
    user.click("Harm")
    user.settle()
    grid = user.explorer.sweep
    assert (grid.x, grid.y, grid.scenario.mean_adaptation) == ("threshold", "susceptibility", 0.2)
    assert f"{grid.harm.max():.2f}" in cells(user, "text")


def test_a_large_network_waits_for_run_and_goes_stale(visit):
    user = visit("ba", "Sweep")
    assert user.explorer.sweep is None
    user.click("Run")
    user.settle()
    assert user.explorer.sweep.fraction == 1
    user.click("Foes oppose")
    assert user.explorer.sweep is None
    assert "stale" in user.text("heat")


def test_a_model_that_cannot_be_swept_gets_advice_that_works_and_no_cells_to_click(visit):
    user = visit("friend-and-foe", "Sweep")
    user.explorer.scenario = Echo(user.explorer.scenario.network)
    assert "needs two of λ, θ and α, which Echo lacks" in user.text("heat")
    assert not user.find(CellGrid)
    user.choose("RASH", "diffusion")
    user.settle()
    assert all(cells(user, "text"))

    user.choose("SLT", "diffusion")
    user.choose("α adaptation", "heat")
    assert "SLT has no adaptation. Choose λ and θ" in user.text("heat")
    user.choose("λ susceptibility", "heat")
    user.settle()
    assert user.explorer.sweep.fraction == 1

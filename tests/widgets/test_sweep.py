import numpy as np


def test_a_cell_sets_the_sliders_and_holds_what_they_then_give(visit):
    user = visit(None, "Sweep")
    grid = user.explorer.sweep
    row, column = np.unravel_index(grid.reversals.argmax(), grid.reversals.shape)
    user.click(f"across {column / 10:g}, up {row / 10:g}")
    assert user.slider("susceptibility").value == column / 10
    assert user.slider("threshold").value == row / 10
    assert user.explorer.run.reversals[-1] == grid.reversals.max() > 0
    assert user.explorer.sweep is grid
    cells = " ".join(f"{count:.0f}" for count in grid.reversals[::-1].ravel())
    assert user.text("heat-cells").startswith(cells)


def test_it_follows_the_other_settings_and_never_has_one_parameter_twice(visit):
    user = visit("friend-and-foe", "Sweep")
    user.slide(adaptation=0.2)
    user.choose("θ threshold", "heat")
    user.click("Harm")
    user.settle()
    grid = user.explorer.sweep
    assert (grid.x, grid.y, grid.scenario.adaptation) == ("threshold", "susceptibility", 0.2)
    assert f"{grid.harm.max():.2f}" in user.text("heat-cells")


def test_a_large_network_waits_for_run_and_goes_stale(visit):
    user = visit("ba", "Sweep")
    assert user.explorer.sweep is None
    user.click("Run")
    user.settle()
    assert user.explorer.sweep.fraction == 1
    user.click("Foes oppose")
    assert user.explorer.sweep is None
    assert "stale" in user.text("heat")

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from matplotlib.text import Text

import rash_explorer as rx
from rash_explorer import plots
from rash_explorer.plots.export import figure_bytes
from rash_explorer.plots.figure import new_figure
from rash_explorer.scenarios import as_scenario

# Matplotlib fails to typeset this label, so a figure that draws has left it alone.
NOT_MATHS = r"$\nope{$"


def texts(figure):
    return "\n".join(text.get_text() for text in figure.findobj(Text))


def curves(ax):
    return {line.get_label(): np.asarray(line.get_ydata()) for line in ax.lines}


@pytest.fixture(scope="module")
def mill():
    return as_scenario()


FIGURES = {
    "network": plots.plot_network,
    "neighbourhood": lambda s: plots.plot_neighbourhood(s, s.focus),
    "run": lambda s: s.run().plot(),
    "explanation": lambda s: s.run().explain(s.focus).plot(),
    "selection": lambda s: s.select().plot(),
    "selections": lambda s: plots.plot_selection({NOT_MATHS: s.select()}),
    "sweep": lambda s: s.sweep(steps=2).plot(measure="harm"),
    "distribution": plots.plot_distribution,
    "scenario": lambda s: s.plot(step=1),
}


@pytest.mark.parametrize("name", FIGURES)
@pytest.mark.filterwarnings("error")
def test_a_figure_names_its_sign_and_keeps_labels_as_text(name):
    network = rx.SignedNetwork.from_edges([(NOT_MATHS, "_b\x01", 1), ("c", "_b\x01", -1)])
    scenario = rx.Scenario(
        network, seeds=[NOT_MATHS], hostile="oppose", k=1, focus="_b\x01", title=NOT_MATHS
    )
    figure = FIGURES[name](scenario)
    assert b"\x01" not in figure_bytes(figure, "svg")
    assert "foes oppose" in texts(figure)
    assert name in ("sweep", "distribution") or "nope" in texts(figure)


@pytest.mark.parametrize("name", ["network", "run", "selection", "distribution", "scenario"])
@pytest.mark.filterwarnings("error")
def test_a_lone_node_with_no_steps_is_drawn(name):
    lone = rx.Scenario(rx.SignedNetwork.from_edges([], nodes=["a"]), horizon=0, k=0)
    figure = lone.plot() if name == "scenario" else FIGURES[name](lone)
    figure.draw_without_rendering()
    assert "foes relay" in texts(figure)


def test_trajectories_are_the_runs_own_with_reversals_marked(mill):
    run, ax = mill.run(), new_figure(4, 3).subplots()
    assert run.plot(nodes=["Dee", "Bo"], ax=ax) is ax.figure
    np.testing.assert_array_equal(curves(ax)["Dee"], run.trajectory("Dee"))
    assert "Eli" not in curves(ax)
    assert ax.collections[0].get_offsets().tolist() == [[4, run.trajectory("Dee")[4]]]


def test_a_large_network_gets_counts_and_distributions():
    large = as_scenario("ba").replace(seeds=[0], hostile="oppose", horizon=10)
    run = large.run()
    counts = curves((figure := large.plot()).axes[1])
    np.testing.assert_array_equal(counts["reversed so far"], run.reversals)
    assert f"{counts['positive'][-1]} positive · {counts['negative'][-1]} negative" in texts(figure)
    table = rx.Harm().breakdown(run)
    short = (table.shortfall * table.weight > 0).sum()
    assert f"Short of safety: {short} of" in texts(plots.plot_distribution(run))


def test_the_explanation_shows_the_updates_numbers(mill):
    update = mill.run().explain("Dee", 3)
    listen, mix, squash, last = update.plot().axes
    assert sum(bar.get_width() for bar in listen.patches) == pytest.approx(
        update.supportive_input + update.hostile_input
    )
    for ax, total in ((mix, update.mixed_input), (last, update.after)):
        first, second, third = (bar.get_width() for bar in ax.patches)
        assert first + second == pytest.approx(third) == pytest.approx(total)
    assert squash.lines[-1].get_xydata().tolist() == [[update.mixed_input, update.pressure]]


def test_picks_for_another_objective_are_judged_by_harm():
    scenario = as_scenario("reach-or-harm")
    shown = curves(plots.plot_selection([scenario.select("influence"), scenario.select()]).axes[0])
    assert shown["greedy (exact) for influence"].tolist() == [0, 0]
    assert shown["greedy (exact) for harm"].tolist() == shown["ceiling"].tolist() == [0, 100]


@pytest.mark.parametrize("goal", ["harm", "influence", "blocking"])
def test_a_judged_curve_starts_from_the_rumour_and_the_fixed_seeds(mill, goal):
    pick, harm = mill.select(goal, k=2, seeds=["Kit"]), rx.Harm(p=2, beta=1)
    harms = np.array([harm(pick.head(k).simulate()) for k in range(3)])
    assert harms[0] == harm(mill.model().simulate(["Kit"], negative_seeds=["Rex"]))
    assert len(set(harms)) > 1
    (shown, *_) = curves(pick.plot(harm=harm).axes[0]).values()
    np.testing.assert_allclose(shown, 100 * (1 - harms / harms[0]))


class Echo(rx.Model):
    def step(self, state, t):
        return np.tanh(state @ self.network.to_scipy())


def misled(run):
    return np.count_nonzero(run.states[-1] < 0)


def test_a_users_model_and_objective_are_drawn_under_their_own_names(mill):
    model = Echo(mill.network, horizon=2)
    pick = rx.select_seeds(model, 2, objective=misled, negative_seeds=["Rex"])
    ax = pick.plot().axes[0]
    assert ax.get_ylabel() == "Misled (lower is better)"
    assert curves(ax)["greedy (exact)"].tolist() == pick.values.tolist()
    for plot in (plots.plot_scenario, plots.plot_distribution, plots.plot_selection):
        assert "Echo" in texts(plot(pick))
    assert "harm fell for" in texts(plots.plot_network(pick, color="change", position="risk"))


def test_two_different_functions_do_not_share_an_axis(mill):
    goals = (lambda run: misled(run), lambda run: -run.states.sum())
    picks = [rx.select_seeds(mill.model(), 1, objective=goal) for goal in goals]
    assert plots.plot_selection(picks).axes[0].get_ylabel() == "Harm reduction (%)"


def test_different_problems_share_no_ceiling(mill):
    figure = plots.plot_selection([mill.select(), mill.replace(beta=1).select()])
    assert "ceiling" not in texts(figure)
    assert "β = 1" in texts(figure)


def test_the_heat_map_has_a_row_for_each_y_value(mill):
    grid = mill.sweep("adaptation", "susceptibility", steps=3)
    ax = grid.plot(measure="harm").axes[0]
    np.testing.assert_array_equal(ax.collections[0].get_array(), grid.harm)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("α adaptation", "λ susceptibility")


@pytest.mark.parametrize("name", [n for n in plots.__all__ if n.startswith("plot_")])
def test_the_wrong_subject_is_named(name):
    with pytest.raises(rx.InputError, match="Expected"):
        getattr(plots, name)(*[3] * (1 + (name == "plot_neighbourhood")))


def test_figures_made_at_once_on_threads_are_the_same(mill):
    with ThreadPoolExecutor(3) as pool:
        pictures = set(pool.map(lambda _: figure_bytes(mill.run().plot()), range(3)))
    assert pictures == {figure_bytes(mill.run().plot())}


def test_the_palette_needs_no_matplotlib_and_figures_no_pyplot():
    code = """
import sys, rash_explorer as rx, rash_explorer.plots.geometry, rash_explorer.plots.palette
assert "matplotlib" not in sys.modules
rx.Scenario.from_dataset("relapse").plot()
assert "matplotlib.pyplot" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)

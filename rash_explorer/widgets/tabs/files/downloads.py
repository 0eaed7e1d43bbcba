"""What can be taken out of the explorer: code that repeats it, and files."""

from collections.abc import Callable
from typing import Any, NamedTuple

from .... import plots
from ...components.download_link import Maker
from ...state.observable import State, is_small
from ...state.searches import shown_results
from ..protect.reduction_chart import named_curves
from ..sweep import fresh_grid, why_no_sweep
from ..watch.why import explained

_MOST_STATES = 1_500_000  # a table with more is too large to pass through a web page


def code(state: State) -> str:
    """Return Python that repeats the run, the explanation, and the results that are final."""
    grid = fresh_grid(state)
    final = [r for r in shown_results(state) if r.answers(state) and not r.provisional]
    return state.scenario.to_code(
        selections=[result.selection for result in final],
        explain=explained(state),
        sweep=grid if grid is not None and grid.fraction == 1 else None,
    )


class Export(NamedTuple):
    """One thing to download. ``prepare`` takes it as it is now, or says why there is none."""

    title: str
    kinds: tuple[str, ...]
    prepare: Callable[[State], dict[str, Maker] | str]


def _export() -> Any:
    """Import what writes the files. It loads Matplotlib and pandas, so it waits for a click."""
    from ....plots import export

    return export


def _files(figure: Callable[[], Any], table: Callable[[], Any]) -> dict[str, Maker]:
    return {
        "csv": lambda _: _export().csv_bytes(table()),
        "png": lambda _: _export().figure_bytes(figure(), "png"),
        "svg": lambda _: _export().figure_bytes(figure(), "svg"),
    }


def _run(state: State) -> dict[str, Maker]:
    scenario, step, run = state.scenario, state.step, state.scenario.run()

    def table() -> Any:
        if run.states.size <= _MOST_STATES:
            return run
        return scenario.objective().breakdown(run).assign(model=run.model.description)

    looks: dict[str, Any] = {"color": state.color, "position": state.position}
    return _files(lambda: plots.plot_scenario(scenario, step=step, **looks), table) | {
        "gif": lambda progress: _export().gif_bytes(scenario, progress=progress, **looks),
        "html": lambda _: _export().html_bytes(scenario, **looks),
    }


def _explanation(state: State) -> dict[str, Maker] | str:
    if (update := explained(state)) is None:
        return "Needs RASH and at least one step."
    why = state.scenario.run().explain(*update)
    return _files(why.plot, lambda: why)


def _selection(state: State) -> dict[str, Maker] | str:
    if not (results := shown_results(state)):
        return "Pick some seeds under Protect first."
    curves = {name: result.selection for name, result in named_curves(state)}
    harm = results[0].scenario.objective() if results[0].selection.reductions is None else None

    def table() -> Any:
        import pandas as pd

        frames = [
            picks.to_frame().assign(
                method=picks.method,
                exact=picks.exact,
                objective=repr(picks.objective),
                model=picks.model.description,
            )
            for picks in (result.selection for result in results)
        ]
        return pd.concat(frames)

    return _files(lambda: plots.plot_selection(curves, harm=harm), table)


def _end_states(state: State) -> dict[str, Maker] | str:
    if not (results := shown_results(state)):
        return "Pick some seeds under Protect first."
    result, harm = results[0], results[0].scenario.objective()

    def figure() -> Any:
        if is_small(result.scenario):
            return plots.plot_network(result.by_harm, color="harm", layout=result.scenario.layout)
        return plots.plot_network(result.by_harm, color="harm", position="risk")

    def table() -> Any:
        return harm.breakdown(result.selection.simulate()).assign(
            state_without_picks=result.selection.head(0).simulate().states[-1],
            model=result.selection.model.description,
        )

    return _files(figure, table)


def _sweep(state: State) -> dict[str, Maker] | str:
    grid, measure = state.grid, state.measure
    if grid is None:
        return why_no_sweep(state) or "Run a sweep first."
    return _files(lambda: grid.plot(measure=measure), lambda: grid)


def _scenario(state: State) -> dict[str, Maker] | str:
    scenario = state.scenario
    if scenario.own_model is not None:
        return "A model of your own is code, which a scenario file cannot hold."
    return {"json": lambda _: scenario.to_json().encode()}


_USUAL = ("csv", "png", "svg")
EXPORTS = {
    "run": Export("The run", (*_USUAL, "gif", "html"), _run),
    "explanation": Export("Why did it change?", _USUAL, _explanation),
    "selection": Export("The picks", _USUAL, _selection),
    "outcome": Export("Where they leave each node", _USUAL, _end_states),
    "sweep": Export("The sweep", _USUAL, _sweep),
    "scenario": Export("The scenario, to hand out", ("json",), _scenario),
}

import pytest

import rash_explorer as rx
from rash_explorer.lessons.levels import levels
from tests.widgets.map_user import send
from tests.widgets.versions import open_widgets


@pytest.mark.parametrize(
    ("number", "greedy", "best"),
    [
        (1, "Nan", "Nan"),
        (2, "Nan", "Nan"),
        (3, "Bo", "Bo"),
        (4, "Bo Ana", "Ana Cy"),
        (5, "Cy Dee", "Ana Bo"),
        (6, "Ana Jo", "Jo Kit"),
        (7, "Eli Gus Kit", "Cy Eli Fay"),
    ],
)
def test_each_level_has_the_answers_that_its_hint_and_moral_speak_of(number, greedy, best):
    level = levels()[number - 1]
    assert (level.greedy, level.best.seeds) == (greedy.split(), best.split())
    thorough = level.scenario.select(method="thorough", progress=False)
    assert thorough.optimal
    assert level.harm(thorough.seeds) == pytest.approx(level.best.value)
    stars, words = level.verdict(level.best.seeds)
    assert (stars, "beat the algorithm" in words) == (3, greedy != best)
    assert level.verdict(level.greedy)[0] == (3 if greedy == best else 2)


@pytest.mark.parametrize(
    ("number", "seeds", "stars", "words"),
    [
        (1, ["Star"], 0, "as much harm"),
        (2, ["Star"], 0, "backfired"),
        (3, ["Ana"], 1, "greedy does better"),
        (4, ["Bo", "Cy"], 2, "Level with greedy"),
    ],
)
def test_a_weaker_attempt_is_told_so(number, seeds, stars, words):
    earned, said = levels()[number - 1].verdict(seeds)
    assert earned == stars
    assert words in said


def test_the_board_keeps_to_the_rules_and_remembers_the_best_attempt():
    game, other = rx.puzzle(6), rx.puzzle(6)
    board = game._board
    for node in ("Rex", "Jo", "Kit", "Ana"):
        send(board.map, "inspect", node)
    assert board.seeds == ["Jo", "Kit"]
    assert "All 2 are placed" in board._status.value
    assert not board._scores.value
    board._run.click()
    board._watch.value = "greedy"
    assert game._state.scenario.seeds == ("Ana", "Jo")
    send(board.map, "inspect", "Kit")
    assert game._state.scenario.seeds == ("Jo",)
    board._run.click()
    assert (game.stars, other.stars, game._state.message) == ({6: 3}, {}, "")
    game.close()
    other.close()


def test_closing_frees_every_widget():
    live = open_widgets()
    before = set(live)
    rx.puzzle().close()
    assert set(live) <= before


def test_an_unknown_level_is_refused():
    with pytest.raises(rx.InputError, match="between 1 and 7"):
        rx.puzzle(8)

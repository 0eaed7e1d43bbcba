import pytest

import rash_explorer as rx
from rash_explorer.scenarios import TOY_SCENARIOS


@pytest.mark.parametrize("name", TOY_SCENARIOS)
def test_a_toy_asks_a_question_that_is_saved_and_goes_with_its_story(name):
    toy = rx.Scenario.from_dataset(name)
    assert toy.question.endswith("?")
    assert rx.Scenario.from_json(toy.to_json()).question == toy.question
    assert toy.replace(k=2).question == toy.question
    assert toy.replace(story="Another.").question == ""


@pytest.mark.data
def test_the_rumour_on_bitcoin_alpha_is_as_its_story_says():
    rumour = rx.Scenario.from_dataset("bitcoin-rumour")
    assert (rumour.dataset, len(rumour.negative_seeds), rumour.k) == ("bitcoin-alpha", 10, 10)
    assert rumour.select(progress=False).reduction < 5

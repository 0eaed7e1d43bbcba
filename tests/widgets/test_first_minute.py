import re

import ipywidgets as widgets

import rash_explorer as rx


def next_step(user):
    markup = "".join(block.value for block in user.find(widgets.HTML, "tour"))
    return re.search(r'aria-current="step">.*?<b>(.*?)</b>', markup)[1]


def test_the_guide_says_what_this_is_and_follows_the_user_through_four_steps(visit):
    user = visit()
    assert {"RASH", "awareness", "Harm"} <= set(user.text("tour").split())
    assert next_step(user) == "Play"
    user.map.playing = True
    assert next_step(user) == "slider"
    user.slide(threshold=0.2)
    assert next_step(user) == "ask why"
    user.touch("Gus")
    assert next_step(user) == "Protect"
    user.click("Protect")
    user.settle()
    assert next_step(user) == "Puzzle"
    user.click("Hide the guide")
    assert "Press Play" not in user.text()
    user.click("Guide")
    assert "Press Play" in user.text()


def test_a_caption_asks_before_it_tells(visit):
    user = visit()
    mill = user.explorer.scenario
    assert mill.question in user.text("story")
    assert mill.story not in user.text()
    assert "rx-asking" in user.find(within="story")[0]._dom_classes
    user.click("Show the answer")
    assert "rx-asking" not in user.find(within="story")[0]._dom_classes
    assert mill.story in user.text("story")
    user.slide(threshold=0.9)
    assert "before your changes" in user.text("story")
    user.choose("Relapse and recovery", "networks")
    assert user.explorer.scenario.story not in user.text()


def test_a_story_without_a_question_is_simply_told(visit):
    user = visit(rx.Scenario.from_dataset("relapse").replace(story="Watch Mia."))
    assert "Watch Mia." in user.text("story")
    assert not user.find(widgets.ToggleButton, "story")


def test_the_puzzle_leaves_the_users_scenario_alone(visit):
    user = visit()
    user.slide(threshold=0.2)
    before = user.explorer.scenario
    user.click("Puzzle")
    level = user.find(within="puzzle-board")[0].level
    for node in level.best.seeds:
        user.touch(node)
    user.click("Run")
    assert level.verdict(level.best.seeds)[1] in user.state.announcement
    user.click("Watch it spread")
    assert user.explorer.scenario is before

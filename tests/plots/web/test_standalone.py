import re

import pytest

import rash_explorer as rx
from rash_explorer.plots.web import assets
from rash_explorer.plots.web.standalone import html_page


def test_a_page_is_the_same_each_time_and_refers_to_nothing_outside_it():
    page = html_page(rx.Scenario.from_dataset("rumour-mill"))
    assert page == html_page(rx.Scenario.from_dataset("rumour-mill"))
    assert not re.search(r"https?:|\bsrc=|\bhref=|^import ", page, re.MULTILINE)


def test_no_text_of_the_users_becomes_markup():
    text = "</script><!--<img>$title"
    network = rx.SignedNetwork.from_edges([(text, "b\ud800", 1)])
    page = html_page(rx.Scenario(network, seeds=[text], title=text))
    assert (page.count("</script>"), page.count("<img"), page.count("<!--")) == (2, 0, 0)
    assert page.encode()


@pytest.mark.parametrize("entry", ["widget.js", "standalone.js"])
def test_joined_modules_share_no_name(entry):
    declaration = r"^(?:const|let|class|function|async function) (\w+)"
    names = re.findall(declaration, assets.script(entry), re.MULTILINE)
    assert "MapView" in names
    assert len(names) == len(set(names))


def test_an_unknown_colouring_is_refused():
    with pytest.raises(rx.InputError, match="harm"):
        html_page(rx.Scenario.from_dataset("rumour-mill"), color="harms")

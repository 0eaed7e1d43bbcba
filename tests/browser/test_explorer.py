"""The explorer in a real browser. A page takes seconds to start, so each test is a whole visit."""

import json
import os
import re
import subprocess
import sys
import time

import pandas as pd
import pytest

import rash_explorer as rx
from rash_explorer.plots.palette import state_colours
from tests.browser.driver import SCREEN, blank_page, isolated, slide

pytestmark = pytest.mark.browser
both = pytest.mark.parametrize("app", ["voila", "lab"])

EXPLORE = "import rash_explorer as rx\nrx.explore()"


def expect(locator):
    from playwright.sync_api import expect

    return expect(locator)


def part(page, name):
    return page.locator(f".rx-{name}:visible")


def click(page, text):
    page.locator(".rx").get_by_role("button", name=text, exact=True).click()


def choose_tool(page, name, hint):
    click(page, name)
    expect(part(page, "hint")).to_contain_text(hint)


def dot(page, name):
    """Find a node, or an edge's handle, on the canvas that is on show."""
    named = page.locator("text").filter(has_text=re.compile(f"^{re.escape(name)}$"))
    return part(page, "canvas").locator(".object_grp").filter(has=named).locator(".dot")


def set_slider(page, name, fraction):
    """Drag a slider, and return the value that it then shows."""
    slider = part(page, f"slider-{name}")
    readout = slider.locator(".widget-readout")
    before = readout.inner_text()
    slide(slider, fraction)
    expect(readout).not_to_have_text(before)
    return json.loads(readout.inner_text())


def expect_colours(page, scenario, step):
    colours = state_colours(scenario.run().states[step])
    fills = [f"rgb{tuple(bytes.fromhex(colour[1:]))}" for colour in colours]
    page.wait_for_function(
        """wanted => Object.entries(wanted).every(([name, fill]) =>
            [...document.querySelectorAll('.rx-body > :not(.rx-behind) .dot')].some(
                dot => dot.nextSibling.textContent === name && dot.style.fill === fill))""",
        arg=dict(zip(scenario.network.nodes, fills, strict=True)),
    )


def expect_a_fit(page):
    frame = page.locator(".rx-explorer").bounding_box()
    assert frame["x"] + frame["width"] <= SCREEN["width"]
    assert frame["height"] <= SCREEN["height"]
    page.wait_for_function(
        """() => [...document.querySelectorAll('html, .rx, .rx-card')].every(
            part => part.closest('.rx-behind') || part.scrollWidth <= part.clientWidth + 1)"""
    )


@both
def test_a_first_visit(show, app):
    page = show(EXPLORE, app=app, dark=app == "lab")
    scenario = rx.Scenario.from_dataset("rumour-mill")
    expect_colours(page, scenario, 1)

    click(page, "Next reversal")
    expect(part(page, "verdict")).to_contain_text("Dee reverses")
    step = scenario.run().reversed_nodes["Dee"]
    expect_colours(page, scenario, step)
    expect_a_fit(page)

    dot(page, "Gus").click()
    expect(part(page, "verdict")).to_contain_text(scenario.run().explain("Gus", step - 1).summary)
    expect(part(page, "shares")).to_contain_text("Ivy")

    for name, fraction in (("susceptibility", 0.6), ("threshold", 0.05), ("adaptation", 0.3)):
        before = scenario.run().states[step]
        scenario = scenario.replace(**{name: set_slider(page, name, fraction)})
        assert state_colours(scenario.run().states[step]) != state_colours(before)
        expect_colours(page, scenario, step)
    for name, fraction in (("beta", 0.9), ("p", 0.2)):
        scenario = scenario.replace(**{name: set_slider(page, name, fraction)})
        expect(part(page, "tally")).to_contain_text(f"final harm {scenario.harm():.3g}")

    part(page, "speed").locator("select").select_option(label="3×")
    page.locator(".widget-play button").first.click()
    expect(part(page, "clock")).to_have_text("step 20 of 20")
    expect_colours(page, scenario, 20)

    click(page, "Protect")
    expect(part(page, "headline")).to_contain_text("with 3 seeds")
    scenario = scenario.replace(k=set_slider(page, "k", 0.4))
    expect(part(page, "headline")).to_contain_text(
        f"{scenario.select().reduction:.1f}% less harm with {scenario.k} seeds"
    )
    expect_a_fit(page)

    click(page, "Sweep")
    page.get_by_title("across 0.5, up 0.1").click()
    expect(part(page, "slider-susceptibility").locator(".widget-readout")).to_have_text("0.50")
    scenario = scenario.replace(susceptibility=0.5, threshold=0.1)
    expect_colours(page, scenario, 20)
    expect_a_fit(page)

    click(page, "Show code & download")
    expect(part(page, "code")).to_contain_text("susceptibility=0.5")
    with page.expect_download() as download:
        part(page, "export-run").get_by_role("button", name="CSV").click()
    table = pd.read_csv(download.value.path())
    assert table.step_20.tolist() == pytest.approx(scenario.run().states[20].tolist())
    expect_a_fit(page)


@both
@pytest.mark.data
def test_greedy_on_bitcoin_alpha_and_cancel(show, app):
    page = show(EXPLORE, app=app)
    part(page, "networks").locator("select").select_option(label="Bitcoin Alpha (3,783 nodes)")
    headline = part(page, "headline")
    expect(headline).to_contain_text("Press Run to pick 10 seeds")
    budget = part(page, "slider-k").locator(".widget-readout")
    budget.fill("20")
    budget.press("Enter")
    expect(headline).to_contain_text("Press Run to pick 20 seeds")
    click(page, "Run")
    expect(headline).to_contain_text("49.0% less harm with 20 seeds")
    expect(headline).to_contain_text("no 20 seeds can beat 57.2%")
    expect(part(page, "picks").locator("tbody tr")).to_have_count(20)
    expect(part(page, "short")).to_contain_text("still short of safety")
    expect_a_fit(page)

    # Greedy on a baseline runs for minutes, so Cancel always comes in time.
    part(page, "diffusion").locator("select").select_option(label="PLID")
    expect(headline).to_contain_text("stale")
    click(page, "Run")
    expect(part(page, "progress")).to_contain_text(re.compile(r"of 20 seeds, about .* left"))
    click(page, "Cancel")
    expect(headline).to_contain_text(re.compile(r"stopped after \d+ of 20"))
    expect(part(page, "run").get_by_role("button", name="Continue")).to_be_enabled()


def test_editing_awkward_labels_and_a_damaged_file(show):
    labels = ["<b>x</b>", "$a$", "=1+1"]
    edges = [(labels[0], labels[1], 1.0), (labels[1], labels[2], -1.0)]
    page = show(
        f"import rash_explorer as rx\nrx.explore(rx.SignedNetwork.from_edges({edges}))", app="lab"
    )
    expect(part(page, "canvas").locator("text.label")).to_have_text(sorted(labels))
    choose_tool(page, "Seed", "start it at +1")
    dot(page, labels[0]).click()
    expect(part(page, "verdict")).to_contain_text(re.compile(r"\$a\$ rises .* from <b>x</b>"))

    choose_tool(page, "Edit", "Drag")
    choose_tool(page, "Flip", "flip")
    dot(page, f"{labels[0]} → {labels[1]}").click()
    expect(part(page, "verdict")).to_contain_text("its foe <b>x</b>")
    expect(part(page, "story")).to_contain_text("2 edges, of which 2 hostile")
    choose_tool(page, "+ Friend", "then its friend")
    dot(page, labels[2]).click()
    expect(part(page, "hint")).to_have_text("Now click the friend that =1+1 influences.")
    dot(page, labels[0]).click()
    expect(part(page, "story")).to_contain_text("3 edges, of which 2 hostile")
    choose_tool(page, "Remove", "or the dot")
    dot(page, labels[2]).click()
    expect(part(page, "story")).to_contain_text("2 nodes and 1 edge")
    assert page.locator(".rx mjx-container").count() == 0

    click(page, "Open a file")
    for content, shown, text in (
        (b'{"format": ', "notice", "handout.json"),
        (rx.Scenario.from_dataset("relapse").to_json().encode(), "story", "Lea keeps Mia informed"),
    ):
        with page.expect_file_chooser() as chooser:
            part(page, "scenario-file").get_by_role("button").click()
        chooser.value.set_files(
            {"name": "handout.json", "mimeType": "text/json", "buffer": content}
        )
        expect(part(page, shown)).to_contain_text(text)


def test_the_command_serves_a_file_with_its_own_interpreter(browser, tmp_path):
    (tmp_path / "ties.csv").write_text("from;to;sign\nann;bob;friend\nbob;cat;foe\n")
    # Neither PATH nor the installed python3 kernel leads to this interpreter.
    env = os.environ | isolated(tmp_path) | {"PATH": str(tmp_path)}
    (kernel := tmp_path / "jupyter_data_dir/kernels/python3").mkdir(parents=True)
    (kernel / "kernel.json").write_text(
        '{"argv": ["none"], "display_name": "", "language": "python"}'
    )
    command = [
        sys.executable,
        "-m",
        "rash_explorer",
        "explore",
        "ties.csv",
        "--no-browser",
        "--port=0",
    ]
    with subprocess.Popen(
        command, cwd=tmp_path, env=env, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            url = process.stdout.readline().split()[-1]
            with blank_page(browser) as page:
                page.goto(url.split("?")[0])
                assert "/login" in page.url
                page.goto(url)
                expect(part(page, "story")).to_contain_text(
                    "3 nodes and 2 edges, of which 1 hostile"
                )
        finally:
            process.terminate()
    assert process.returncode == 0


def test_leaving_the_page_stops_its_kernel(show, notebooks):
    page = show("import ipywidgets\nipywidgets.Button()")
    kernel = json.loads(page.locator("#jupyter-config-data").text_content())["kernelId"]
    page.evaluate("dispatchEvent(new Event('beforeunload'))")
    deadline, log = time.monotonic() + 90, notebooks.server("voila").log
    while f"Kernel shutdown: {kernel}" not in log.read_text(errors="replace"):
        assert time.monotonic() < deadline
        page.wait_for_timeout(100)

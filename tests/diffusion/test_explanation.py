"""The sentence and the five lines that tell why a node changed."""

import pytest

import rash_explorer as rx


def why(edges, seeds=(), negative_seeds=(), **options):
    settings = {"susceptibility": 0.5, "threshold": 0.2, "adaptation": {"v": 0.5}} | options
    net = rx.SignedNetwork.from_edges([(name, "v", w) for name, w in edges.items()], nodes=["v"])
    return rx.Rash(net, **settings).simulate(seeds, negative_seeds=negative_seeds).explain("v")


CLEARS = "clears the threshold of 0.20"


@pytest.mark.parametrize(
    ("told", "sentence"),
    [
        (
            lambda: why({"a": 1}, ["a"]),
            f"v rises from 0.00 to 0.23: the pressure of 0.46, mostly from a, {CLEARS}.",
        ),
        (
            lambda: why({"a": 1}, ["a", "v"]),
            f"v falls from 1.00 to 0.73: the pressure of 0.46, mostly from a, {CLEARS}, "
            "but is too weak to hold it there.",
        ),
        (
            lambda: why({"a": -1}, ["v"], ["a"]),
            f"v falls from 1.00 to 0.27: the pressure of −0.46, mostly from its foe a, {CLEARS}.",
        ),
        (
            lambda: why({"a": -1}, ["v", "a"], hostile="oppose", adaptation=1),
            "v reverses from 1.00 to −0.46: the pressure of −0.46, mostly from its foe a, "
            f"{CLEARS}.",
        ),
        (
            lambda: why({"a": 1}, ["a"], ["v"], adaptation=1),
            f"v turns positive from −1.00 to 0.46: the pressure of 0.46, mostly from a, {CLEARS}.",
        ),
        (
            lambda: why({"a": 1}, ["a"], ["v"]),
            f"v rises from −1.00 to −0.27: the pressure of 0.46, mostly from a, {CLEARS}.",
        ),
        (
            lambda: why({"a": 0.6, "b": 0.5, "c": 0.4, "d": 1}, ["a", "b", "c"], ["d"]),
            f"v rises from 0.00 to 0.12: the pressure of 0.24, led by a, {CLEARS}.",
        ),
        (
            lambda: why({"a": 0.2}, ["a", "v"]),
            "v fades from 1.00 to 0.50: the pressure of 0.10 is too weak for the threshold "
            "of 0.20.",
        ),
        (
            lambda: why({"a": 1}, ["a"], threshold=0.4622),
            "v stays at 0.00: the pressure of 0.4621 is too weak for the threshold of 0.4622.",
        ),
        (
            lambda: why({"a": 1, "b": 1}, ["a"], ["b"]),
            "v stays at 0.00: its neighbours cancel each other out.",
        ),
        (
            lambda: why({"a": 1}, ["v"], threshold=0),
            "v fades from 1.00 to 0.50: no pressure reaches it.",
        ),
        (
            lambda: why({"a": 1}, ["v"], adaptation=1e-5),
            "v stays near 1.00: no pressure reaches it.",
        ),
        (
            lambda: why({"a": 1}, ["a"], adaptation=0),
            "v stays at 0.00: with an adaptation rate of 0, nothing can move it.",
        ),
        (lambda: why({}, ["v"]), "v fades from 1.00 to 0.50: nobody influences this node."),
        (
            lambda: why({"a": 1}, ["a"], steepness=2),
            "v rises from 0.00 to 0.15: the pressure of 0.46, mostly from a, passes a gate that "
            "is 63% open.",
        ),
    ],
)
def test_each_kind_of_update_has_its_sentence(told, sentence):
    assert told().summary == sentence


def test_the_five_lines_show_the_arithmetic():
    options = {"hostile": "oppose", "susceptibility": 0.25, "adaptation": 0.4}
    told = why({"a": 0.8, "b": -1}, ["a", "b", "v"], **options)
    assert [neighbour.node for neighbour in told.neighbours] == ["a", "b"]
    assert repr(told).splitlines()[1:] == [
        "1. Listen  friends P = 0.800, foes N = 1.000",
        "2. Mix     I = 0.750 × 0.800 − 0.250 × 1.000 = 0.350 (foes oppose)",
        "3. Squash  z = tanh I = 0.336",
        "4. Gate    |z| against θ = 0.200 gives g = 1",
        "5. Update  x = 0.600 × 1.000 + 0.400 × 1 × 0.336 = 0.735",
    ]
    assert "v, from step 0 to 1" in told._repr_html_()

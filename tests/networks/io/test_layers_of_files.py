"""Files that hold several networks or relations, and ``layer=``."""

import pytest

import rash_explorer as rx
from tests.networks.samples import CASES, CSV, MATRIX, NETWORK, zipped

PROJECT = (CASES / "two-networks.paj").read_text()
PAJEK = '*Vertices 3\n1 "Ash"\n2 "Birch"\n3 "Cedar"\n'
SPRING, AUTUMN = [1, -1], [-1, -1, 1]
LINKS = {"Spring": [(1, 2, 1), (2, 3, -1)], "Autumn": [(1, 2, -1), (2, 3, -1), (3, 1, 1)]}


def each(whole, part, edge):
    """Write both seasons: ``edge`` formats an edge, and ``part`` a season with its edges."""
    parts = (
        part.format(i=i, name=name, edges="".join(edge.format(*link) for link in links))
        for i, (name, links) in enumerate(LINKS.items(), 1)
    )
    return whole.format("".join(parts))


SEASONS = {
    "pajek project": PROJECT,
    "pajek relations": each(PAJEK + "{}", '*Arcs :{i} "{name}"\n{edges}', "{} {} {}\n"),
    "ucinet": "DL N=3 NM=2\nLEVEL LABELS:\nSpring Autumn\nDATA:\n"
    "0 1 0\n0 0 -1\n0 0 0\n0 -1 0\n0 0 -1\n1 0 0\n",
    "ucinet lists": each(
        ("DL N=3 NM=2 FORMAT=EDGELIST1\nMATRIX LABELS:\nSpring,Autumn\nDATA:\n{}"),
        "{edges}!\n",
        "{} {} {}\n",
    ),
    "gml": each(
        "{}",
        'graph [ name "{name}" directed 1 {edges} ]\n',
        "edge [ source {} target {} weight {} ] ",
    ),
    "graphml": each(
        "<graphml>{}</graphml>",
        '<graph id="{name}">{edges}</graph>',
        '<edge source="{}" target="{}"><data key="weight">{}</data></edge>',
    ),
    "zip": zipped(
        **{
            f"data/{name}.csv": "".join("{},{},{}\n".format(*link) for link in links)
            for name, links in LINKS.items()
        }
    ),
}


@pytest.mark.parametrize("kind", SEASONS)
def test_an_open_choice_is_listed_and_can_be_made(read, refuse, kind):
    content = SEASONS[kind]
    refuse(content, "Spring", "Autumn", "layer=")
    for layer, weights in [("Spring", SPRING), (1, SPRING), ("autumn", AUTUMN), ("2", AUTUMN)]:
        assert read(content, layer=layer).weights.tolist() == weights
    for wrong in ("Winter", 0, 3, -1):
        refuse(content, f"no layer {wrong!r}", "Spring", "Autumn", layer=wrong)


def test_a_choice_inside_a_choice_is_a_path(read, refuse):
    archive = zipped(**{"ties.csv": CSV, "waves.paj": PROJECT})
    refuse(archive, "'Spring' and 'Autumn'", 'layer="waves.paj/Spring"|', layer="waves.paj")
    assert read(archive, layer="waves.paj/Autumn") == read(archive, layer="2/2")
    assert read(archive, layer="2/2").name == "ties, waves.paj/Autumn"
    assert read(archive, layer="2/2").weights.tolist() == AUTUMN


def test_the_paperwork_in_an_archive_is_no_choice(read):
    archive = zipped(**{"README.txt": "About", "waves.paj": PROJECT, ".DS_Store": "x"})
    assert read(archive, "not 'README.txt'", layer=2).weights.tolist() == AUTUMN


def test_a_layer_is_never_ignored(read, refuse):
    refuse(CSV, "no layer 'Autumn'", layer="Autumn")
    spring = PROJECT.partition("\n\n")[0]
    refuse(spring, "only 'Spring'", layer="Autumn")
    assert read(spring, layer="Spring") == read(spring, layer=1)
    assert read(zipped(ties=CSV), layer="ties") == NETWORK
    with pytest.raises(rx.InputError, match="no layer"):
        rx.SignedNetwork.from_frame(MATRIX, layer=2)
    with pytest.raises(rx.InputError, match="name, or a number"):
        read(PROJECT, layer=True)


def test_a_hostile_relation_is_hostile_alone_or_merged(read, refuse):
    text = PAJEK + '*Arcs :1 "Likes"\n1 2 2\n1 3 -1\n*Arcs :2 "dislikes"\n2 3 1\n3 1 {}\n'
    assert read(text.format(2)).weights.tolist() == [2, -1, -1, -2]
    assert read(text.format(2), layer="dislikes").weights.tolist() == [-1, -2]
    assert read(text.format(2), signs={"dislikes": 0}).weights.tolist() == [2, -1]
    refuse(text.format(-2), "both positive and negative", "line 10")
    ucinet = (CASES / "like-dislike.dl").read_text()
    assert read(ucinet, layer="DISLIKE").n_hostile == 2
    merged = read(ucinet, signs={"DISLIKE": -1})
    assert (merged.n_edges, merged.n_hostile) == (4, 2)


def test_signs_for_numbered_relations_leave_equal_weights_alone(read):
    text = PAJEK + "*Arcs :1\n1 2 2\n*Arcs :2\n2 3 1\n"
    assert read(text, signs={1: 1, 2: -1}).weights.tolist() == [2, -1]

"""Limits, and files damaged at random."""

import gzip
import io
import random
import re
import warnings

import pytest

import rash_explorer as rx
from rash_explorer.networks.io import size_limits as limits
from rash_explorer.networks.io.files import unpacking as source
from tests.networks.samples import CSV, NETWORK, SAME, UNLABELLED, VOTES, members, zipped

SAMPLES = {**SAME, **UNLABELLED, "votes": VOTES.encode(), "large": CSV.encode() + b"1,2,-1\n" * 400}
SCRAPS = [
    *(bytes([byte]) for byte in b"\"',;\t\n\r #%*[]<>&-+.0\0\xff\xc3"),
    *(b"nan", b"1e999", b"9" * 40, b"source", "²".encode(), b"01/02/2024", b"\n\n", b",,"),
]


def undated(workbook):
    """Take the time of saving out, or seeded damage would differ from run to run."""
    parts, dated = members(workbook), "docProps/core.xml"
    return zipped(
        **{**parts, dated: re.sub(rb"\d{4}-[\dT:-]+Z", b"2000-01-01T00:00:00Z", parts[dated])}
    )


SAMPLES |= {way: undated(data) for way, data in SAMPLES.items() if way.startswith("xlsx")}


def damage(data, chance):
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 1, 1, 5, 40, len(data)])
        other = chance.randrange(len(data) + 1)
        scrap = chance.choice([b"", chance.choice(SCRAPS), chance.randbytes(1), data[other:][:30]])
        data = data[:start] + scrap + data[end:]
    return data


def damaged_copies(way, rounds):
    chance = random.Random(way)
    for _ in range(rounds):
        if way.startswith("xlsx") and chance.random() < 0.7:
            # Damage to the archive stops at its checksum, and would never reach the cells.
            parts, sheet = members(SAMPLES[way]), "xl/worksheets/sheet1.xml"
            yield zipped(**{**parts, sheet: damage(parts[sheet], chance)})
        else:
            yield damage(SAMPLES[way], chance)


@pytest.mark.parametrize("way", SAMPLES)
def test_a_damaged_file_gives_a_network_or_our_own_error(way):
    for data in damaged_copies(way, 30):
        with warnings.catch_warnings(action="error"):
            warnings.simplefilter("ignore", rx.InputWarning)
            try:
                outcome = rx.read_network(io.BytesIO(data)).n_nodes
            except rx.InputError as error:
                outcome = len(str(error)) < 1000
        assert outcome, data


def test_size_limits(refuse, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**20)
    large = b"1,2,-1\n" * 200_000
    refuse(large, "limit of 1 MiB")
    refuse(gzip.compress(large), "limit of 1 MiB once unpacked")
    refuse(zipped(ties=large), "once unpacked")
    monkeypatch.setattr(limits, "ANY_RATIO_BYTES", 2**10)
    refuse(gzip.compress(large[: 2**19]), "100 times its size")


def test_a_large_stream_is_measured_and_then_read(read, monkeypatch):
    monkeypatch.setattr(source, "_KEPT_WHILE_UNSURE", 10)
    assert read(SAME["gzip"]) == read(SAME["zip"]) == NETWORK


@pytest.mark.parametrize(
    ("content", "part"),
    [
        ("*Vertices 999999999999\n", "10,000,000 nodes"),
        ("%%MatrixMarket matrix coordinate real general\n99999999 99999999 0\n", "nodes"),
        ("0," * 6000, "5,001 columns"),
        ("<graphml>" + "<graph>" * 5000, "100 levels"),
        ("graph [ " * 5000, "100 levels"),
        (gzip.compress(gzip.compress(gzip.compress(SAME["gzip"]))), "3 times over"),
        (SAME["gzip"][:-12], "cut short"),
        (zipped(a=CSV, b=CSV), "'a' and 'b'"),
    ],
    ids=lambda value: value[:16] if isinstance(value, str) else "archive",
)
def test_other_limits(refuse, content, part):
    refuse(content, part)


def test_xml_entities_are_never_expanded(refuse, save):
    own = save("secret", "other.txt").as_uri()
    body = '<graphml><graph><node id="&e;"/></graph></graphml>'
    for doctype in ('[<!ENTITY e "text">]', f'[<!ENTITY e SYSTEM "{own}">]', f'SYSTEM "{own}"'):
        refuse(f"<!DOCTYPE graphml {doctype}>{body}", "entities")
    parts, sheet = members(SAME["xlsx"]), "xl/worksheets/sheet1.xml"
    parts[sheet] = b'<!DOCTYPE worksheet [<!ENTITY e "text">]>' + parts[sheet]
    refuse(zipped(**parts), "entities")

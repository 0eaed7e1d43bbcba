"""Names and parameters from a second table."""

import pandas as pd
import pytest

import rash_explorer as rx
from tests.networks.samples import workbook

TIES = "source,target,sign\n1,2,1\n2,3,-1\n"


def test_values_reach_the_model_by_label(read):
    table = "Id;λ;Threshold (θ);alpha;w;b\n3;0,9;0,25;0,5;2;0,4\n1;0,1;;;;\n"
    network = read(TIES, node_table=table)
    assert network.attributes == {
        "susceptibility": {1: 0.1, 3: 0.9},
        "threshold": {3: 0.25},
        "adaptation": {3: 0.5},
        "vulnerability": {3: 2},
        "safety": {3: 0.4},
    }
    assert rx.Rash(network).susceptibility.tolist() == [0.1, 0, 0.9]


@pytest.mark.parametrize(
    "table",
    [
        "Our class\nid,name,bio\n2,Ana,likes tea\n1,Zed,\n",
        "Id,Label\n1,Zed\n2,Ana\n",
        "1 Zed\n2 Ana\n",
        workbook(ties=[["source", "target"]], people=[["id", "name"], [1, "Zed"], [2, "Ana"]]),
        pd.DataFrame({"name": ["Ana", "Zed"]}, index=[2, 1]),
    ],
    ids=["title", "gephi", "no header", "xlsx", "frame"],
)
def test_names_become_labels(read, table):
    network = read(TIES, node_table=table)
    assert list(network.edges()) == [("Ana", "3", -1), ("Zed", "Ana", 1)]
    assert network.attributes["id"] == {"3": 3, "Ana": 2, "Zed": 1}


def test_the_column_that_matches_is_the_key(read):
    network = read("a,b,-1\n", "'id' went unused", node_table="id,name,theta\n1,b,0.3\n")
    assert network.attributes == {"threshold": {"b": 0.3}}


def test_surprises_are_reported(read):
    assert read(TIES, "isolated: 4", node_table="id,b\n1,0.1\n4,0.2\n").nodes == (1, 2, 3, 4)
    read(TIES, "'treshold' went unused", node_table="id,b,treshold\n1,0.1,0.2\n")
    named = read(TIES, "named 'Jo'", node_table="id,name\n1,Jo\n2,Jo\n3,Al\n")
    assert named.nodes == ("Al", "Jo (1)", "Jo (2)")


@pytest.mark.parametrize(
    ("table", "part"),
    [
        ("id,theta\n1,0.2\n2,1.5\n", "'1.5' on line 3"),
        ("id,theta\n1,high\n", "'high' on line 2"),
        ("id,theta\n1,0.2\n1,0.3\n", "lines 2 and 3"),
        ("id,theta,threshold\n1,0.2,0.3\n", "both give threshold"),
        ("id,theta\nana,0.2\n", "No row matches"),
        ("1,0.2\n2,0.3\n", "No header"),
    ],
)
def test_faults_are_named(refuse, table, part):
    refuse(TIES, "Node table:", part, node_table=table)

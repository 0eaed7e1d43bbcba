import json

import rash_explorer as rx
from rash_explorer.cli import main


def test_a_saved_scenario_is_described_with_its_settings(tmp_path, capsys):
    net = rx.SignedNetwork.from_edges([("ana", "bo", -1.0), ("bo", "cy", 1.0)])
    rx.Scenario(net, seeds=["ana"], hostile="oppose", threshold=0.25).save(path := tmp_path / "s")
    assert main(["info", str(path), "--json"]) == 0
    described = json.loads(capsys.readouterr().out)
    assert (described["nodes"], described["hostile_edges"]) == (3, 1)
    assert described["scenario"]["seeds"] == ["ana"]
    assert main(["info", str(path)]) == 0
    facts = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["Hostile", "oppose"] in facts
    assert ["Threshold", "0.25"] in facts
    assert ["Adaptation", "per", "node"] in facts

"""docs/paper.md points to code that is there."""

import re
from importlib import import_module

import antiquiz as aq
from tests.helpers import ROOT


def test_every_name_in_the_map_is_in_the_file_beside_it():
    page = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8")
    rows = re.findall(r"\| `([\w/]+)\.py` \| (.*) \|", page)
    assert len(rows) > 20
    game = aq.paper_game()
    # These two get their attributes when they are made.
    made = {"Game": game, "Measurement": aq.solve(game).standard}
    for file, names in rows:
        module = import_module("antiquiz." + file.replace("/", "."))
        for name in re.findall(r"`([\w.]+)`", names):
            owner, _, attribute = name.partition(".")
            found = getattr(module, owner)
            assert not attribute or hasattr(made.get(owner, found), attribute), name

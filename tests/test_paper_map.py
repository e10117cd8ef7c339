"""docs/paper.md points to code that is there."""

import re
from functools import reduce
from importlib import import_module

from tests.helpers import ROOT


def test_every_name_in_the_map_is_in_the_file_beside_it():
    page = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8")
    rows = re.findall(r"\| `([\w/]+)\.py` \| (.*) \|", page)
    assert len(rows) > 20
    for file, names in rows:
        module = import_module("antiquiz." + file.replace("/", "."))
        for name in re.findall(r"`([\w.]+)`", names):
            assert reduce(getattr, name.split("."), module) is not None

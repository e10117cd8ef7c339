"""An Immutable behaves as the frozen dataclass with the same fields does."""

import copy
import pickle
from dataclasses import FrozenInstanceError, asdict, dataclass, field, replace
from functools import cached_property

import pytest

from antiquiz.immutable import Immutable


class Ours(Immutable):
    heads: float
    name: str = "coin"
    secret: str = field(default="", repr=False, compare=False)

    @cached_property
    def tails(self):
        return 1 - self.heads


@dataclass(frozen=True)
class Theirs:
    heads: float
    name: str = "coin"
    secret: str = field(default="", repr=False, compare=False)

    @cached_property
    def tails(self):
        return 1 - self.heads


class Twin(Ours):
    pass


class Unique(Immutable, eq=False):
    heads: float


OBSERVATIONS = {
    "equal": lambda coin: coin(0.25) == coin(heads=0.25),
    "unequal": lambda coin: coin(0.25) != coin(0.25, "die"),
    "not compared": lambda coin: coin(0.25, secret="key") == coin(0.25),
    "no tuple": lambda coin: coin(0.25) == (0.25, "coin"),
    "hash": lambda coin: hash(coin(0.25, secret="key")),
    "repr": lambda coin: repr(coin(0.25, secret="key")).removeprefix(coin.__name__),
    "replace": lambda coin: asdict(replace(coin(0.25), name="die")),
    "pickle": lambda coin: asdict(pickle.loads(pickle.dumps(coin(0.25, "die")))),
    "copy": lambda coin: asdict(copy.deepcopy(coin(0.25, "die"))),
    "cached": lambda coin: coin(0.25).tails,
    "match": lambda coin: coin.__match_args__,
}


@pytest.mark.parametrize("observe", OBSERVATIONS.values(), ids=OBSERVATIONS)
def test_it_behaves_as_a_frozen_dataclass(observe):
    assert observe(Ours) == observe(Theirs)


@pytest.mark.parametrize("name", ["heads", "name", "tails", "unknown"])
def test_nothing_can_be_set(name):
    with pytest.raises(FrozenInstanceError):
        setattr(Ours(0.25), name, 1)


def test_nothing_can_be_deleted():
    with pytest.raises(FrozenInstanceError):
        del Ours(0.25).heads


def test_another_class_with_the_same_values_is_not_equal():
    assert Twin(0.25) != Ours(0.25)


def test_without_eq_an_object_equals_only_itself():
    first = Unique(0.25)
    assert len({first, first, Unique(0.25)}) == 2

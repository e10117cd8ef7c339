"""What the app starts with, and what is refused before it opens."""

import pytest

from antiquiz.cli.arguments import parse
from antiquiz.cli.commands.launch import Launch
from antiquiz.errors import InputError


def test_the_home_screen_carries_on_the_session_of_play():
    launch = Launch(parse(["play"]))
    assert launch.session is launch.learner.session


@pytest.mark.parametrize("option", ["--lessons", "--theta", "--seed", "--backend", "--deck"])
def test_a_bad_option_is_refused_before_anything_uses_it(option):
    with pytest.raises(InputError, match="nonsense"):
        Launch(parse(["play", option, "nonsense"]))

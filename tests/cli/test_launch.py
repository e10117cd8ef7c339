"""What the app starts with, and what is refused before it opens."""

import pytest

from antiquiz.cli.arguments import parse
from antiquiz.cli.commands.launch import Launch
from antiquiz.cli.options import session_of
from antiquiz.errors import InputError


def described(session):
    choice = session.choice
    return choice.game.theta, choice.game.k, choice.kind, session.backend.source, session.freedom


def test_the_default_session_is_the_one_that_no_options_ask_for():
    arguments = parse(["play"])
    assert described(Launch(arguments).session) == described(session_of(arguments))


def test_the_home_screen_carries_on_the_session_of_play():
    launch = Launch(parse(["play"]))
    assert launch.session is launch.learner.session


@pytest.mark.parametrize("option", ["--lessons", "--theta", "--seed", "--backend", "--deck"])
def test_a_bad_option_is_refused_before_anything_uses_it(option):
    with pytest.raises(InputError, match="nonsense"):
        Launch(parse(["play", option, "nonsense"]))

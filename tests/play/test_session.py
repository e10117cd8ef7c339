"""The rules of play, alone and through both front ends."""

from pathlib import Path

import pytest

import antiquiz as aq
from antiquiz.core.measurement import Kind
from antiquiz.devices.backends import Simulator
from antiquiz.plain import course, game
from antiquiz.play.choice import choice_for
from antiquiz.play.round import Phase
from antiquiz.play.session import Freedom, Session
from tests.tui.driver import running


def new_session(freedom=Freedom.GAME, phase=Phase.MEASURE):
    session = Session(choice_for(aq.paper_game()), Simulator("simulator", 1), 1, freedom)
    if phase >= Phase.OUTCOME:
        session.measure()
    if phase >= Phase.GUESS:
        session.show_hint()
    if phase >= Phase.RESULT:
        session.guess(session.round.best[0])
    return session


CHANGES = {
    "backend": (Freedom.BACKEND, lambda s: s.switch_backend(Simulator("manila", 1))),
    "measurement": (Freedom.MEASUREMENT, lambda s: s.choose(s.choice.pick(Kind.ANTICIPATIVE))),
    "axis": (Freedom.MEASUREMENT, lambda s: s.choose(s.choice.turn(10))),
    "theta": (Freedom.GAME, lambda s: s.choose(s.choice.previous_theta())),
    "k": (Freedom.GAME, lambda s: s.choose(s.choice.next_k())),
    "game": (Freedom.GAME, lambda s: s.switch_game(choice_for(aq.load_game("bb84")))),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_needs_its_freedom_and_a_pause_between_rounds(change):
    needed, make_change = CHANGES[change]
    for freedom in Freedom:
        for phase in Phase:
            session = new_session(freedom, phase)
            before = (session.choice, session.backend, session.round)
            if freedom >= needed and phase in (Phase.MEASURE, Phase.RESULT):
                make_change(session)
                assert (session.choice, session.backend) != before[:2]
                assert session.phase == Phase.MEASURE
            else:
                with pytest.raises(aq.InputError, match=r"lesson sets|Finish this round"):
                    make_change(session)
                assert (session.choice, session.backend, session.round) == before
                assert session.phase == phase


@pytest.mark.parametrize(
    "step, allowed",
    [
        (Session.measure, {Phase.MEASURE, Phase.RESULT}),
        (Session.show_hint, {Phase.OUTCOME}),
        (
            lambda session: session.guess(session.round.best[0] if session.round else 0),
            {Phase.GUESS},
        ),
    ],
)
def test_the_steps_of_a_round_come_only_in_order(step, allowed):
    for phase in set(Phase) - allowed:
        with pytest.raises(aq.InputError):
            step(new_session(phase=phase))
    for phase in allowed:
        session = new_session(phase=phase)
        step(session)
        assert session.phase != phase


@pytest.mark.parametrize("theta, up, down", [(90, 90, 85), (62, 65, 60), (5, 10, 1), (0.5, 5, 0.5)])
def test_theta_steps_to_multiples_of_five(theta, up, down):
    choice = new_session().choice.with_theta(theta)
    assert choice.next_theta().game.theta == up
    assert choice.previous_theta().game.theta == down


# The same scenarios in the app and in plain mode

ACTIONS = {
    "anticipative": ("a", "a"),
    "axis at 10": ("shift+right", "own 10"),
    "theta 85": ("-", "theta 85"),
    "theta 90": ("+", "theta 90"),
    "k 2": ("k", "k 2"),
    "manila": ("b 2", "backend manila"),
    "bb84": ("g 2", "game bb84"),
}
"""The app's keys and plain mode's line for each action. `round` plays a round."""

SCENARIOS = {
    # name: (the lesson's measurement, or None for free play; the actions; what they lead to)
    "free play": (
        None,
        ["round", "anticipative", "round", "axis at 10", "round"],
        ("Two bases", 90, 1, "own", "simulator", 3),
    ),
    "each k has its own score": (
        None,
        ["round", "round", "k 2", "round"],
        ("Two bases", 90, 2, "standard", "simulator", 1),
    ),
    "a score comes back with its θ": (
        None,
        ["round", "theta 85", "round", "round", "theta 90"],
        ("Two bases", 90, 1, "standard", "simulator", 1),
    ),
    "another backend starts afresh": (
        None,
        ["round", "round", "manila", "round"],
        ("Two bases", 90, 1, "standard", "manila", 1),
    ),
    "only the paper's game has a θ": (
        None,
        ["round", "bb84", "theta 85", "round"],
        ("BB84", None, None, "standard", "simulator", 1),
    ),
    "a lesson fixes its game": (
        "any",
        ["anticipative", "k 2", "theta 85", "bb84", "round"],
        ("Two bases", 90, 1, "anticipative", "simulator", 1),
    ),
    "an early lesson fixes the measurement too": (
        "standard",
        ["anticipative", "axis at 10", "k 2", "round", "manila", "round"],
        ("Two bases", 90, 1, "standard", "manila", 1),
    ),
}


@pytest.fixture
def sessions(monkeypatch):
    """Every Session that is made, in order."""
    made = []
    start = Session.__init__

    def recording(session, *arguments, **options):
        start(session, *arguments, **options)
        made.append(session)

    monkeypatch.setattr(Session, "__init__", recording)
    return made


def command_for(measurement):
    if measurement is None:
        return ["play", "--seed", 4]
    Path("mine").mkdir()
    lesson = f'# One\n## Play\n- show: rounds(paper(90, 1), "{measurement}", 9)'
    Path("mine/one.md").write_text(lesson, encoding="utf-8")
    return ["learn", "--lessons", "mine", "--seed", 4]


def in_the_app(command, actions, sessions):
    with running(*command) as user:
        session = sessions[-1]
        for action in actions:
            if action != "round":
                user.press(*ACTIONS[action][0].split())
                continue
            while session.phase != Phase.GUESS:
                user.press("enter")
            answers = session.choice.game.answers
            guess = session.round.in_play[0]
            user.press(answers[guess] if answers[guess].isdigit() else str(guess + 1))
    return session


def in_plain_mode(command, actions, sessions, cli, monkeypatch):
    lines = ["" if action == "round" else ACTIONS[action][1] for action in actions]

    def player(prompt):
        if prompt.startswith("4 Guess"):
            played = sessions[-1].round
            return played.game.answers[played.in_play[0]]
        if prompt.startswith("Enter starts"):
            return ""
        return lines.pop(0) if lines else "quit"

    for module in (course, game):
        monkeypatch.setattr(module, "ask", player)
    assert cli(*command, "--plain").code == 0
    return sessions[-1]


def standing(session):
    chosen = session.choice.game
    backend = session.backend.source.backend
    return (
        chosen.name,
        chosen.theta,
        chosen.exclude,
        session.choice.kind,
        backend,
        session.score.rounds,
    )


def history(session):
    return [(r.input, r.outcome, r.hint, r.guess) for r in session.match.rounds]


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_both_front_ends_follow_the_same_rules(scenario, sessions, cli, monkeypatch):
    measurement, actions, expected = SCENARIOS[scenario]
    command = command_for(measurement)
    app = in_the_app(command, actions, sessions)
    plain = in_plain_mode(command, actions, sessions, cli, monkeypatch)
    assert standing(app) == expected
    assert standing(plain) == expected
    assert history(app) == history(plain)
    assert app.score == plain.score


def test_a_round_waits_unchanged_while_the_player_visits_the_lab():
    with running("--seed", 3) as user:
        user.press("p", "enter", "enter", "escape", "l", "2", "k", "k", "k")
        assert "Finish this round first" in user.text
        user.press("escape", "escape", "p")
        assert "k = 1" in user.text
        assert "▶ Guess" in user.text


def test_after_k_is_changed_in_the_lab_the_old_round_and_its_score_are_put_away():
    with running("play", "--seed", 3) as user:
        user.press("enter", "enter", "1", "l", "k", "escape")
        assert "k = 2" in user.text
        assert "▶ Measure" in user.text
        user.press("enter")
        assert "Wins" not in user.text

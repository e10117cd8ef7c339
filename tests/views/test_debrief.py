"""Matches of twelve, and a debrief whose every figure is worked out again by plain loops."""

import re
from itertools import product

import numpy as np
import pytest
from rich.console import Console

import antiquiz as aq
from antiquiz.core.measurement import Kind
from antiquiz.devices.backends import Backend, Simulator
from antiquiz.devices.deck import Source
from antiquiz.play.choice import choice_for
from antiquiz.play.round import Round
from antiquiz.play.session import Freedom, Session
from antiquiz.views.debrief import debrief, luck_chart
from tests.helpers import random_game
from tests.views.cases import bayes, left_by, likelihoods

PAPER = choice_for(aq.paper_game())
BEST = PAPER.pick(Kind.ANTICIPATIVE)


def play(session, rounds, mistakes=()):
    for number in range(rounds):
        played = session.measure()
        session.show_hint()
        worst = min(played.in_play, key=lambda y: played.chances[y])
        session.guess(worst if number in mistakes else played.best[0])
    return session


def after(choice, rounds=12, mistakes=(), **rules):
    return play(Session(choice, Simulator("simulator", 1), 1, **rules), rounds, mistakes)


def printed(parts, width=400):
    console = Console(width=width)
    with console.capture() as capture:
        for part in parts:
            console.print(part)
    return capture.get()


def test_a_match_ends_after_twelve_rounds_and_the_score_goes_on():
    session = after(PAPER, 11)
    assert not session.match_over
    play(session, 1).next_round()
    assert session.match_over
    assert len(session.match_rounds) == 12
    played = session.measure()
    assert session.match_rounds == []
    assert not session.match_over
    session.show_hint()
    assert [session.guess(played.best[0])] == session.match_rounds
    assert session.score.rounds == 13
    assert play(session, 11).match_over


def test_each_k_counts_its_own_rounds():
    session = after(PAPER, 7)
    session.choose(PAPER.with_k(2))
    assert len(play(session, 5).match_rounds) == 5
    session.choose(BEST)
    assert play(session, 5).match_over


def test_a_lessons_rounds_are_no_match():
    assert not after(PAPER, length=12).match_over


def test_there_is_no_debrief_before_the_first_round():
    with pytest.raises(aq.InputError, match="Finish a round"):
        debrief(after(PAPER, 0))


@pytest.mark.parametrize(
    "choice, mistakes, words, suggested",
    [
        (PAPER, (), "anticipative", (Kind.ANTICIPATIVE, 1)),
        (BEST, (0, 1, 2), "closest to the outcome", None),
        (PAPER, (0, 1, 2), "closest to the outcome", (Kind.ANTICIPATIVE, 1)),
        (BEST, (), "the puzzles", None),
        (BEST.with_k(0), (), "standard", (Kind.STANDARD, 0)),
        (PAPER.with_k(0), (), "the puzzles", (Kind.STANDARD, 1)),
        (PAPER.with_k(3), (), "the puzzles", (Kind.STANDARD, 1)),
    ],
)
def test_the_advice_fits_the_play(choice, mistakes, words, suggested):
    result = debrief(after(choice, mistakes=mistakes))
    assert words in printed(result.sections[3][1])
    suggestion = result.suggestion
    assert (suggestion and (suggestion.kind, suggestion.game.k)) == suggested


def test_nothing_is_suggested_that_cannot_be_taken():
    assert debrief(after(PAPER, freedom=Freedom.BACKEND)).suggestion is None
    deck = Simulator("simulator", 1).fill([(PAPER.game, PAPER.measurement)], 20)
    assert debrief(play(Session(PAPER, Backend(deck), 1), 12)).suggestion is None


def test_arrows_that_are_no_measurement_do_not_spoil_the_debrief():
    session = after(PAPER)
    session.choose(PAPER.along(0, 10, 20))
    assert debrief(session).suggestion.kind == Kind.ANTICIPATIVE


@pytest.mark.parametrize("choice, mistakes", [(PAPER, (3, 8)), (BEST, ())])
def test_a_typical_debrief_fits_between_the_title_and_the_footer_of_24_rows(choice, mistakes):
    result = debrief(after(choice, mistakes=mistakes))
    parts = [result.headline]
    for title, section in result.sections:
        parts += [title, *section]
    assert len(printed(parts, 74).splitlines()) <= 21


def test_plain_mode_prints_it_after_the_twelfth_round_and_takes_no_line(cli):
    one_round = "\n+a\n-a\n+b\n-b\n"  # what is left over after the guess is refused as a command
    out = cli("play", "--plain", "-k", 3, typed=one_round * 2 + "debrief\n" + one_round * 10).out
    assert "So far: 2 wins and 2 best guesses in 2 rounds." in out
    assert out.count("What was luck") == 2
    assert "Enter" not in out[out.index("Well played") : out.index("Round 13")]


# Any game, any mix of measurements, any guesses


def any_match(seed):
    """A session, and the choice of each round. Noise is an outcome that is drawn blindly."""
    rng = np.random.default_rng(seed)
    if seed % 2:
        game = random_game(rng)
    else:
        game = aq.paper_game(rng.choice([1, 60, 90]), seed // 2 % 4)
    start = choice_for(game)
    noisy = seed % 3 == 0
    sloppiness = rng.choice([0, 0.1, 0.8])
    pool = [start, start.pick(Kind.ANTICIPATIVE)]
    if game.dimension == 2:
        pool += [start.along(0, 100, 220), start.along(5, 60)]
        pool += [start.along(axis) for axis in (0, 18, 40, 70)]
    pool = rng.permutation(pool)[: rng.choice([1, 2, 8])]

    session = Session(start, Simulator("simulator", 0), 0)
    choices = list(rng.choice(pool, rng.choice([1, 5, 12, 12])))
    for choice in choices:
        x = rng.choice(len(game.inputs), p=game.priors)
        outcomes = range(len(choice.measurement.outcomes))
        chances = np.array([likelihoods(choice, z)[x] for z in outcomes]) + noisy
        z = rng.choice(outcomes, p=chances / chances.sum())
        s = rng.choice(len(game.hints), p=game.alpha[x])
        source = Source("manila" if noisy else "simulator")
        played = Round(game, choice.measurement, start.solution.upper_bound, source, 0, x, z, s)
        guesses = played.in_play if rng.random() < sloppiness else played.best
        session.match.guess(played, rng.choice(guesses))
        session.choose(choice)
    return session, choices


def chances_in(choice, played):
    """Each answer's chance. Where theory forbids the case, the hint alone counts."""
    game = choice.game
    chances = bayes(choice, played.outcome, played.hint)
    if chances is None:
        weights = game.priors * game.alpha[:, played.hint]
        chances = dict(zip(game.answers, weights @ game.right / weights.sum(), strict=True))
    return chances


def long_run(choice):
    game = choice.game
    total = 0
    for z, s in product(range(len(choice.measurement.outcomes)), range(len(game.hints))):
        total += max(game.priors * likelihoods(choice, z) * game.alpha[:, s] @ game.right)
    return total


def figure(pattern, text):
    return float(re.search(pattern, text)[1])


@pytest.fixture(scope="module", params=range(24))
def match(request):
    session, choices = any_match(request.param)
    return session, list(zip(choices, session.match.rounds, strict=True)), debrief(session)


def test_what_is_said_of_luck_is_true(match):
    session, rounds, result = match
    game = session.choice.game
    said = printed(result.sections[0][1])
    chances = [chances_in(c, played)[game.answers[played.guess]] for c, played in rounds]
    wins = sum(game.right[played.input, played.guess] for _, played in rounds)
    assert figure(r"(\d+) win", result.headline.plain) == wins
    average = figure(r"win ([\d.]+) on average", said)
    assert average == pytest.approx(sum(chances), abs=0.0501)
    surplus = 0
    if "gave you" in said:
        surplus = figure(r"gave you ([\d.]+)\. ", said)
    if "cost you" in said:
        surplus = -figure(r"cost you ([\d.]+)\. ", said)
    assert average + surplus == pytest.approx(wins)
    assert ("noisy" in said) == (rounds[0][1].source.backend == "manila")
    assert ("no say" in said) == all(min(p, 1 - p) < 1e-12 for p in chances)

    patterns = np.array(list(product([0, 1], repeat=len(rounds))))
    weights = np.where(patterns, chances, 1 - np.array(chances)).prod(axis=1)
    spread = np.bincount(patterns.sum(axis=1), weights)
    line, _, marked = luck_chart(session).series
    assert line.y == pytest.approx(100 * spread, abs=1e-9)
    assert marked.x == [wins]
    for fewest, most in re.findall(r"(\d+) to (\d+) wins", said):
        assert spread[int(fewest) : int(most) + 1].sum() >= 0.95


def test_what_is_said_of_guesses_is_true(match):
    session, rounds, result = match
    game = session.choice.game
    parts = result.sections[1][1]
    said = printed(parts)
    misses = {}
    for number, (choice, played) in enumerate(rounds, 1):
        chances = chances_in(choice, played)
        yours = chances[game.answers[played.guess]]
        if yours < max(chances.values()) - 1e-9:
            misses[str(number)] = [100 * yours, 100 * max(chances.values())]
            if "closer" in said:
                closeness = likelihoods(choice, played.outcome)
                assert closeness[played.nu] > closeness[played.guess]
    rows = getattr(parts[0], "rows", [])
    assert [row[0] for row in rows] == list(misses)
    for number, _, _, *cells in rows:
        shown = [figure(r"([\d.]+)%", str(cell)) for cell in cells]
        assert shown == pytest.approx(misses[number], abs=1)
    no_choice = all(len(left_by(game, played.hint)) == 1 for _, played in rounds)
    assert ("nothing to get wrong" in said) == no_choice


def test_what_is_said_of_measuring_is_true(match):
    session, rounds, result = match
    table, cost = result.sections[2][1]
    scores = [100 * long_run(choice) for choice, _ in rounds]
    optimal = [100 * long_run(session.choice.pick(kind)) for kind in ("standard", "anticipative")]
    assert len(table.rows) <= 5
    assert sum(int(row[1]) for row in table.rows) == len(rounds)
    spans = [[float(end) for end in re.findall(r"[\d.]+", row[2])] for row in table.rows]
    assert spans[0] + spans[1] == pytest.approx(optimal, abs=0.0101)
    for score in scores:
        assert any(span[0] - 0.0101 < score < span[-1] + 0.0101 for span in spans)
    assert figure(r"beats >?([\d.]+)%", cost.plain) == pytest.approx(max(optimal), abs=0.0101)
    lost = max(optimal) - np.mean(scores)
    assert ("nothing" in cost.plain) == (lost < 1e-5)
    if lost > 0.005:
        assert figure(r"cost ([\d.]+) wins", cost.plain) == pytest.approx(lost, abs=0.0051)

    suggestion = result.suggestion
    if suggestion and suggestion.game == session.choice.game:
        assert 100 * long_run(suggestion) > max(optimal) - 0.005
        assert suggestion.kind != session.choice.kind


def test_what_perfect_play_wins_is_for_the_measurement_of_this_match():
    session = after(PAPER.along(0))
    session.choose(BEST)
    _, guesses = debrief(play(session, 12)).sections[1]
    assert "you win 59.7% in the long run" in printed(guesses)  # (4 + √10)/12

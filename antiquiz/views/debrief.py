"""A look back at a match: luck, guesses, the measurement, and what to try next.

Each sentence must be true in any game, so most depend on a condition.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from rich.text import Text

from ..core.arrays import alike
from ..core.measurement import OPTIMAL_KINDS, Kind, Measurement
from ..core.paper import LARGEST_K, PaperGame
from ..core.probabilities import success
from ..core.tolerances import GAP, ROUNDING
from ..errors import InputError
from ..play.choice import Choice, directions
from ..play.match import MATCH_LENGTH, Score, chances_of_wins, expected_wins, usual_wins
from ..play.round import Round
from ..play.session import Freedom, Session
from ..render.panels import BAD, FAINT, GOOD, Cell, Chart, Series, Table
from ..render.phrases import chance_words, counted, rounded
from .notation import TONES, angle_text, hint_label

WORTH_MENDING = 5e-5
"""A measurement that loses less than this shows as 0.00 points behind the best."""
MOST_OWN_SHOWN = 3
MOST_DIGITS = 8
"""Enough to tell apart any two percentages that are no tie."""

Section = tuple[str, list[Text | Table]]


@dataclass(frozen=True)
class Debrief:
    headline: Text
    sections: list[Section]
    """Each has a title."""
    suggestion: Choice | None
    """What takes up the last section's advice, if the player can choose it and play on."""


def debrief(session: Session) -> Debrief:
    """Of the current match, finished or not."""
    rounds = _rounds(session)
    score = session.score
    assert score is not None
    advice = _advice(session.choice, rounds)
    suggestion = advice.choice
    if suggestion and not _can_take(session, suggestion):
        suggestion = None
    sections: list[Section] = [
        ("What was luck", _luck(rounds)),
        ("Your guesses and ν's", [*_guesses(rounds), _skill(score, rounds)]),
        ("What the measurement cost", _measuring(session.choice, rounds)),
        ("What to try next", [Text(advice.words)]),
    ]
    return Debrief(_headline(rounds), sections, suggestion)


def luck_chart(session: Session) -> Chart:
    """The chance of each number of wins with these very guesses, and the number that came."""
    rounds = _rounds(session)
    percentages = [100 * float(chance) for chance in chances_of_wins(rounds)]
    counts = list(range(len(rounds) + 1))
    wins = sum(played.won for played in rounds)

    # The two ticks without a label leave room for a point at either end.
    ticks = {-0.5: ""}
    for count in counts:
        ticks[float(count)] = str(count)
    ticks[len(rounds) + 0.5] = ""

    series = [
        Series("these guesses", FAINT, counts, percentages),
        Series("", FAINT, counts, percentages, mark="•"),
        Series(f"you won {wins}", f"bold {GOOD}", [wins], [percentages[wins]], mark="◆"),
    ]
    title = "Chance of so many wins, %"
    if _noisy(rounds):
        title += ", without noise"
    return Chart(title, ticks, series)


def _rounds(session: Session) -> list[Round]:
    rounds = session.match_rounds
    if not rounds:
        raise InputError("Finish a round first. There is nothing to look back on yet.")
    return rounds


def _noisy(rounds: Sequence[Round]) -> bool:
    return any(not played.source.noiseless for played in rounds)


def _can_take(session: Session, choice: Choice) -> bool:
    """A lesson may forbid it, and a deck may have no shots for it."""
    needed = Freedom.MEASUREMENT if choice.game == session.choice.game else Freedom.GAME
    if session.freedom < needed:
        return False
    backend = session.backend
    if backend.simulated or backend.live:
        return True
    return backend.ready(choice.game, choice.measurement) is not None


def _headline(rounds: Sequence[Round]) -> Text:
    wins = counted(sum(played.won for played in rounds), "win")
    best = sum(played.optimal for played in rounds)
    guesses = "1 best guess" if best == 1 else f"{best} best guesses"
    facts = f"{wins} and {guesses} in {counted(len(rounds), 'round')}."
    if len(rounds) < MATCH_LENGTH:
        return Text(f"So far: {facts}", "bold")
    if best == len(rounds):
        return Text(f"Well played: {facts}", f"bold {GOOD}")
    return Text(f"Match over: {facts}", "bold")


# Luck


def _luck(rounds: Sequence[Round]) -> list[Text | Table]:
    wins = sum(played.won for played in rounds)
    nu_wins = sum(played.nu_won for played in rounds)
    expected = expected_wins(rounds)
    cause = "luck and noise" if _noisy(rounds) else "luck"
    surplus = rounded(wins - round(expected, 1), 1)  # so that the figures shown add up
    if surplus > 0:
        effect = f", so {cause} gave you {surplus:g}"
    elif surplus < 0:
        effect = f", so {cause} cost you {-surplus:g}"
    else:
        effect = ", and so did you"
    lines = [
        f"After the outcomes and hints that you got, your guesses win {round(expected, 1):g} on "
        f"average{effect}. ν won {nu_wins}."
    ]

    fewest, most = usual_wins(rounds)
    if chances_of_wins(rounds).max() > 1 - ROUNDING:
        lines.append("Luck had no say: in theory each guess was sure to win, or sure to lose.")
    elif fewest < most:
        how_many = counted(len(rounds), "round")
        lines.append(f"In just {how_many}, any of {fewest} to {most} wins would be no surprise.")
    if _noisy(rounds):
        lines.append("Your shots were noisy. Every chance here is for a device without noise.")
    return [Text(line) for line in lines]


# Guesses


def _guesses(rounds: Sequence[Round]) -> list[Text | Table]:
    if all(len(played.in_play) == 1 for played in rounds):
        return [Text("Only one answer was ever left, so there was nothing to get wrong.")]
    if all(played.optimal for played in rounds):
        return [Text("Every guess was as good as ν's, whether it won or not.", GOOD)]

    game = rounds[0].game
    rows: list[list[Cell]] = []
    for number, played in enumerate(rounds, 1):
        if played.optimal:
            continue
        yours, best = _told_apart(played.chance_of_guess, played.chances[played.nu])
        outcome = played.measurement.outcomes[played.outcome]
        hint = "none" if game.exclude == 0 else hint_label(game, played.hint)
        you_said = Text(f"{game.answers[played.guess]} ({yours})", BAD)
        nu_said = Text(f"{game.answers[played.nu]} ({best})", GOOD)
        rows.append([str(number), outcome, hint, you_said, nu_said])
    header = ["round", "outcome", "hint", "you (chance)", "ν (chance)"]

    if isinstance(game, PaperGame):
        why = "Each time, ν's state lay closer to the outcome than yours."
    else:
        why = "Each time, ν's answer was likelier than yours, given all that you knew."
    return [Table("", header, rows, figures=False), Text(why)]


def _told_apart(lower: float, higher: float) -> tuple[str, str]:
    """Two chances, with as many digits as it takes to show that they differ."""
    for digits in range(MOST_DIGITS + 1):
        if round(100 * lower, digits) != round(100 * higher, digits):
            break
    return chance_words(lower, digits), chance_words(higher, digits)


def _skill(score: Score, rounds: Sequence[Round]) -> Text:
    """What best guesses win with this match's measurements, and how far the player's fell short."""
    with_best_guesses = chance_words(fmean(played.nu_chance for played in rounds))
    if score.lost_guessing == (0, 0):
        return Text(f"In the long run your way of playing wins {with_best_guesses}.")
    if score.best_guesses == score.rounds:
        return Text(f"Keep that up, and you win {with_best_guesses} in the long run.")
    given_up = sum(played.given_up for played in rounds)
    cost = f"In this match yours gave up {given_up:.2f} wins, luck aside."
    return Text(f"Best guesses win {with_best_guesses} in the long run. {cost}")


# The measurement


def _measuring(choice: Choice, rounds: Sequence[Round]) -> list[Text | Table]:
    rows: list[list[Cell]] = []
    for kind in OPTIMAL_KINDS:
        used = sum(played.measurement.kind == kind for played in rounds)
        chance = success(choice.game, choice.of_kind(kind))
        rows.append([Text(kind, TONES[kind]), str(used), chance_words(chance, 2)])

    own = _by_own_measurement(rounds)
    shown = own if len(own) <= MOST_OWN_SHOWN else own[: MOST_OWN_SHOWN - 1]
    for group in shown:
        name = Text(_own_name(choice, group[0].measurement), TONES[Kind.OWN])
        rows.append([name, str(len(group)), chance_words(group[0].nu_chance, 2)])
    others = own[len(shown) :]
    if others:
        name = Text(f"{len(others)} more of your own", TONES[Kind.OWN])
        used = sum(len(group) for group in others)
        lowest = chance_words(others[-1][0].nu_chance, 2)
        highest = chance_words(others[0][0].nu_chance, 2)
        span = highest if lowest == highest else f"{lowest} to {highest}"
        rows.append([name, str(used), span])
    return [Table("", ["", "your rounds", "ν wins with it"], rows), Text(measuring_cost(rounds))]


def _by_own_measurement(rounds: Sequence[Round]) -> list[list[Round]]:
    """The rounds with each of the player's own measurements, the best measurement first."""
    groups: list[list[Round]] = []
    for played in rounds:
        if played.measurement.kind != Kind.OWN:
            continue
        for group in groups:
            if alike(group[0].measurement.effects, played.measurement.effects):
                group.append(played)
                break
        else:
            groups.append([played])
    return sorted(groups, key=lambda group: group[0].nu_chance, reverse=True)


def _own_name(choice: Choice, measurement: Measurement) -> str:
    angles = []
    for outcome, degrees in directions(measurement, choice.circle).items():
        if not outcome.startswith("-"):
            angles.append(f"{outcome.removeprefix('+')} {angle_text(degrees)}")
    return "own: " + " ".join(angles)


def measuring_cost(rounds: Sequence[Round]) -> str:
    best = f"None beats {chance_words(rounds[0].optimum, 2)}."
    lost = fmean(played.lost_measuring for played in rounds)
    if lost <= GAP:
        return f"{best} Your measuring cost you nothing."
    if lost < WORTH_MENDING:
        return f"{best} Your measuring cost less than 0.01 wins in 100 rounds."
    return f"{best} Your measuring cost {100 * lost:.2f} wins in 100 rounds."


# What to try next: to mend what cost the player, or else something new


@dataclass(frozen=True)
class Advice:
    words: str
    choice: Choice | None = None
    """What takes the advice up, if another measurement or k does."""


def _advice(choice: Choice, rounds: Sequence[Round]) -> Advice:
    """`choice` is what the player has picked now, and the rounds are of its game."""
    lost_guessing = fmean(played.given_up for played in rounds)
    lost_measuring = fmean(played.lost_measuring for played in rounds)
    if lost_measuring < WORTH_MENDING:
        lost_measuring = 0
    if lost_guessing > lost_measuring:
        guessing = _guess_better(choice)
        if not lost_measuring:
            return guessing
        measuring = _measure_better(choice)
        return Advice(f"{guessing.words} {measuring.words}", measuring.choice)
    if lost_measuring:
        return _measure_better(choice)
    if len(rounds) < MATCH_LENGTH:
        left = counted(MATCH_LENGTH - len(rounds), "round")
        return Advice(f"Keep it up: {left} to go.")
    return _something_new(choice)


def _guess_better(choice: Choice) -> Advice:
    if isinstance(choice.game, PaperGame):
        return Advice("Guesses first: of the states left, take the one closest to the outcome.")
    return Advice("Guesses first: look up ν's table in the review, then play without it.")


def _measure_better(choice: Choice) -> Advice:
    solution = choice.solution
    good_enough = solution.upper_bound - WORTH_MENDING
    if not choice.objection and success(choice.game, choice.measurement) > good_enough:
        return Advice("Keep the measurement that you have now for a whole match.")
    if solution.standard_k > good_enough:
        words = "Try the standard measurement: there is next to nothing to gain over it."
        return Advice(words, choice.pick(Kind.STANDARD))
    words = "Try the anticipative measurement, which is made for the hint to come."
    return Advice(words, choice.pick(Kind.ANTICIPATIVE))


def _something_new(choice: Choice) -> Advice:
    game = choice.game
    if not isinstance(game, PaperGame):
        return Advice("You have the hang of this game. Try another, or the puzzles.")
    if game.k == 0:
        words = "Let a hint come, with k = 1: is your measurement still best? Or try the puzzles."
        return Advice(words, choice.with_k(1))
    if game.k == LARGEST_K:
        words = "This hint gives the answer away. Make it harder with k = 1, or try the puzzles."
        return Advice(words, choice.with_k(1))
    return Advice(
        "In this game the closest state left is always a best guess. "
        "It need not be so in others. Try another game, or the puzzles."
    )

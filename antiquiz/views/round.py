"""The words of a round, and the scoreboard."""

from rich.text import Text

from ..core.choice import Choice
from ..core.game import Game
from ..core.match import Round, Score
from ..core.odds import NEVER
from ..core.stats import interval
from .panels import BAD, FAINT, GOOD, counted, listed, percent

KEYS = "123456789ABCDEFGHIJKLMNOPQRSTUVW"


def answer_keys(game: Game) -> tuple[str, ...]:
    """The key for each answer. Answers that are digits are their own keys."""
    if all(len(answer) == 1 and answer in "0123456789" for answer in game.answers):
        return game.answers
    return tuple(KEYS[: len(game.answers)])


def heading(game: Game) -> str:
    parts = [game.name, f"θ = {game.theta:g}°" if game.theta else ""]
    parts.append("" if game.exclude is None else f"k = {game.exclude} ruled out")
    return " · ".join(filter(None, parts))


def rules(game: Game) -> str:
    if game.theta is None and game.about:
        return game.about
    hint = "a hint comes" if game.exclude is None else f"we rule out {counted(game.exclude, 'wrong answer')}"
    hint = "no hint comes" if game.exclude == 0 else hint
    system = "A qubit" if game.dimension == 2 else "A quantum system"
    return f"{system} holds one of {len(game.inputs)} states. You measure it, then {hint}, and you guess."


def describe(choice: Choice, kind: str) -> str:
    if kind == "own":
        axes = [f"{letter} {round(axis, 1):g}°" for letter, axis in zip("uv", choice.axes, strict=False)]
        return " ".join(f"[{axis}]" if len(axes) > 1 and i == choice.turning else axis for i, axis in enumerate(axes))
    if choice.game.theta:
        return "axis a or b" if kind == "standard" else "axis m or n"
    return counted(len(choice.of_kind(kind).outcomes), "outcome")


def purpose(kind: str) -> str:
    return {
        "standard": "The best one if no hint were to come.",
        "anticipative": "Made for a game in which a hint will come.",
        "own": "One axis, or a coin toss between two.",
    }[kind]


def outcome_words(played: Round) -> str:
    """What the outcome means, before any hint."""
    name = played.measurement.outcomes[played.outcome]
    if played.game.theta is None and played.measurement.name != "own":
        return "An outcome is named after the answers that it favours: x>y means x, or else y."
    coin = f"The coin picked axis {name[1]}. " if len(played.measurement.outcomes) > 2 else ""
    return f"{coin}The closer a state lies to {name}, the more often it gives this outcome."


def hint_words(played: Round) -> str:
    hint = played.game.hints[played.hint]
    out = f"{listed(hint.excluded)} {'are' if len(hint.excluded) > 1 else 'is'} ruled out"
    out = out if hint.excluded else "nothing is ruled out"
    return out if played.game.exclude is not None else f"{hint.name}; {out}"


def struck_inputs(played: Round) -> list[int]:
    return [x for x, chance in enumerate(played.game.alpha[:, played.hint]) if not chance]


def truth(played: Round) -> str:
    game = played.game
    name = game.inputs[played.input]
    right = [answer for answer, is_right in zip(game.answers, game.right[played.input], strict=True) if is_right]
    return f"the state was {name}" + ("" if right == [name] else f": answer {listed(right, 'or')}")


def verdict(played: Round) -> Text:
    nu = played.game.answers[played.nu]
    if played.optimal:
        return (
            Text("Right guess, and you win.", f"bold {GOOD}") if played.won else Text("Right guess, bad luck.", "bold")
        )
    if played.won:
        return Text(f"Lucky, but ν would have said {nu}.", "bold")
    return Text(f"You lose, and ν would have said {nu}.", f"bold {BAD}")


def why(played: Round) -> str:
    game, outcome = played.game, played.measurement.outcomes[played.outcome]
    best = [game.answers[y] for y in played.best]
    if len(game.hints[played.hint].excluded) == len(game.answers) - 1:
        reason = f"The hint left only {best[0]}."
    elif played.odds.wins[played.outcome, played.hint].sum() <= NEVER:
        reason = "No state fits both this outcome and this hint, so ν goes by the hint alone."
    elif len(best) > 1:
        how = "lie equally close to" if game.theta else "are equally likely after this hint and"
        reason = f"{listed(best)} {how} outcome {outcome}, so each is a best guess."
    elif game.theta:
        reason = f"Of those left, {best[0]} lies closest to outcome {outcome}."
    else:
        share = percent(played.chances[played.nu], 0)
        reason = f"In {share} of rounds with this outcome and this hint, {best[0]} is right."
    if played.forbidden:
        return f"{reason} That was noise: in theory {game.inputs[played.input]} never gives {outcome}."
    return reason


def tags(played: Round, answer: int) -> list[str]:
    """What to write beside an answer's bar."""
    facts = {"you": answer == played.guess, "ν": answer == played.nu, "tie": played.nu != answer in played.best}
    return [tag for tag, holds in (facts | {"★": played.game.right[played.input, answer]}).items() if holds]


def scoreboard(score: Score | None, free: bool = True) -> Text:
    """Unless the player is `free` to pick the measurement, as in the first lessons, it only counts."""
    if score is None:
        return Text(
            "Wins   none yet. ν (nu) is a player who always makes the best guess.\nSkill  no rounds yet.", FAINT
        )
    low, high = interval(score.wins, score.rounds)
    wins = Text.assemble(
        ("Wins   ", "bold"), f"you {score.wins}, ν {score.nu_wins}, of {counted(score.rounds, 'round')}"
    )
    if not free:
        return Text.assemble(wins, ("\nSkill  ", "bold"), f"a best guess in {score.best_guesses} of {score.rounds}")
    return Text.assemble(
        wins,
        (f" (your rate: {100 * low:.0f} to {percent(high, 0)}, 95% interval)\n", FAINT),
        ("Skill  ", "bold"),
        f"expected {percent(score.expected)} of a possible {percent(score.optimum)}; ",
        f"lost {100 * score.lost_measuring:.1f} measuring, {100 * score.lost_guessing:.1f} guessing",
    )

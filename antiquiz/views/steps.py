"""A round as it unfolds, step by step, because the order is the point of the game."""

from dataclasses import dataclass

from rich.text import Text

from ..core.tolerances import NEVER
from ..play.choice import Choice
from ..play.round import Phase, Round
from ..render.panels import BAD, FAINT, GOOD, Drawing, Table
from ..render.phrases import chance_words
from . import round as words
from .bloch import picture
from .choice import choice_picture
from .notation import TONES, hint_label

LONGEST_OUTCOME = 12
STEPS = ("Measure", "Outcome", "Hint", "Guess")
FLICKERS = 4
FLICKER_SECONDS = 0.1
COIN_SECONDS = 0.35
OUTCOME_SECONDS = 0.6
MOST_STATES_WORKED = 6


@dataclass(frozen=True)
class Moment:
    """One frame of the animation, which ends before the hint is shown."""

    seconds: float
    words: str
    lit: tuple[int, ...] | None
    """The outcomes that could still come. None once the outcome is shown."""


def moments(played: Round) -> list[Moment]:
    """First the coin, if there is one, and then the outcome."""
    axes = words.coin_axes(played)
    if axes:
        sides = [Moment(FLICKER_SECONDS, "The coin is in the air…", ends) for _, ends in axes]
    else:
        outcomes = range(len(played.measurement.outcomes))
        sides = [Moment(FLICKER_SECONDS, "Measuring…", (z,)) for z in outcomes]
    frames = [sides[flicker % len(sides)] for flicker in range(FLICKERS)]
    for letter, ends in axes:
        if played.outcome in ends:
            frames.append(Moment(COIN_SECONDS, f"The coin picks axis {letter}.", ends))
    frames.append(Moment(OUTCOME_SECONDS, "", None))
    return frames


@dataclass(frozen=True)
class Stage:
    """How far a round has got, as the player sees it."""

    choice: Choice
    played: Round | None
    phase: Phase
    moment: Moment | None = None

    @property
    def measured(self) -> Round | None:
        """The round, once its outcome may be seen."""
        if self.moment and self.moment.lit is not None:
            return None
        return self.played

    @property
    def struck(self) -> list[int]:
        """The inputs that the hint has ruled out, once it may be seen."""
        if self.played is None or self.phase < Phase.GUESS:
            return []
        return words.ruled_out_inputs(self.played)

    @property
    def sent(self) -> int | None:
        """The true input, once it may be seen."""
        if self.played is None or self.phase != Phase.RESULT:
            return None
        return self.played.input


def stage_picture(stage: Stage) -> Drawing | Text:
    played = stage.played
    if played is None:
        return choice_picture(stage.choice)
    if stage.moment and not stage.measured:
        return picture(played.game, played.measurement, lit=stage.moment.lit)
    return picture(played.game, played.measurement, played.outcome, stage.struck, stage.sent)


def strip(stage: Stage) -> Text:
    """The four steps on one line. Each that is over shows what it brought."""
    brought = _brought(stage)
    parts = []
    for number, name in enumerate(STEPS):
        if number < len(brought):
            parts.append(Text.assemble(("✓ ", GOOD), f"{name} ", brought[number]))
        elif number == len(brought):
            parts.append(Text.assemble((f" ▶ {name} ", "bold reverse")))
        else:
            parts.append(Text.assemble((name, FAINT)))
    return Text.assemble((" ─ ", FAINT)).join(parts)


def _brought(stage: Stage) -> list[Text]:
    played = stage.played
    if played is None:
        return []
    tone = TONES[played.measurement.kind]
    brought = [Text(played.measurement.name, tone)]
    if stage.measured:
        outcome = Text(played.measurement.outcomes[played.outcome], f"bold {tone}")
        outcome.truncate(LONGEST_OUTCOME, overflow="ellipsis")  # the story has all of it
        brought.append(outcome)
    if stage.phase >= Phase.GUESS:
        hint = hint_label(played.game, played.hint)
        if played.game.exclude is None:  # or "Hint 2 colours clash" reads like hint number 2
            hint = f'"{hint}"'
        brought.append(Text(hint, BAD))
    if stage.phase == Phase.RESULT:
        brought.append(Text(played.game.answers[played.guess], "bold"))
    return brought


def story(stage: Stage) -> Text:
    """What has happened so far in a round that has begun, or afterwards why it ended so."""
    played = stage.measured
    if played is None:
        return Text(stage.moment.words if stage.moment else "")
    if stage.phase == Phase.RESULT:
        truth = f"★ {_sentence(words.truth(played))}"
        if any(played.game.sketches):
            truth += f"\n{played.game.sketches[played.input]}".rstrip()
        return Text("\n").join([words.verdict(played), Text(truth), Text(words.why(played))])

    outcome = played.measurement.outcomes[played.outcome]
    tone = TONES[played.measurement.kind]
    text = Text.assemble((f"Outcome {outcome}. ", f"bold {tone}"), words.outcome_words(played))
    if stage.phase == Phase.GUESS:
        text.append("\n\nHint: ", f"bold {BAD}")
        text.append(f"{words.hint_words(played)}.", "bold")
        if played.game.exclude is None and stage.struck:
            text.append(" The states with ✗ never get this hint.")
    return text


def working(played: Round) -> Table | Text:
    """Bayes' rule for a finished round: P(x | z, S) ∝ p(x) · P(z|x) · α(S|x).

    It is empty if the states are too many, or if theory forbids this outcome with this hint.
    """
    game = played.game
    gives_outcome = played.probabilities.likelihood[:, played.outcome]
    gives_hint = game.alpha[:, played.hint]
    products = game.priors * gives_outcome * gives_hint
    if len(game.inputs) > MOST_STATES_WORKED or products.sum() <= NEVER:
        return Text()
    shares = products / products.sum()
    rows = []
    for x, name in enumerate(game.inputs):
        factors = (game.priors[x], gives_outcome[x], gives_hint[x], shares[x])
        rows.append([name, *(chance_words(chance, 0) for chance in factors)])
    header = ["state", "sent", "× outcome", "× hint", "share"]
    title = "How often each state leads to this"
    if not played.source.noiseless:
        title = "How often each leads here, without noise"
    return Table(title, header, rows)


def _sentence(phrase: str) -> str:
    return f"{phrase[0].upper()}{phrase[1:]}."

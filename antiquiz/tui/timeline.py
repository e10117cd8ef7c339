"""A round as five numbered steps, filled in as they happen, because the order is the point."""

from rich.cells import cell_len
from rich.text import Text

from ..core.measurement import Kind
from ..play.choice import Choice
from ..play.round import Phase, Round
from ..views import round as words
from ..views.panels import BAD, FAINT, GOOD, TONES, Table
from ..views.phrases import bar, chance_words
from .page import clickable

STEPS = ("Measure", "Outcome", "Hint", "Guess", "Result")
MEASURE, OUTCOME, GUESS, RESULT = Phase
HINT = 3


def timeline(
    choice: Choice, played: Round | None, step: int, width: int, free: bool, noisy: bool
) -> Text:
    """Unless `free`, the measurement is fixed, and no other is mentioned.

    The chances are those of noiseless theory, which needs saying if the shots are `noisy`.
    """
    beside: dict[int, str | Text] = {}
    below: dict[int, list[Text]] = {}
    if played is None and free:
        caption = "chance to win without noise" if noisy else "chance to win"
        beside[MEASURE] = Text(caption.rjust(32), FAINT)
        below[MEASURE] = [_option(choice, kind) for kind in choice.kinds]
        below[MEASURE].append(Text("  " + words.purpose(choice.game, choice.kind), FAINT))
        below[RESULT] = [Text(), Text(words.rules(choice.game))]
    else:
        name = (played or choice).measurement.name
        beside[MEASURE] = Text(name, TONES[name])
    if played:
        beside[OUTCOME] = Text(
            played.measurement.outcomes[played.outcome], f"bold {TONES[played.measurement.name]}"
        )
    if played and step == OUTCOME:
        below[RESULT] = [Text(), Text(words.outcome_words(played))]
    if played and step >= GUESS:
        beside[HINT] = (
            played.game.hints[played.hint].name
            if played.game.exclude is None
            else words.hint_words(played)
        )
        below[step] = _answers(played, width, reveal=step == RESULT)
    if played and step == RESULT:
        beside[GUESS], beside[RESULT] = played.game.answers[played.guess], words.truth(played)
        below[RESULT] += [Text()] * (len(below[RESULT]) < 6) + [
            words.verdict(played),
            Text(words.why(played)),
        ]
    lines = []
    for number, name in enumerate(STEPS, 1):
        look = "bold" if number == step else FAINT if number > step else ""
        lines.append(
            Text.assemble(
                (f"{'▶' if number == step else ' '} {number} {name:<8}", look),
                beside.get(number, ""),
            )
        )
        lines += below.get(number, [])
    return Text("\n").join(lines)


def _option(choice: Choice, kind: Kind) -> Text:
    chosen, tone = kind == choice.kind, TONES[kind]
    score = words.nu_wins(choice, kind)
    label = f"  {'●' if chosen else '○'} {kind[0]} {kind:<13}", f"bold {tone}" if chosen else tone
    return clickable(
        Text.assemble(label, (f"{words.describe(choice, kind):<17}{score:>8}", "bold" * chosen)),
        kind[0],
    )


def _answers(played: Round, width: int, reveal: bool) -> list[Text]:
    """A line for each answer, in columns if there are many. Bars come only after the guess."""
    game = played.game
    names = min(max(map(cell_len, game.answers)), 16)
    columns = max(min(-(-len(game.answers) // 6), width // (names + 18)), 1)
    room, entries = width // columns, []
    indent, length = (
        ("", max(room - names - 16, 2)) if columns > 1 else ("    ", min(room - names - 21, 30))
    )
    for y, (key, answer) in enumerate(zip(words.answer_keys(game), game.answers, strict=True)):
        name = Text(answer)
        name.truncate(names, overflow="ellipsis", pad=True)
        if answer in game.hints[played.hint].excluded:
            entry = Text.assemble(
                indent, ("✗ ", BAD), (name.plain, f"strike {BAD}"), (" ruled out", FAINT)
            )
        elif reveal:
            tone = GOOD if game.right[played.input, y] else TONES[played.measurement.name]
            chance = played.chances[y]
            share = (bar(chance, max(length, 2)), tone)
            entry = Text.assemble(indent, "  ", name, " ", share, f"{chance_words(chance, 0):>5} ")
            entry.append((" " if columns == 1 else "").join(words.tags(played, y)), "bold")
        else:
            label = name.plain if answer != key else ""
            entry = clickable(
                Text.assemble(indent, (key, "bold reverse blue"), " ", (label, "bold"), "  "), key
            )
        entry.truncate(max(room, 16), pad=columns > 1)
        entries.append(entry)
    rows = -(-len(entries) // columns)
    return [Text().join(entries[row::rows]) for row in range(rows)]


def history(rounds: list[Round], most: int) -> Table:
    rows: list[list[str | Text]] = []
    for number, played in list(enumerate(rounds, 1))[: -most - 1 : -1]:
        game, kind = played.game, played.measurement.name
        seen = Text(played.measurement.outcomes[played.outcome], TONES[kind])
        guess = f"{game.answers[played.guess]} {'✓' if played.optimal else '✗'}"
        result = Text("won", GOOD) if played.won else Text("lost")
        rows.append(
            [
                str(number),
                seen,
                game.hints[played.hint].name,
                guess,
                game.inputs[played.input],
                result,
            ]
        )
    return Table(
        "", ["round", "outcome", "hint", "guess", "state", "result"], rows, "✓ is a best guess."
    )

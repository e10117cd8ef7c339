"""The game as lines of text."""

from contextlib import suppress

from ..core.errors import AntiquizError, InputError, suggest
from ..core.gamefile import load_game, shipped_games
from ..core.match import Round
from ..core.paper import paper_game
from ..core.typed import parse_angle, parse_count, parse_label, parse_number, radians_note
from ..devices.ibm_errors import NoAccount
from ..devices.session import Session, choice_for, retirement_note
from ..views import charts, tables
from ..views import round as words
from ..views.bloch import picture
from ..views.glossary import GLOSSARY
from ..views.panels import Panel, Table, chance_words
from ..views.scoreboard import scoreboard
from .jobs import AtTheTerminal, waiting
from .terminal import STATUS, ask, confirm, say, warn

COMMANDS = {
    "standard": "or s: use the standard measurement",
    "anticipative": "or a: use the anticipative measurement",
    "own": "or o, with one or two angles: use your own axes, as in `own 30`",
    "theta": "with an angle: change θ, in the paper's game",
    "k": "with a number: change how many answers are ruled out, in the paper's game",
    "review": "or r: your guesses beside those of ν",
    "lab": "or l: the exact tables, and the curves of the paper's game",
    "noise": "with a percentage: the effect of readout error, in the paper's game",
    "fast": "or f: let ν play 100,000 rounds with each measurement",
    "circuit": "or c: the last round's circuit",
    "backend": "with simulator, manila, fake_NAME or hardware",
    "game": "with a file, a shipped game or `paper`",
    "help": "or ?: this list and the glossary",
    "quit": "or q",
}
SHORT = {name[0]: name for name in COMMANDS} | {"?": "help", "θ": "theta", "exit": "quit"}


class Quit(EOFError):
    """The player has had enough, which we treat like the end of input."""


def free_play(session: Session, yes: bool) -> None:
    table = PlainGame(session, yes)
    if session.supply.live:
        table.order()
    table.introduce()
    with suppress(EOFError):
        while True:
            table.round()
    say("", scoreboard(session.match.score()))


class PlainGame:
    """Unless `free`, the measurement is fixed, as in the early lessons."""

    def __init__(self, session: Session, yes: bool, free: bool = True) -> None:
        self.session, self.customer, self.free = session, AtTheTerminal(yes), free

    def introduce(self) -> None:
        game = self.session.choice.game
        say(words.heading(game), words.rules(game), self.where(), self.source())

    def where(self) -> Panel:
        return picture(self.session.choice.game, self.session.choice.measurement)

    def source(self) -> str:
        return f"Shots: {self.session.supply}, seed {self.session.seed}."

    def order(self) -> None:
        try:
            with waiting(self.session.supply):
                self.session.order(self.customer)
            self.session.adopt()
        except NoAccount as error:
            if not confirm(f"{error}\nPlay on that model now?"):
                raise
            self.session.use(self.session.supply_named("manila"))

    def round(self) -> None:
        session = self.session
        say("", f"Round {len(session.match.rounds) + 1}")
        played = self._measure()
        game, outcome = played.game, played.measurement.outcomes[played.outcome]
        say(
            f"2 Outcome: {outcome}. {words.outcome_words(played)}",
            f"3 Hint: {words.hint_words(played)}.",
        )
        out = game.hints[played.hint].excluded
        while played.guess < 0:
            typed = _line(
                f"4 Guess ({', '.join(name for name in game.answers if name not in out)}):",
                game.answers,
            )
            try:
                if typed in ("help", "?") and typed not in game.answers:
                    raise InputError(
                        "Type one of the answers in brackets, or quit. Other commands work between rounds."
                    )
                keys = words.answer_keys(game)
                by_key = typed in keys and typed not in game.answers and typed.isdecimal()
                played = session.guess(
                    keys.index(typed)
                    if by_key
                    else game.answers.index(parse_label(typed, game.answers))
                )
            except InputError as error:
                warn(str(error))
        chances = [
            f"{name} {chance_words(chance, 0)}"
            for name, chance in zip(game.answers, played.chances, strict=True)
            if name not in out
        ]
        say(
            f"5 Result: {words.truth(played)}.",
            f"Chances: {', '.join(chances)}. ν guesses {game.answers[played.nu]}.",
        )
        say(f"{words.verdict(played)} {words.why(played)}")
        say(scoreboard(session.match.score(), self.free))

    def _measure(self) -> Round:
        session = self.session
        while True:
            say(self._measure_line())
            typed = _line(
                "Enter measures; or type s, a, own 30, help or quit:"
                if self.free
                else "Enter measures:"
            )
            try:
                if typed:
                    word, _, rest = typed.partition(" ")
                    self._command(SHORT.get(word.lower(), word.lower()), rest.strip())
                    continue
                if session.supply.live and not session.ready:
                    warn(session.lack)
                    self.order()
                return session.measure()
            except AntiquizError as error:
                warn(str(error))

    def _measure_line(self) -> str:
        choice = self.session.choice
        line = f"1 Measure: {choice.kind}, {words.describe(choice, choice.kind)}."
        if not self.free:
            return line
        proviso = " without noise" if self.session.noisy else ""
        return f"{line} With it ν wins {words.nu_wins(choice, choice.kind)}{proviso}."

    def _command(self, word: str, rest: str) -> None:
        session, choice = self.session, self.session.choice
        game, measurement = choice.game, choice.measurement
        if not self.free and word in ("standard", "anticipative", "own", "theta", "k", "game"):
            raise InputError(
                "The lesson sets the game and the measurement for these rounds. Press Enter."
            )
        match word:
            case "own" if rest:
                axes = [parse_angle(angle) for angle in rest.split()]
                session.choice = choice.along(*axes)
                say(f"Read as {' and '.join(f'{axis:g}°' for axis in axes)}.", self.where())
            case "standard" | "anticipative" | "own":
                session.choice = choice.pick(word)
                say(self.where())
            case "theta" | "k":
                session.choice = (
                    choice.paper(k=parse_count(rest, "k", 0, 3))
                    if word == "k"
                    else choice.paper(parse_angle(rest))
                )
                say(
                    *filter(None, [radians_note(rest), words.heading(session.choice.game)]),
                    self.where(),
                )
            case "review":
                say(*tables.review(game, measurement, session.match.rounds))
            case "lab":
                say(
                    picture(game, measurement),
                    tables.born_table(game, measurement),
                    tables.priority_table(game, measurement),
                )
                say(
                    tables.scenario_table(choice.solution),
                    *(charts.curves(choice) if game.theta else ()),
                )
            case "noise":
                if not game.theta or not 0 <= (error := parse_number(rest.rstrip("%"))) <= 50:
                    raise InputError(
                        "`noise` is for the paper's game, with a readout error from 0 to 50 (percent)."
                    )
                say(*charts.noise(game.theta, game.exclude or 0, error))
            case "fast":
                if not session.supply.simulated and rest != "simulator":
                    raise InputError("That takes many new shots. Type `fast simulator` for them.")
                source, tallies = session.fast_forward()
                say(charts.race_table(game, source, tallies), charts.race_verdict(tallies))
            case "circuit":
                say(session.circuit())
            case "backend":
                session.use(session.supply_named(rest.lower()))
                say(
                    *filter(
                        None, [retirement_note(rest), f"{self.source()} The score starts afresh."]
                    )
                )
            case "game":
                if not rest:
                    raise InputError(
                        f"Name a file, or one of: paper, {', '.join(shipped_games())}."
                    )
                session.play(
                    choice_for(paper_game() if rest == "paper" else load_game(rest), STATUS.if_slow)
                )
                self.introduce()
            case "help":
                say(
                    Table("Before a round, type", ["", ""], list(COMMANDS.items()), words=True),
                    "",
                    GLOSSARY,
                )
            case _:
                raise InputError(
                    f'"{word[:40]}" is not a command. {suggest(word, COMMANDS)} Enter measures.'
                )


def _line(prompt: str, answers: tuple[str, ...] = ()) -> str:
    typed = ask(prompt).strip()
    if SHORT.get(typed.lower(), typed.lower()) == "quit" and typed.lower() not in map(
        str.lower, answers
    ):
        raise Quit
    return typed

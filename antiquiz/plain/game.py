"""The game as lines of text. This only prints a Session, and passes commands on to it."""

from contextlib import suppress

from rich.text import Text

from ..core.game import Game
from ..core.lookup import parse_label
from ..core.measurement import Kind
from ..core.paper import LARGEST_K, PaperGame, paper_game
from ..course.drill import Drill
from ..devices.ibm.errors import NoAccount
from ..devices.manila import retirement_note
from ..devices.worker import SNAPSHOTS, installed
from ..errors import AntiquizError, InputError
from ..files.gamefile import load_game, shipped_games
from ..formulas.typed import parse_angle, parse_count, parse_number, radians_note
from ..play.choice import choice_for
from ..play.round import Round
from ..play.session import Freedom, Session
from ..render.panels import Panel, Table
from ..render.phrases import chance_words, listed
from ..views import round as words
from ..views import tables
from ..views.bloch import gallery
from ..views.choice import choice_picture
from ..views.curves import curves, noise
from ..views.debrief import debrief
from ..views.glossary import GLOSSARY
from ..views.match import scoreboard
from ..views.race import race_table, race_verdict
from ..views.solution import named_by_meaning
from .commands import Quit, not_a_command, spelt_out
from .jobs import TerminalDialog, waiting
from .sandbox import tinker
from .terminal import STATUS, ask, confirm, say, warn

BACKENDS = "simulator or manila"
if installed(SNAPSHOTS):
    BACKENDS = "simulator, manila, fake_NAME or hardware"
COMMANDS = {
    "sandbox": "invent a game: move its states, and change its referee",
    "standard": "or s: use the standard measurement",
    "anticipative": "or a: use the anticipative measurement",
    "own": "or o, with angles: one or two axes, as in `own 30`, or three arrows: `own 0 120 240`",
    "theta": "with an angle: change θ, in the paper's game",
    "k": "with a number: change how many answers are ruled out, in the paper's game",
    "review": "or r: your guesses beside those of ν",
    "debrief": "or d: a look back at this match so far",
    "lab": "or l: the exact tables, and the curves of the paper's game",
    "noise": "with a percentage: the effect of readout error, in the paper's game",
    "fast": "or f: let ν play 100,000 rounds with each measurement",
    "circuit": "or c: the last round's circuit",
    "backend": f"with {BACKENDS}",
    "game": "with a file, a shipped game or `paper`",
    "help": "or ?: this list and the glossary",
    "quit": "or q",
}


def free_play(session: Session, yes: bool) -> None:
    plain = PlainGame(session, yes)
    if session.backend.live:
        plain.order_shots()
    plain.introduce()
    with suppress(EOFError):
        while True:
            plain.play_round()
    say("", scoreboard(session.score))


def lesson_rounds(session: Drill, yes: bool) -> None:
    """The rounds that a lesson sets."""
    plain = PlainGame(session, yes)
    say(plain.picture(), plain.source())
    while not session.finished:
        plain.play_round()
        if session.why_longer:
            say(session.why_longer)


class PlainGame:
    """`yes` agrees beforehand to a job on hardware."""

    def __init__(self, session: Session, yes: bool) -> None:
        self.session = session
        self.dialog = TerminalDialog(yes)

    def introduce(self) -> None:
        game = self.session.choice.game
        say(words.heading(game), words.rules(game), self.picture(), self.source())
        sketches = gallery(game)
        if sketches:
            say(sketches)

    def picture(self) -> Panel:
        return choice_picture(self.session.choice)

    def source(self) -> str:
        return f"Shots: {self.session.backend}, seed {self.session.seed}."

    def order_shots(self) -> None:
        session = self.session
        try:
            with waiting(session.backend):
                session.order_shots(self.dialog)
            session.adopt_decks()
        except NoAccount as error:
            if not confirm(f"{error}\nPlay on that model now?"):
                raise
            session.switch_backend(session.backend_named("manila"))

    # A round

    def play_round(self) -> None:
        session = self.session
        say("", f"Round {len(session.match.rounds) + 1}")
        played = self._measure()
        outcome = played.measurement.outcomes[played.outcome]
        say(f"2 Outcome: {outcome}. {words.outcome_words(played)}")
        session.show_hint()
        say(f"3 Hint: {words.hint_words(played)}.")
        _say_result(self._guess(played))
        say(scoreboard(session.score, session.picks_measurement))
        if session.noisy and session.picks_measurement:
            say("Skill leaves out the noise.")
        if session.match_over:
            self.do_debrief()

    def _measure(self) -> Round:
        """Obey commands until an empty line measures."""
        session = self.session
        while True:
            say(self._measure_line())
            if session.picks_measurement:
                typed = _ask_or_quit("Enter measures; or type s, a, own 30, help or quit:")
            else:
                typed = _ask_or_quit("Enter measures:")
            try:
                if typed:
                    self._obey(typed)
                    continue
                if session.needs_job:
                    warn(session.why_no_shots)
                    self.order_shots()
                return session.measure()
            except AntiquizError as error:
                warn(str(error))

    def _measure_line(self) -> str:
        choice = self.session.choice
        line = f"1 Measure: {choice.kind}, {words.describe(choice, choice.kind)}."
        if not self.session.picks_measurement:
            return line
        proviso = " without noise" if self.session.noisy else ""
        return f"{line} With it ν wins {words.nu_wins(choice, choice.kind)}{proviso}."

    def _guess(self, played: Round) -> Round:
        answers = played.game.answers
        in_play = ", ".join(answers[y] for y in played.in_play)
        while True:
            typed = _ask_or_quit(f"4 Guess ({in_play}):", answers)
            try:
                return self.session.guess(_answer_meant(typed, played.game))
            except InputError as error:
                warn(str(error))

    # Commands

    def _obey(self, line: str) -> None:
        """`lab` calls `do_lab` with the rest of the line, as in Python's module cmd."""
        word, _, rest = line.partition(" ")
        name = spelt_out(word, COMMANDS)
        if name == "θ":
            name = "theta"
        if name not in COMMANDS:
            raise InputError(f"{not_a_command(name, COMMANDS)} Enter measures.")
        getattr(self, f"do_{name}")(rest.strip())

    def do_standard(self, _: str) -> None:
        self._pick(Kind.STANDARD)

    def do_anticipative(self, _: str) -> None:
        self._pick(Kind.ANTICIPATIVE)

    def _pick(self, kind: Kind) -> None:
        self.session.choose(self.session.choice.pick(kind))
        say(self.picture())

    def do_own(self, angles: str) -> None:
        if not angles:
            self._pick(Kind.OWN)
            return
        axes = [parse_angle(angle) for angle in angles.split()]
        choice = self.session.choice.along(*axes)
        if choice.objection:  # typed angles are not on their way anywhere, so they are refused
            raise InputError(choice.objection)
        self.session.choose(choice)
        read = listed([f"{axis:g}°" for axis in axes])
        say(f"Read as {read}.", self.picture())

    def do_theta(self, angle: str) -> None:
        self.session.choose(self.session.choice.with_theta(parse_angle(angle)))
        note = radians_note(angle)
        if note:
            say(note)
        say(words.heading(self.session.choice.game), self.picture())

    def do_k(self, number: str) -> None:
        k = parse_count(number, "k", 0, LARGEST_K)
        self.session.choose(self.session.choice.with_k(k))
        say(words.heading(self.session.choice.game), self.picture())

    def do_review(self, _: str) -> None:
        choice = self.session.choice
        say(*tables.review(choice.game, choice.measurement, self.session.match.rounds))

    def do_debrief(self, _: str = "") -> None:
        looking_back = debrief(self.session)
        say("", looking_back.headline)
        for title, parts in looking_back.sections:
            say("", Text(f"{title}:", "bold"), *parts)

    def do_lab(self, _: str) -> None:
        choice = self.session.choice
        say(self.picture())
        say(tables.born_table(choice.game, choice.measurement))
        say(tables.priority_table(choice.game, choice.measurement))
        say(tables.scenario_table(choice.solution))
        if isinstance(choice.game, PaperGame):
            say(*curves(choice))

    def do_sandbox(self, _: str) -> None:
        self.session.require(Freedom.GAME)
        game = tinker(self.session.workbench)
        if game:
            self._switch_to(game)

    def do_noise(self, percentage: str) -> None:
        game = self.session.choice.game
        usage = "`noise` is for the paper's game, with a readout error from 0 to 50 (percent)."
        if not isinstance(game, PaperGame):
            raise InputError(usage)
        error = parse_number(percentage.rstrip("%"))
        if not 0 <= error <= 50:
            raise InputError(usage)
        say(*noise(game.theta, game.k, error))

    def do_fast(self, consent: str) -> None:
        if not self.session.backend.simulated and consent != "simulator":
            raise InputError("That takes many new shots. Type `fast simulator` for them.")
        source, tallies = self.session.fast_forward()
        say(race_table(self.session.choice.game, source, tallies))
        say(race_verdict(tallies))

    def do_backend(self, name: str) -> None:
        self.session.switch_backend(self.session.backend_named(name.lower()))
        note = retirement_note(name)
        if note:
            say(note)
        say(f"{self.source()} The score starts afresh.")

    def do_game(self, name: str) -> None:
        self.session.require(Freedom.GAME)
        if not name:
            raise InputError(f"Name a file, or one of: paper, {', '.join(shipped_games())}.")
        self._switch_to(paper_game() if name == "paper" else load_game(name))

    def _switch_to(self, game: Game) -> None:
        self.session.switch_game(named_by_meaning(choice_for(game, STATUS.if_slow)))
        self.introduce()

    def do_circuit(self, _: str) -> None:
        say(self.session.circuit())

    def do_help(self, _: str) -> None:
        commands = Table("Before a round, type", ["", ""], list(COMMANDS.items()), words=True)
        say(commands, "", GLOSSARY)

    def do_quit(self, _: str) -> None:
        raise Quit


def _say_result(played: Round) -> None:
    answers = played.game.answers
    chances = [f"{answers[y]} {chance_words(played.chances[y], 0)}" for y in played.in_play]
    say(f"5 Result: {words.truth(played)}.")
    say(f"Chances: {', '.join(chances)}. ν guesses {answers[played.nu]}.")
    say(f"{words.verdict(played)} {words.why(played)}")


def _answer_meant(typed: str, game: Game) -> int:
    """By its name, or else by the digit that is its key in the app."""
    if typed not in game.answers:
        if typed in ("help", "?"):
            later = "Other commands work between rounds."
            raise InputError(f"Type one of the answers in brackets, or quit. {later}")
        keys = words.answer_keys(game)
        if typed.isdecimal() and typed in keys:
            return keys.index(typed)
    return game.answers.index(parse_label(typed, game.answers))


def _ask_or_quit(prompt: str, answers: tuple[str, ...] = ()) -> str:
    """`quit` quits, unless it is one of the answers."""
    typed = ask(prompt).strip()
    is_an_answer = typed.lower() in [answer.lower() for answer in answers]
    if spelt_out(typed, COMMANDS) == "quit" and not is_an_answer:
        raise Quit
    return typed

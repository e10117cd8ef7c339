"""The menus that start a new match: another backend, and another game."""

from ...core.game import Game
from ...core.paper import paper_game
from ...devices.backends import Backend
from ...devices.manila import retirement_note
from ...errors import AntiquizError
from ...files.gamefile import load_game, shipped_games
from ...play.choice import choice_for
from ...play.session import Freedom, Session
from .dialogs import Menu, Typing
from .page import Page

BACKENDS = {
    "simulator": "Simulator, with no noise",
    "manila": "Model of ibmq_manila, from the paper's calibration",
    "fake_manila": "Model of ibmq_manila, from IBM's later snapshot",
    "other": "Model of another IBM device…",
    "hardware": "Live IBM hardware (needs an account; asks before sending)",
    "deck": "The deck that you started with",
}


def choose_backend(page: Page, session: Session) -> None:
    session.require(Freedom.BACKEND)
    if page.shell.job:
        raise AntiquizError("A job is under way. Wait for it, or cancel it with Ctrl+X.")
    names = [name for name in BACKENDS if name != "deck" or name in session.kept_backends]
    numbered = {str(number): name for number, name in enumerate(names, 1)}

    def load(name: str) -> None:
        def switch(backend: Backend) -> None:
            session.switch_backend(backend)
            note = retirement_note(name)
            if note:
                page.notify(note, markup=False)

        page.wait_for("Loading the backend…", lambda: session.backend_named(name), switch)

    def chosen(key: str | None) -> None:
        if key is None:
            return
        if numbered[key] == "other":
            page.app.push_screen(Typing("Which of IBM's snapshots?", "Like fake_torino.", load))
        else:
            load(numbered[key])

    options = {key: BACKENDS[name] for key, name in numbered.items()}
    menu = Menu("Where shall the shots come from?", "A change starts a new match.", options)
    page.app.push_screen(menu, chosen)


def choose_game(page: Page, session: Session) -> None:
    session.require(Freedom.GAME)
    shipped = [paper_game(), *(load_game(name) for name in shipped_games())]
    games = {str(number): game for number, game in enumerate(shipped, 1)}

    def start(game: Game) -> None:
        label = "Solving the game…"
        page.wait_for(label, lambda: choice_for(game, page.progress), session.switch_game)

    def start_from_file(path: str) -> None:
        start(load_game(path.strip()))

    def chosen(key: str | None) -> None:
        if key == "f":
            dialog = Typing("Which game file?", "Like games/mine.toml.", start_from_file)
            page.app.push_screen(dialog)
        elif key:
            start(games[key])

    options = {key: game.name for key, game in games.items()}
    options["f"] = "A file of your own…"
    about = {key: game.about for key, game in games.items()}
    page.app.push_screen(Menu("Which game?", "", options, about), chosen)

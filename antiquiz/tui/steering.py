"""The keys that change the measurement, θ and k. They are the same on every screen."""

from rich.text import Text

from ..core.errors import InputError
from ..core.readings import SeveralReadings, read
from ..core.typed import ANGLE, radians_note
from ..devices.session import Session
from ..views.round import heading
from .dialogs import Typing, live_reading
from .page import ARROWS, Page, stops

THETA_STEP = 5


def _typed_angle(text: str) -> float:
    """Somebody is at the keys, so two readings are asked about."""
    angle = read(text, ANGLE)
    if angle.question:
        raise SeveralReadings(angle.question)
    return angle.value


def _angle_preview(text: str) -> Text:
    try:
        return live_reading(ANGLE.shown(_typed_angle(text)), False)
    except InputError as error:
        return live_reading("", isinstance(error, SeveralReadings))


def steer(page: Page, session: Session, key: str, game_too: bool = True) -> bool:
    """Whether the key was one of these."""
    choice = session.choice
    theta, k = choice.game.theta or 0, choice.game.exclude or 0

    def set_theta(text: str) -> None:
        session.choice = choice.paper(theta=_typed_angle(text))
        page.message = radians_note(text)

    match key:
        case "s" | "a" | "o":
            session.choice = choice.pick({"s": "standard", "a": "anticipative", "o": "own"}[key])
        case _ if key in ARROWS:
            session.choice = choice.turn(stops(key))
        case "x":
            session.choice = choice.second_axis()
        case "tab":
            session.choice = choice.other_axis()
        case "+" | "=" if game_too:
            session.choice = choice.paper(theta=min((theta // THETA_STEP + 1) * THETA_STEP, 90))
        case "-" if game_too:
            session.choice = choice.paper(
                theta=max((-(-theta // THETA_STEP) - 1) * THETA_STEP, min(theta, 1))
            )
        case "k" if game_too:
            session.choice = choice.paper(k=(k + 1) % 4)
        case "t" if game_too:
            choice.paper()  # refuses in any other game
            asked = "θ, the angle between +a and +b"
            example = "Like 60 or 22.5 or pi/3."
            page.app.push_screen(Typing(asked, example, set_theta, _angle_preview))
        case _:
            return False
    return True


def steering_keys(session: Session, game_too: bool = True) -> list[tuple[str, str]]:
    choice, keys = session.choice, []
    if "own" in choice.kinds:
        two = choice.kind == "own" and len(choice.axes) == 2
        keys += [
            ("←→", "turn"),
            *([("Tab", "other"), ("x", "one axis")] if two else [("x", "two axes")]),
        ]
    return keys + [("+-", "θ"), ("t", "type θ"), ("k", "hint size")] * bool(
        game_too and choice.game.theta
    )


def title(screen: str, session: Session) -> Text:
    """The game on one line, and the source of its shots on the next."""
    return Text.assemble(f"{screen} · {heading(session.choice.game)}\n", source_line(session))


def source_line(session: Session) -> Text:
    seed = f" · seed {session.seed}"
    return Text(f"Shots: {session.supply}{seed * session.supply.simulated}", "not bold")

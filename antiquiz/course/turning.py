"""The dials of the step at hand: where they stand, and how keys and the mouse move them."""

from ..errors import InputError
from ..play.dragging import drag
from ..render.panels import Chart
from .exhibit import Dial, Exhibit, Rounds, Scoring, Values, trace


class Turning:
    def _take_dials(self, show: Exhibit | Rounds | None) -> None:
        """Start on the dials of what a step shows, if it has any."""
        self.dials: tuple[Dial, ...] = ()
        self.values: Values = ()
        """Where each dial stands."""
        self.turning = 0
        """The place of the dial that is being turned."""
        self._scoring: Scoring | None = None
        if isinstance(show, Exhibit):
            self._scoring = show.scoring
            self.dials = show.dials
            self.values = show.starts
        self._seen = {self.values}

    @property
    def dial(self) -> Dial | None:
        """The one that is being turned."""
        if not self.dials:
            return None
        return self.dials[self.turning]

    @property
    def value(self) -> float:
        """Where that dial stands."""
        if not self.dials:
            return 0.0
        return self.values[self.turning]

    def turn(self, stops: int) -> None:
        if self.dial:
            self.turn_to(self.dial.turned(self.value, stops))

    def turn_to(self, value: float) -> None:
        """Set the dial that is being turned to the stop that is nearest to this value."""
        if self.dial is None:
            return
        values = list(self.values)
        values[self.turning] = self.dial.nearest(value)
        self._stand_at(tuple(values))

    def turn_all_to(self, values: Values) -> None:
        if len(values) != len(self.dials):
            raise InputError(f"Give one value, or one for each of the {len(self.dials)} dials.")
        pairs = zip(self.dials, values, strict=True)
        self._stand_at(tuple(dial.nearest(value) for dial, value in pairs))

    def _stand_at(self, values: Values) -> None:
        self.values = values
        self._seen.add(values)

    def next_dial(self, by: int = 1) -> None:
        if self.dials:
            self.turning = (self.turning + by) % len(self.dials)

    @property
    def can_drag(self) -> bool:
        """Whether the dials are angles on the picture."""
        return bool(self.dials) and all(dial.ends for dial in self.dials)

    def drag(self, degrees: float, started: bool) -> None:
        """Follow the mouse, in degrees clockwise from the top. It starts at the nearest dial."""
        if self.dial and self.can_drag:
            held = None if started else self.turning
            self.turning, angle = drag(self.values, self.dial.ends, degrees, held)
            self.turn_to(self.dial.nearest_angle(angle))

    def trace(self) -> Chart | None:
        """The scores seen so far at this step, if its dials change a score."""
        if self._scoring is None:
            return None
        return trace(self._scoring, self._seen, self.values, self.turning)

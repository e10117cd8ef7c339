"""Charts, with the tables and sentences that go with them. Their chances are in percent."""

from .angle import curves
from .experiment import FIGURE_HEADING, claims_table, experiment_title, figure
from .race import Tallies, race_charts, race_table, race_verdict
from .readout import MOST_ERROR, noise

__all__ = [
    "FIGURE_HEADING",
    "MOST_ERROR",
    "Tallies",
    "claims_table",
    "curves",
    "experiment_title",
    "figure",
    "noise",
    "race_charts",
    "race_table",
    "race_verdict",
]

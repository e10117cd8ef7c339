"""The words that the game uses. A meaning that holds only in the paper's game must say so."""

from .panels import Table

MEANINGS = {
    "qubit": "The smallest quantum system. Measured along an axis, it gives one of two outcomes.",
    "the paper": (
        "Heinosaari, Reitzner and Toigo, Anticipative measurements in hybrid quantum-classical "
        "computation. Here, the paper's game is the main one, with four states."
    ),
    "Bloch circle": (
        "A map of a qubit's states, not of space. Opposite points can be told apart for sure."
    ),
    "+a -a +b -b": "The four states of the paper's game: the ends of the axes a and b.",
    "θ (theta)": "In the paper's game, the angle between +a and +b on the circle.",
    "outcome": "What the measurement shows. The state decides only how likely each one is.",
    "Born rule": (
        "A state on the circle gives an end of an axis with the chance cos²(angle/2), where the "
        "angle is the one between the two."
    ),
    "3>2": (
        "A name for an outcome: before the hint, no answer is likelier than 3, and 2 comes next."
    ),
    "Born table": (
        "The chance of each state together with each outcome. The whole table adds up to 1."
    ),
    "hint": (
        "What a classical computation tells you after you have measured. It may rule answers out."
    ),
    "k": "In a game whose hint rules out wrong answers at random, how many it rules out.",
    "ν (nu)": (
        "The best guess for each outcome and hint. A guess that ties with it is just as good."
    ),
    "priority table": (
        "The answers by how likely they are after an outcome. It is shown only where the first "
        "one that the hint leaves is always a best guess."
    ),
    "standard": (
        "A measurement that none beats if no hint comes. "
        "In the paper's game, a coin picks axis a or b."
    ),
    "anticipative": (
        "One that none beats if the hint comes. It cannot know which hint. "
        "In the paper's game, a coin picks axis m or n."
    ),
    "arrows, weight": (
        "A measurement (a POVM) with an outcome for each of three arrows. Their weights add up "
        "to 2 and balance the arrows. The heavier an arrow, the more often it can come."
    ),
    "certified optimum": "The best score, together with a proof that nothing can beat it.",
    "match": "Twelve rounds of one game, and then a look back at them. You can play on.",
    "skill": (
        "What your way of playing wins in the long run, without noise. What your measurement "
        "loses is exact. What your guesses lose is estimated from the rounds so far."
    ),
    "95% interval": (
        "A range, made so that it holds the true value in about 19 matches of 20, or more."
    ),
    "point": "One percentage point: one more win in a hundred rounds.",
    "shot, deck": "One run of a circuit; and a store of shots, each played once.",
    "readout error": "How often a device reports the wrong end of the axis.",
    "★ ✗ ○": (
        "In a picture: the true state, one that is ruled out, one on the far side of a sphere."
    ),
}
GLOSSARY = Table("Glossary", ["", ""], list(MEANINGS.items()), words=True)

"""The words that the game uses."""

from .panels import Table

GLOSSARY = Table(
    "Glossary",
    ["", ""],
    [
        ["qubit", "The smallest quantum system. Measured along an axis, it gives one of two outcomes."],
        ["Bloch circle", "A map of a qubit's states, not of space. Opposite points can be told apart for sure."],
        ["+a -a +b -b", "The four states of the paper's game: the ends of the axes a and b."],
        ["θ (theta)", "The angle between +a and +b on the circle."],
        ["outcome", "What the measurement shows. The closer a state lies to it, the likelier it is."],
        ["Born table", "The chance of each state together with each outcome. The whole table adds up to 1."],
        ["hint", "What a classical computation tells you after you have measured. It rules out wrong answers."],
        ["k", "How many wrong answers the hint rules out, at random: the exclusion set."],
        ["ν (nu)", "The best guess for each outcome and hint. A guess that ties with it is just as good."],
        ["priority table", "The answers by how likely they are after an outcome. ν takes the first one left."],
        ["standard", "The best measurement if no hint were to come: a coin picks axis a or axis b."],
        ["anticipative", "The best one if a hint will come: axis m or n. It cannot know which hint."],
        ["expected score", "What your measurement allows, times the share of ν's chances that your guesses took."],
        ["point", "One percentage point: one more win in a hundred rounds."],
        ["shot, deck", "One run of a circuit; and a store of shots, each played once."],
        ["readout error", "How often a device reports the wrong end of the axis."],
        ["★ ✗ ○", "In a picture: the true state, one that is ruled out, one on the far side of a sphere."],
    ],
    words=True,
)

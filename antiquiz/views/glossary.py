"""The words that the game uses. A meaning that holds only in the paper's game must say so."""

import re

from rich.text import Text

from ..render.panels import FAINT, Table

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
    "superposition": (
        "One definite state other than 0 and 1. Along its own axis its outcome is certain."
    ),
    "mixture": (
        "A state made by a coin toss among others. It lies inside the circle, at their average."
    ),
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
    "referee": "Whoever gives the hint.",
    "Bayes' rule": "Keep the cases that fit what you saw, and divide by their total.",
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
    "shadow": (
        "u·a, how far the arrow a reaches along u. A state a gives +u with the chance (1 + u·a)/2."
    ),
    "worth": "The chance that you end up guessing a state when it is the true one.",
    "weighted arrow": (
        "The sum of chance sent × worth × state. One outcome earns most by pointing along it. "
        "An axis follows the difference of its two ends' weighted arrows."
    ),
    "weight": (
        "An outcome with the arrow u and the weight w has the chance w(1 + u·a)/2. A qubit "
        "measurement's weights add up to 2, and balance its arrows."
    ),
    "rule, list": "A guess for each hint that may come; and a rule of the form 'x, else y'.",
    "top pay": "The most that a unit of weight can earn with one rule.",
    "Λ (lambda)": (
        "The highest top pay of any rule: the largest eigenvalue of any rule's matrix. No "
        "measurement of a qubit wins more than 2Λ."
    ),
    "certified optimum": "The best score, together with a proof that nothing can beat it.",
    "match": "Twelve rounds of one game, and then a look back at them. You can play on.",
    "skill": (
        "What your way of playing wins in the long run, without noise. What your measurement "
        "loses is exact. What your guesses lose is estimated from the rounds so far."
    ),
    "standard error": (
        "How far a rate from N rounds typically is from the chance p: √(p(1 - p)/N)."
    ),
    "95% interval": (
        "A range, made so that it holds the true value in about 19 matches of 20, or more."
    ),
    "point": "One percentage point: one more win in a hundred rounds.",
    "shot, deck": "One run of a circuit; and a store of shots, each played once.",
    "readout error": "How often a device reports the wrong end of the axis.",
    "Aer, seed": (
        "Qiskit's simulator; and the number from which a simulation works out its chance events."
    ),
    "transpiler": "A program that rewrites a circuit with the gates that a device has.",
    "Ry, Rz, √X": (
        "Gates that turn the Bloch sphere about y, about z, and by a quarter turn about x."
    ),
    "helper qubit": "An extra qubit, or ancilla, that gives one circuit more than two readings.",
    "NISQ": (
        "Noisy intermediate-scale quantum: a small quantum computer with no error correction."
    ),
    "CPOST": "Classical posterior information, the paper's word for the hint.",
    "trine, BB84": (
        "Three evenly spaced states; and a bit that is sent on one of two axes at 90°."
    ),
    "Bloch sphere": (
        "The map of all of a qubit's states. The Bloch circle is one slice through it."
    ),
    "ket": (
        "A state written as p|0⟩ + q|1⟩. The amplitudes p and q give the chances |p|² and |q|²."
    ),
    "overlap": "⟨u|a⟩. The state a gives the outcome u with the chance |⟨u|a⟩|².",
    "phase": (
        "A factor e^(iφ). On a whole ket it changes nothing. On |1⟩ it turns the arrow about z."
    ),
    "density matrix": (
        "A state as a matrix. For a qubit it is ρ = (1 + a·σ)/2, with the Pauli matrices σ."
    ),
    "trace (tr)": "The sum of a matrix's diagonal.",
    "effect": "The matrix M of an outcome, whose chance in the state ρ is tr ρM.",
    "POVM": (
        "A measurement as matrices: effects that add up to 1 and have no negative eigenvalue."
    ),
    "eigenvalue": (
        "The 2×2 matrix c + v·σ has two, c ± |v|: the weights of the arrows it splits into."
    ),
    "E(x)": "The density matrix of the state x, times the chance that x is sent.",
    "ω (omega)": "In the paper's game, the angle between the axes m and n.",
    "auxiliary ensemble": (
        "A matrix for each rule, scaled so that their traces add up to 1. The best measurement "
        "for naming the rule is the best for the game with the hint."
    ),
    "commute": "Two matrices commute if AB = BA. Qubit states do if they lie on one axis.",
    "incompatible": "Said of measurements whose results no single measurement can give together.",
    "★ ✗ ○": (
        "In a picture: the true state, one that is ruled out, one on the far side of a sphere."
    ),
}
GLOSSARY = Table("Glossary", ["", ""], list(MEANINGS.items()), words=True)
EVERYDAY_WORDS = ("point", "rule, list", "match")
"""In a text these often mean something other than the glossary says."""


def words_used(text: str) -> Text:
    """The glossary's entries for the terms in this text."""
    entries = []
    for term, meaning in MEANINGS.items():
        if term in EVERYDAY_WORDS:
            continue
        names = term.partition(" (")[0].split(", ")  # "θ (theta)" stands in a text as θ
        any_name = "|".join(re.escape(name) for name in names)
        if re.search(rf"(?<!\w)({any_name})s?(?!\w)", text, re.IGNORECASE):
            entries.append(Text.assemble((term, "bold"), "  ", (meaning, FAINT)))
    return Text("\n").join(entries)

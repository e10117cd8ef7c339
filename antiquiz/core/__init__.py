"""The paper: a game, a measurement, their exact probabilities, and the qubit example.

Read game.py, measurement.py, probabilities.py and paper.py, in that order. Sections and equations
are those of T. Heinosaari, D. Reitzner and A. Toigo, "Anticipative measurements in hybrid
quantum-classical computation". docs/paper.md lists where each equation is.
"""

"""The paper: a game, a measurement, their exact probabilities, and the qubit example."""

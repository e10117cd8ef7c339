"""Circuits in, shots out.

A game and a measurement become circuit plans (plans.py), and those become Qiskit circuits
(circuits.py). A backend (backends.py) runs them on Aer or on IBM's hardware, and keeps the shots
in a deck (deck.py). Where Aer is not installed, a simulator uses formulas in its place.

No other folder uses Qiskit. aer.py, calibration.py and circuits.py import it, so import them only
in work that is given to the QISKIT thread; worker.py says why.
"""

"""Puzzles: a game whose score is hidden until the learner commits to a measurement.

The home screen reads stars.py and shelf.py, so those two and this file import no NumPy.
"""

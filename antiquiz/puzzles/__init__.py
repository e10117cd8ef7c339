"""Puzzles: a game whose score is hidden until the learner commits to a measurement."""

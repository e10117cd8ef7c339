"""Lessons, their questions and marking, and a learner's progress."""

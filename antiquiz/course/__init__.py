"""Lessons, questions, marking and progress. No Textual."""

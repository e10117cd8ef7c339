"""Homework from the course's questions: rosters, worksheets, hand-ins and the gradebook."""

"""Rosters, worksheets, hand-ins and the gradebook. No Textual."""

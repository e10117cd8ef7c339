"""Functions and exhibits that belong to one topic of the course, with a table of their names."""

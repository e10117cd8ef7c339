"""Arguments, and output as lines of text."""

"""A function for each command. It takes the parsed arguments, and may return an exit code."""

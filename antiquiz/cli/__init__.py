"""The command line: its options, a function for each command, and the plain front end."""

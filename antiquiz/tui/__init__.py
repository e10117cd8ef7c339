"""The Textual app. It shows state and owns none of the rules."""

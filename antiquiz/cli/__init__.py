"""Arguments and plain output."""

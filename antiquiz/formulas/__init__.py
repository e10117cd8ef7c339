"""One reader for every typed number and formula."""

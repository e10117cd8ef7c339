"""Reading and writing: files, game files and typed numbers."""

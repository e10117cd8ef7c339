"""Reading and writing files safely: text, tables, games and our own records."""

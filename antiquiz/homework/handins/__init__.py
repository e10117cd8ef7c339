"""Finding the hand-ins in files, folders, zips and tables of typed answers."""

"""The rules of play, which the app, plain mode and programs all share."""

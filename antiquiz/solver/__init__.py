"""The best measurements of any game, and the proof that they are best."""

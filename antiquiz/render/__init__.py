"""A `Panel` as terminal cells, plain text, HTML or SVG. Nothing here knows any physics."""

"""The pages that a teacher hands out: sheets, the answer key and feedback."""

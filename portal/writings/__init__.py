"""Introductions, essays and biographies, which staff write in Markdown."""

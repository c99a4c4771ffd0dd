"""Citing and keeping: citation styles, reference files, the reading list and downloads of results."""

"""The one query language: typed text and the advanced form both become the same tree."""

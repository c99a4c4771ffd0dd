"""Everything from a staff file to the search index."""

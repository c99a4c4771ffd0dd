"""Searching: from a request's parameters to hits, facets and a timeline."""

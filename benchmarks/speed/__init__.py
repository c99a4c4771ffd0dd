"""Measures search and import against a bare engine and Datasette, on the same synthetic records."""

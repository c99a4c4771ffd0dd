"""Showing one record: its brief and full displays."""

"""Browsing by structure: collections, series, volumes and their parts, issues and people."""

"""Importing by upload, and the downloads of templates and exports."""

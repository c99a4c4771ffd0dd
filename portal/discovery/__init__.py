"""Leads a reader on: closest records, corrections, suggestions while typing, and related records."""

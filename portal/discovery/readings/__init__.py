"""Broader readings: other queries that the reader may have meant. They never change what a query matches."""

from portal.discovery.readings.offering import MOST_READINGS, Reading, Readings, broader_readings

__all__ = ["MOST_READINGS", "Reading", "Readings", "broader_readings"]

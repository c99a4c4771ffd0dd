"""The JSON API under /api/v1, for partners' programs."""

"""The back office: the pages that only staff may open."""

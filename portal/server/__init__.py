"""Serves the portal: web workers on gunicorn, and beside them the work that no request waits for."""

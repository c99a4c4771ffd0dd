"""Creating and changing records in the browser."""

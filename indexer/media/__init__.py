"""Records' files: kept unchanged, converted for the browser, and read for their text."""

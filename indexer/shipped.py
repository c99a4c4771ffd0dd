"""Where the data that ships with the product lies, in a checkout and in an installed wheel alike."""

from pathlib import Path

MAPPINGS = Path(__file__).resolve().parent.parent / "mappings"
TEMPLATES = MAPPINGS.parent / "templates"

"""IIIF: a Presentation 3 manifest for each record with pages, and the Image API 3 at level 2."""

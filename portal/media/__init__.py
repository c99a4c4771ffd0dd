"""Records' files in the portal: downloads, the page viewer, players and IIIF."""

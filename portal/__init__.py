"""The web portal: pages, API and staff screens."""

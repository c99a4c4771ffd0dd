"""All that opens an original. It runs in a process of its own, since a damaged file can crash a decoder."""

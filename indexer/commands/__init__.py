"""The subcommands that work on the catalogue and the index."""

"""The `diancang` command, and those of its subcommands that need the portal."""

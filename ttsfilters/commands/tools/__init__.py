"""The subcommands besides the filters. Each module here is one, and has a `command`."""

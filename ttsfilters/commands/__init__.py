"""The command line: flags, files, exit codes. No other package knows of them."""

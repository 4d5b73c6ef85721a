"""Ukrainian (docs/ukrainian.md)."""

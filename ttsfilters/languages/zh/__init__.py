"""Mandarin, in simplified or traditional characters (docs/mandarin.md)."""

"""Rebuilds the Russian stress lexicon, the guesser and the homograph model (docs/accent.md)."""

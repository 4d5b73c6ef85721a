"""Build the Ukrainian stress lexicon and guesser (docs/ukrainian.md)."""

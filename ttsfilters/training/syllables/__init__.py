"""Build a voice from recordings of single toned syllables."""

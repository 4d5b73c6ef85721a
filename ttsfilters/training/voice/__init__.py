"""The voice builder: from recordings and their text to a voice folder."""

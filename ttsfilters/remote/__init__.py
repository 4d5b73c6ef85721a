"""The split system: the text stages on a server, and the sound made by its client."""

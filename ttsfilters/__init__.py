"""Russian text to speech as a toolchain of small Unix filters."""

__version__ = "0.1.0"

"""Voices: their settings, recordings, units and models."""

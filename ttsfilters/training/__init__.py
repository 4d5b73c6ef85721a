"""Builders of voices, lexicons and models. Synthesis never imports them."""

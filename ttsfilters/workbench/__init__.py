"""Tools round the stage files: check them, draw them, and exchange them with other programs."""

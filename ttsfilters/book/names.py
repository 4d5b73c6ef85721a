"""Titles made safe as tags and as file names on any system."""

import re
import unicodedata

_MAX_TITLE_CHARS = 250
_MAX_NAME_BYTES = 150  # of 255, which leaves room for a number, an ending and a scratch suffix
_NOT_IN_NAMES = re.compile(r'[/\\:*?"<>|]')
_DEVICE = re.compile(r"(?i)(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)")  # on Windows


def safe_title(title: str) -> str:
    """One line, with no control or invisible characters."""
    line = unicodedata.normalize("NFC", " ".join(title.split()))
    return "".join(filter(str.isprintable, line))[:_MAX_TITLE_CHARS].strip()


def safe_name(title: str) -> str:
    """Never empty, hidden, a path, or like a flag."""
    name = " ".join(_NOT_IN_NAMES.sub(" ", safe_title(title)).split()).lstrip(". -#~")
    name = name.encode()[:_MAX_NAME_BYTES].decode(errors="ignore").rstrip(". ")
    return f"_{name}" if not name or _DEVICE.match(name) else name

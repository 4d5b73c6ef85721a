"""The one pymorphy3 analyzer, opened only when a sentence needs it."""

from functools import cache
from typing import Any


@cache
def analyzer() -> Any:
    import pymorphy3

    return pymorphy3.MorphAnalyzer()

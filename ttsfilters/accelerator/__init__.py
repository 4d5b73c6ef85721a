"""Compiled forms of the few loops in which numpy's overhead outweighs the arithmetic.

`compiled.pyx` holds them under the names of the Python functions that they stand in for, and they
give the same bits. It is built on installing, if there is a C compiler.
"""

import os
import zlib
from collections.abc import Callable
from functools import cache, wraps
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TypeVar, TypeVarTuple

_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")


@cache
def compiled_module() -> ModuleType | None:
    """None if it is turned off, was not built, or was built from other sources."""
    if os.environ.get("TTSF_ACCELERATOR") == "":
        return None
    try:
        module = import_module(f"{__name__}.compiled")
    except ImportError:
        return None
    return module if source_checksum() == module.SOURCE_CHECKSUM else None


def source_checksum() -> int:
    """The build hook runs this file by itself to call it."""
    sources = sorted(Path(__file__).parent.glob("[a-z]*.p[xy][ix]"))
    return zlib.crc32(b"".join(path.read_bytes() for path in sources))


def is_active() -> bool:
    return compiled_module() is not None


def accelerated(plain: Callable[[*_Arguments], _Result]) -> Callable[[*_Arguments], _Result]:
    """Call the compiled function of this name where there is one. Arguments go by position.

    That takes only the usual arrays, and no place beyond their ends. It refuses anything else
    before it has changed a value, and then `plain` gives the result or the error.
    """
    module = compiled_module()
    if module is None:
        return plain
    compiled = getattr(module, plain.__name__)

    @wraps(plain)
    def call(*arguments: *_Arguments) -> _Result:
        try:
            return compiled(*arguments)
        except (IndexError, OverflowError, TypeError, ValueError):
            return plain(*arguments)

    return call

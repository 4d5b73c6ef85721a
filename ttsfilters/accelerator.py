"""Compiled forms of the few loops in which numpy's overhead outweighs the arithmetic.

A package's `compiled.pyx` holds them under the names of the Python functions that they stand in
for, and they give the same bits. It is built on installing, if there is a C compiler.
"""

import os
import zlib
from collections.abc import Callable
from functools import cache, wraps
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TypeVar, TypeVarTuple

PACKAGES = ("ttsfilters.signal", "ttsfilters.stages.select")

_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")


@cache
def compiled_module(package: str) -> ModuleType | None:
    """None if it is turned off, was not built, or was built from another source."""
    if os.environ.get("TTSF_ACCELERATOR") == "":
        return None
    try:
        module = import_module(f"{package}.compiled")
        source = Path(str(module.__file__)).with_name("compiled.pyx").read_bytes()
    except (ImportError, OSError):
        return None
    return module if zlib.crc32(source) == module.SOURCE_CHECKSUM else None


def is_active() -> bool:
    return all(compiled_module(package) for package in PACKAGES)


def accelerated(plain: Callable[[*_Arguments], _Result]) -> Callable[[*_Arguments], _Result]:
    """Call the compiled function of this name where there is one. Arguments go by position.

    That takes only the usual arrays, and no place beyond their ends. It refuses anything else
    before it has changed a value, and then `plain` gives the result or the error.
    """
    module = compiled_module(plain.__module__.rpartition(".")[0])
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

"""The build hook that compiles each `compiled.pyx`. The package installs whether it can or not."""

import os
import shutil
import tempfile
import zlib
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# A fused multiply-add rounds once where numpy rounds twice.
_COMPILER_FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-fno-math-errno"]


class AcceleratorHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        is_checkout = version == "editable"
        if not is_checkout and os.environ.get("TTSF_ACCELERATOR") == "":
            return
        root, scratch = Path(self.root), Path(self._scratch.name)
        try:
            libraries = _compile(root, scratch)
        except Exception as error:  # setuptools and Cython share no narrower class
            self.app.display_warning(f"ttsf: going on without the accelerator: {error}")
            return
        for library in libraries:
            place = library.relative_to(scratch)
            if is_checkout:
                _replace(root / place, library)
            else:
                build_data["force_include"][str(library)] = place.as_posix()
                build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()


def _compile(root: Path, scratch: Path) -> list[Path]:
    """The libraries, which lie under `scratch` as their sources do under `root`."""
    from Cython.Build import cythonize
    from setuptools import Distribution, Extension
    from setuptools.command.build_ext import build_ext

    extensions = [
        Extension(
            ".".join(source.relative_to(root).with_suffix("").parts),
            [str(source)],
            define_macros=[("SOURCE_CHECKSUM", f"{zlib.crc32(source.read_bytes())}UL")],
            extra_compile_args=_COMPILER_FLAGS,
        )
        for source in sorted(root.glob("ttsfilters/**/compiled.pyx"))
    ]
    in_c = cythonize(extensions, build_dir=str(scratch / "c"), quiet=True)
    command = build_ext(Distribution({"ext_modules": in_c}))
    command.build_lib = str(scratch)
    command.build_temp = str(scratch / "objects")
    command.parallel = True
    command.ensure_finalized()
    command.run()
    return [Path(library) for library in command.get_outputs()]


def _replace(target: Path, library: Path) -> None:
    """By renaming, since a running program may have the old one mapped."""
    fresh = target.with_name(f".{target.name}")
    shutil.copy(library, fresh)
    fresh.replace(target)

"""The build hook that compiles the accelerator. The package installs whether it can or not."""

import os
import runpy
import shutil
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_FOLDER = Path("ttsfilters/accelerator")
# A fused multiply-add rounds once where numpy rounds twice.
_COMPILER_FLAGS = ["-O3", "-g0", "-fno-fast-math", "-ffp-contract=off", "-fno-math-errno"]


class AcceleratorHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        is_checkout = version == "editable"
        if not is_checkout and os.environ.get("TTSF_ACCELERATOR") == "":
            return
        root, scratch = Path(self.root), Path(self._scratch.name)
        try:
            library = _compile(root, scratch)
        except Exception as error:  # setuptools and Cython share no narrower class
            self.app.display_warning(f"ttsf: going on without the accelerator: {error}")
            return
        place = _FOLDER / library.name
        if is_checkout:
            _replace(root / place, library)
        else:
            build_data["force_include"][str(library)] = place.as_posix()
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()


def _compile(root: Path, scratch: Path) -> Path:
    from Cython.Build import cythonize
    from setuptools import Distribution, Extension
    from setuptools.command.build_ext import build_ext

    checksum = runpy.run_path(str(root / _FOLDER / "__init__.py"))["source_checksum"]()
    extension = Extension(
        "ttsfilters.accelerator.compiled",
        [str(root / _FOLDER / "compiled.pyx")],
        define_macros=[("SOURCE_CHECKSUM", f"{checksum}UL")],
        extra_compile_args=_COMPILER_FLAGS,
    )
    in_c = cythonize([extension], build_dir=str(scratch / "c"), quiet=True)
    command = build_ext(Distribution({"ext_modules": in_c}))
    command.build_lib = str(scratch)
    command.build_temp = str(scratch / "objects")
    command.ensure_finalized()
    command.run()
    [library] = command.get_outputs()
    return Path(library)


def _replace(target: Path, library: Path) -> None:
    """By renaming, since a running program may have the old one mapped."""
    fresh = target.with_name(f".{target.name}")
    shutil.copy(library, fresh)
    fresh.replace(target)

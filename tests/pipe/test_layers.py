"""The package's imports point one way (docs/contributing/README.md)."""

import ast
from pathlib import Path

import ttsfilters
from ttsfilters import moved

PACKAGE = Path(ttsfilters.__file__).parent
# Each may import itself and those before it.
LAYERS = [
    "moved",
    "errors",
    "limits",
    "quick_dataclass",
    "accelerator",
    "files",
    "formats",
    "audio",
    "signal",
    "linguistics",
    "document",
    "languages",
    "voice",
    "stages",
    "pipeline",
    "api",
    "__init__",
    "training",
    "book",
    "workbench",
    "remote",
    "screen_reader",
    "prompts",
    "proof",
    "commands",
    "__main__",
]


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


def own_imports():
    """(importer, imported), both as paths within the package."""
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).with_suffix("").parts
        for package, *target in imports_of(path):
            if package == "ttsfilters":
                is_export = not target or target[0] in (*ttsfilters.__all__, "__version__")
                yield own, ("__init__",) if is_export else tuple(target)


def test_every_package_has_a_rank():
    found = {path.relative_to(PACKAGE).with_suffix("").parts[0] for path in PACKAGE.rglob("*.py")}
    assert found == set(LAYERS)


def test_imports_point_one_way():
    upward = [
        (own, target)
        for own, target in own_imports()
        if LAYERS.index(target[0]) > LAYERS.index(own[0])
    ]
    assert upward == []


def test_no_stage_imports_another():
    sideways = [
        (own, target)
        for own, target in own_imports()
        if own[0] == target[0] == "stages" and target[1] not in (own[1], "options")
    ]
    assert sideways == []


def test_the_package_uses_no_old_path():
    old = tuple(f"{path}." for path in moved.MODULES)
    assert [pair for pair in own_imports() if f"{'.'.join(pair[1])}.".startswith(old)] == []

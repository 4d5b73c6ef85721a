"""The work that a worker does. A job and its result are JSON: plain data and paths."""

import gc
import json
import platform
import sys
import threading
import time
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from ttsfilters.book.recipe import Recipe
from ttsfilters.errors import TtsError, TtsWarning, warn, warnings_to
from ttsfilters.formats.batches import reading_ahead

_MODULES = {  # of each job's function
    "update_stages": "text.text_stages",
    "write_doubts": "text.proofing",
    "synthesize": "sound.synthesis",
    "assemble": "sound.assembly",
}
# A second thread would only wait for the interpreter.
_ONE_AT_A_TIME = threading.Lock()
_SLIGHT_JOB_S = 0.1  # of CPU time; it leaves too little garbage to pay for a collection


class Job(NamedTuple):
    """`weight` is its share of the time, against the other jobs of its round."""

    request: str
    weight: float


def job(name: str, weight: float, recipe: Recipe, **arguments: Any) -> Job:
    return Job(json.dumps({"name": name, "recipe": asdict(recipe), "arguments": arguments}), weight)


def is_on_text(request: str) -> bool:
    """Such a job loads a language's dictionaries and models; the others need only the voice."""
    return _MODULES[json.loads(request)["name"]].startswith("text.")


def run_job(request: str) -> str:
    """Running it twice does no harm, so a dead worker's job can go to another."""
    order = json.loads(request)
    reply: dict[str, Any] = {}
    warnings: list[TtsWarning] = []
    with _ONE_AT_A_TIME, warnings_to(warnings.append), reading_ahead():
        started = time.process_time()
        try:
            recipe = Recipe(**order["recipe"])
            _check_shared(order["arguments"])
            recipe.check_installed()
            module = import_module(f"ttsfilters.book.{_MODULES[order['name']]}")
            reply["result"] = getattr(module, order["name"])(recipe, **order["arguments"])
            warnings[:] = [own for own in warnings if not _is_of_dictionary(own, recipe)]
        except Exception as error:
            reply["error"] = describe(error)
        if time.process_time() - started > _SLIGHT_JOB_S:
            gc.collect()  # the stages' caches are in cycles, and would pile up job after job
    reply["warnings"] = "".join(f"{warning}\n" for warning in warnings)
    return json.dumps(reply)


def _is_of_dictionary(warning: TtsWarning, recipe: Recipe) -> bool:
    """Every job meets the same bad lines, and the command has named them once."""
    from ttsfilters.linguistics.stress.dictionary import dictionary_files

    files = dictionary_files(recipe.settings["lang"], recipe.dictionaries)
    return warning.origin is not None and Path(warning.origin.file) in files


def _check_shared(arguments: dict[str, Any]) -> None:
    folder = arguments.get("folder") or arguments.get("cache")
    if folder and not Path(folder).is_dir():
        raise TtsError(
            f"a worker on {platform.node()} cannot see {folder}; the output folder must be shared,"
            " with the same path on every machine"
        )


def result_of(reply: str) -> Any:
    """Pass on a job's warnings, and raise its error."""
    answer = json.loads(reply)
    for line in answer["warnings"].splitlines():
        warn("", line)  # the line names its stage
    if "error" in answer:
        raise TtsError(answer["error"])
    return answer["result"]


def describe(error: Exception) -> str:
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror or error}"
    if isinstance(error, TtsError):
        return str(error)
    if isinstance(error, UnicodeEncodeError) and sys.getfilesystemencoding() != "utf-8":
        return (
            f"the locale's encoding, {sys.getfilesystemencoding()}, cannot name this book's files;"
            " use a UTF-8 locale, or set PYTHONUTF8=1"
        )
    # Even a bug that one book brings out must not cost the others their night.
    return f"internal error, please report it: {error!r}"

"""Russian text to speech as a toolchain of small Unix filters."""

from ttsfilters.api import read, run, save, speak, to_text
from ttsfilters.errors import TtsError
from ttsfilters.pipeline import STAGES

__version__ = "0.1.0"
__all__ = ["STAGES", "TtsError", "read", "run", "save", "speak", "to_text"]

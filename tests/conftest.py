import os
import tempfile

# The developer's own dictionaries and overrides must not reach the tests.
os.environ["TTSF_CONFIG"] = os.path.join(tempfile.gettempdir(), f"ttsf-no-config-{os.getpid()}")  # noqa: PTH118
os.environ["TTSF_AUTO_INSTALL"] = ""
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

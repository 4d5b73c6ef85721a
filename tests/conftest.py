import os
import tempfile

import pytest

# The developer's own dictionaries and overrides must not reach the tests.
os.environ["TTSF_CONFIG"] = os.path.join(tempfile.gettempdir(), f"ttsf-no-config-{os.getpid()}")  # noqa: PTH118
os.environ["TTSF_AUTO_INSTALL"] = ""
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def nsh():
    """The default voice, with its recordings."""
    from ttsfilters.voice.availability import is_installed
    from ttsfilters.voice.catalog import find_voice

    voice = find_voice("nsh")
    if not is_installed(voice):
        if os.environ.get("CI"):
            pytest.fail("the recordings of nsh could not be installed")
        pytest.skip("needs `ttsf voice install nsh`")
    return voice
